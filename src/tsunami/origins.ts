/** Where waves begin: sources, initial data and incoming waves. */
import { SIDES, type Box } from '../../amr/index.js';
import type { Inputs } from '../case/inputs.js';
import { InputError } from '../errors.js';
import { footprint } from '../grids/footprint.js';
import type { Lattice } from '../grids/grid.js';
import { holds, valueAt } from '../grids/layered.js';
import type { Mark } from '../model/settings.js';
import { brief } from '../show.js';
import { DEPTHS_HINT } from './bathymetry/sign.js';
import type { TsunamiInputs } from './data.js';

/** A thin box along a side of the domain. */
function alongSide({ x, y }: Box, side: number): Box {
  const edge = ([low, high]: Box['x']): Box['x'] => {
    const width = 1e-9 * (high - low);
    return side & 1 ? [high - width, high] : [low, low + width];
  };
  return side < 2 ? { x: edge(x), y } : { x, y: edge(y) };
}

/** Marks each for as long as it acts. Refuses a source or an incoming wave that meets no water. */
export function markOrigins(water: TsunamiInputs, end: number, inputs: Inputs): Mark[] {
  const { domain } = inputs.places.geometry;
  const { seaLevel, refine, arrivalHeight } = water.parameters;
  const threshold = refine.waveHeight ?? arrivalHeight;
  const isWater = (x: number, y: number): boolean => {
    const given = water.givenSurface ? valueAt([water.givenSurface], x, y) : NaN;
    return (
      holds(domain, x, y) && valueAt(water.dems, x, y) < (Number.isNaN(given) ? seaLevel : given)
    );
  };
  const isWaterAt = ({ x0, y0, dx, dy }: Lattice, i: number, j: number): boolean =>
    isWater(x0 + i * dx, y0 + j * dy);

  const marked: Mark[] = [];
  let displacesWater = false;
  for (const source of water.sources) {
    const { snapshots, times } = source;
    const boxes = footprint(source, (k, i, j) => {
      let most = 0;
      for (const snapshot of snapshots) most = Math.max(most, Math.abs(snapshot[k]));
      displacesWater ||= most > 0 && isWaterAt(source, i, j);
      return most > threshold;
    });
    marked.push({ boxes, from: 0, until: Math.max(times[times.length - 1], 0) });
    if (times[0] > end)
      inputs.warnings.push(`A source first acts at ${times[0]} s, after the run has ended.`);
  }
  if (water.sources.length > 0 && !displacesWater) {
    throw new InputError(
      'displaces no water',
      { key: 'source' },
      `Check its position and units. ${DEPTHS_HINT}`,
    );
  }

  const { givenSurface } = water;
  if (givenSurface && refine.waveHeight !== undefined) {
    const { grid } = givenSurface;
    const isDisturbed = (k: number, i: number, j: number): boolean =>
      Math.abs(grid.values[k] - seaLevel) > threshold && isWaterAt(grid, i, j);
    if (grid.values.length > 1)
      marked.push({ boxes: footprint(grid, isDisturbed), from: 0, until: 0 });
  }

  water.waves.forEach((wave, side) => {
    if (!wave) return;
    const box = alongSide(domain, side);
    const at = ([low, high]: Box['x'], k: number): number =>
      low + ((high - low) * (k + 0.5)) / 1000;
    if (!Array.from({ length: 1000 }).some((_, k) => isWater(at(box.x, k), at(box.y, k)))) {
      throw new InputError(
        'sends a wave in over dry land',
        { key: `domain.boundary.${SIDES[side]}` },
        DEPTHS_HINT,
      );
    }
    const isHigh = (height: number): boolean => Math.abs(height) > threshold;
    const [first, last] = [wave.values.findIndex(isHigh), wave.values.findLastIndex(isHigh)];
    if (wave.times[0] >= end || wave.times[wave.times.length - 1] <= 0) {
      const span = `${brief(wave.times[0])} to ${brief(wave.times[wave.times.length - 1])} s`;
      inputs.warnings.push(
        `The wave on the ${SIDES[side]} side lasts from ${span}, which is outside the run. Set its \`timeShift\`.`,
      );
    }
    if (first < 0) return;
    const until = wave.times[Math.min(last + 1, wave.times.length - 1)];
    marked.push({ boxes: [box], from: wave.times[Math.max(first - 1, 0)], until });
  });
  return marked;
}
