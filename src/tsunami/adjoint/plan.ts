/** Solves the adjoint before the run, on the caller's thread. */
import type { Box } from '../../../amr/index.js';
import type { Inputs } from '../../case/inputs.js';
import type { CheckedCase } from '../../case/schema.js';
import { InputError } from '../../errors.js';
import type { Settings } from '../../model/settings.js';
import { showMetres } from '../../show.js';
import { runSteps, type Steps } from '../../steps.js';
import type { TsunamiInputs } from '../data.js';
import { LinearWaves } from './linear-waves.js';
import { coarseSea, TILE, type Raster } from './sea.js';
import { sensitivityTo, tilesOf, type Adjoint, type Sensitivity } from './sensitivity.js';
import { groupTargets, humpOver, placeTargets } from './targets.js';

const KEY = { key: 'refine.adjoint' };
const TASK = 'solving the adjoint';

export function checkTargets({ gauges, maxima, frames }: CheckedCase, { warnings }: Inputs): void {
  if (gauges.length + maxima.length === 0) {
    const remedy = 'It refines only the waves that will matter there. Add one, or remove the key.';
    throw new InputError('needs a gauge or a maxima grid', KEY, remedy);
  }
  if (frames) {
    warnings.push(
      'With refine.adjoint, the frames are resolved only where waves are bound for a gauge or a maxima grid. Elsewhere their waves are too low. Add a maxima grid over the area that you need, or remove refine.adjoint.',
    );
  }
}

/** A box, and the parts of it that lie beyond a periodic side moved back into the domain. */
function imagesOf({ x, y }: Box, { box, wraps }: Raster): Box[] {
  const along = ([from, to]: Box['x'], [low, high]: Box['x'], isPeriodic: boolean): Box['x'][] =>
    (isPeriodic ? [0, low - high, high - low] : [0])
      .map((by) => [Math.max(from + by, low), Math.min(to + by, high)] as const)
      .filter((part) => part[0] < part[1]);
  return along(x, box.x, wraps[0]).flatMap((x) => along(y, box.y, wraps[1]).map((y) => ({ x, y })));
}

function* solve(data: TsunamiInputs, settings: Settings, { places }: Inputs): Steps<Adjoint> {
  const { gauges, maxima, levels, end } = settings;
  const { gravity } = data.parameters;
  yield { task: TASK, share: 0 };
  const sea = coarseSea(data, levels.maxLevel, places);
  if (!sea.depth.some((depth) => depth > 0)) {
    const remedy = 'It follows waves on water that rests at physics.seaLevel. Remove the key.';
    throw new InputError('finds no sea in the domain', KEY, remedy);
  }
  const targets = placeTargets(
    [
      ...gauges.map(({ x, y }): Box => ({ x: [x, x], y: [y, y] })),
      ...maxima.map(({ cells }) => places.geometry.boxOf(cells)),
    ],
    sea,
  );
  const waves = new LinearWaves(sea, gravity);
  const groups: Sensitivity[] = [];
  const grouped = groupTargets(targets, sea);
  for (const group of grouped) {
    const steps = sensitivityTo(humpOver(group, sea), waves, gravity, end);
    let step = steps.next();
    for (; !step.done; step = steps.next())
      yield { task: TASK, share: (groups.length + step.value) / grouped.length };
    groups.push(step.value);
  }
  return {
    tiles: tilesOf(sea),
    cellSize: sea.height,
    groups,
    surroundings: targets.flatMap(({ surroundings }) => imagesOf(surroundings, sea)),
  };
}

export function planAdjoint(
  data: TsunamiInputs,
  settings: Settings,
  inputs: Inputs,
): Promise<Adjoint> {
  return runSteps(solve(data, settings, inputs), inputs.stepOptions);
}

export function describeAdjoint({ tiles, cellSize, groups }: Adjoint): string[] {
  const count = `${groups.length} group${groups.length > 1 ? 's' : ''} of targets`;
  return [
    `${count}, on ${TILE * tiles.columns} × ${TILE * tiles.rows} cells of ${showMetres(cellSize)}`,
    'only waves that will matter at the gauges and maxima grids are refined; elsewhere they come out too low',
  ];
}
