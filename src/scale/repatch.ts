/** The settings that give a case another patch size and the same cells. */
import { InputError } from '../errors.js';
import type { Plan } from '../plan/plan.js';

export function repatch({ domain, levels, maxima, frames }: Plan, patch: number): string[] {
  if (patch === domain.patch) return [];
  const shift = Math.log2(domain.patch / patch);
  if (levels.maxLevel + shift < 0) {
    throw new InputError(`the case has too few cells for patches of ${patch}`, { key: '--patch' });
  }
  const moved = (level: number): number => Math.max(level + shift, 0);
  const [x, y] = domain.radius === undefined ? ['x', 'y'] : ['lon', 'lat'];
  const regions = levels.regions.map((region) => ({
    ...(region.outline ? { polygon: region.outline } : { [x]: region.x, [y]: region.y }),
    minLevel: moved(region.minLevel),
    maxLevel: moved(region.maxLevel),
    from: region.from,
    until: Number.isFinite(region.until) ? region.until : undefined,
  }));
  const atLevel = (key: string, levelKey: string, level: number): string[] => [
    `${key}.resolution=null`,
    `${key}.${levelKey}=${moved(level)}`,
  ];
  return [
    `domain.patch=${patch}`,
    `domain.blocks=[${domain.blocks}]`,
    `refine.minLevel=${moved(levels.minLevel)}`,
    ...atLevel('refine', 'maxLevel', levels.maxLevel),
    `refine.regions=${JSON.stringify(regions)}`,
    ...maxima.flatMap(({ cells }, k) => atLevel(`maxima[${k}]`, 'level', cells.level)),
    ...(frames ? atLevel('frames', 'level', frames.cells.level) : []),
  ];
}
