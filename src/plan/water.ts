/** The parts of a plan that belong to a tsunami. */
import type { Box } from '../../amr/geometry.js';
import { SIDES } from '../../amr/cell.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import type { CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';
import type { Lattice } from '../formats/grid.js';
import { mapSea } from '../surface/sea.js';
import { holds, valueAt, type Layer } from '../surface/surface.js';
import { footprint } from './footprint.js';
import type { Inputs } from './inputs.js';
import { brief } from './places.js';
import type { Plan, Roughness, WaterPlan } from './plan.js';
import { checkScale } from './scale.js';
import { planSources } from './sources.js';
import { planTopography } from './topography.js';

const USUAL_MANNING = 0.025;
const DEPTHS_HINT = 'If the DEM holds depths, set `positive: down`.';

async function planRoughness(
  { manning }: CheckedCase['physics'],
  inputs: Inputs,
): Promise<Roughness | undefined> {
  const key = 'physics.manning';
  if (typeof manning === 'number') return undefined;
  if (!Array.isArray(manning)) {
    const { surface } = await inputs.field(manning, USUAL_MANNING, key);
    const stray = surface[0].grid.values.find((n) => !(n >= 0 && n <= 1));
    if (stray === undefined) return { field: surface };
    throw new InputError(`holds ${brief(stray)}, but Manning's n lies in 0 to 1`, { key });
  }
  const bands = manning.map(({ below = Infinity, n }) => ({ below, n }));
  const ascends = bands.every(({ below }, k) => k === 0 || below > bands[k - 1].below);
  if (ascends && bands[bands.length - 1].below === Infinity) return { bands };
  const remedy = 'Write them as in [{below: 0, n: 0.025}, {n: 0.04}].';
  throw new InputError('bands must ascend, and only the last has no `below`', { key }, remedy);
}

async function planWaves(
  { boundary }: CheckedCase['domain'],
  inputs: Inputs,
): Promise<WaterPlan['waves']> {
  const waves = [];
  for (const side of SIDES) {
    const given = typeof boundary === 'string' ? boundary : boundary[side];
    waves.push(
      typeof given === 'string'
        ? undefined
        : {
            ...(await inputs.series(given.wave, `domain.boundary.${side}.wave`)),
            isTotal: given.total,
          },
    );
  }
  return waves;
}

export async function planWater(
  checked: CheckedCase,
  parameters: WaterParameters,
  inputs: Inputs,
  givenSurface?: Layer,
): Promise<WaterPlan> {
  const { seaLevel } = parameters;
  const relief = await planTopography(checked.topography, seaLevel, inputs);
  if (!givenSurface && !relief.some(({ grid }) => grid.values.some((z) => z < seaLevel))) {
    throw new InputError(
      `lies wholly above the sea level of ${seaLevel} m`,
      { key: 'topography' },
      DEPTHS_HINT,
    );
  }
  checkScale(relief, seaLevel, inputs);
  return {
    parameters,
    relief,
    sea: mapSea(relief, inputs.places.geometry.domain, seaLevel),
    roughness: await planRoughness(checked.physics, inputs),
    ...(await planSources(checked.source, inputs)),
    waves: await planWaves(checked.domain, inputs),
    givenSurface,
  };
}

/** A thin box along a side of the domain. */
function alongSide({ x, y }: Box, side: number): Box {
  const edge = ([low, high]: Box['x']): Box['x'] => {
    const width = 1e-9 * (high - low);
    return side & 1 ? [high - width, high] : [low, low + width];
  };
  return side < 2 ? { x: edge(x), y } : { x, y: edge(y) };
}

/** Where waves begin, and until when. Refuses a source or an incoming wave that meets no water. */
export function markOrigins(water: WaterPlan, end: number, inputs: Inputs): Plan['marked'] {
  const { domain } = inputs.places.geometry;
  const { seaLevel, refine, arrivalHeight } = water.parameters;
  const threshold = refine.waveHeight ?? arrivalHeight;
  const isWater = (x: number, y: number): boolean => {
    const given = water.givenSurface ? valueAt([water.givenSurface], x, y) : NaN;
    return (
      holds(domain, x, y) && valueAt(water.relief, x, y) < (Number.isNaN(given) ? seaLevel : given)
    );
  };
  const isWaterAt = ({ x0, y0, dx, dy }: Lattice, i: number, j: number): boolean =>
    isWater(x0 + i * dx, y0 + j * dy);

  const marked: Plan['marked'] = [];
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
