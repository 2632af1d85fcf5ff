/** Catches a flume that is run with the ocean's `minDepth`. */
import { rangeOf } from '../formats/range.js';
import type { Ground } from '../model/ground.js';
import { levelWithin } from './levels.js';
import { brief, type Places } from './places.js';
import type { Plan } from './plan.js';

const MOST_CELLS = 2 ** 14;

export function noDispersionWarning(
  { parameters, domain }: Plan,
  ground: Ground,
  places: Places,
): string[] {
  const { minDepth } = parameters;
  if (typeof minDepth !== 'number') return [];
  const cells = places.geometry.cellsCovering(domain, levelWithin(domain, MOST_CELLS, places));
  const [, deepest] = rangeOf(ground.atStart(cells).depth);
  if (deepest > minDepth) return [];
  return [
    `There will be no dispersion: the water is at most ${brief(deepest, 3)} m deep, and physics.minDepth is ${brief(minDepth)} m. Lower it.`,
  ];
}
