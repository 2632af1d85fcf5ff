/** Reads everything that a case names, and settles it into a plan. */
import type { Parameters } from '../../amr/cell.js';
import type { Geometry } from '../../amr/geometry.js';
import type { Layout } from '../../amr/layout.js';
import type { CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';
import { Ground } from '../model/ground.js';
import type { Layer, Surface } from '../surface/surface.js';
import { noDispersionWarning } from './dispersion.js';
import type { Equations } from './equations.js';
import { Inputs } from './inputs.js';
import { coarseDemWarning, watchedBox } from './inundation.js';
import { chosenLevel, planLevels, usualMaxLevel } from './levels.js';
import { estimateMemory, refuseOversizedMesh } from './memory.js';
import { Places } from './places.js';
import type { Plan, WaterPlan } from './plan.js';
import { planCheckpoints, planFrames, planGauges, planMaxima } from './records.js';
import { travelTimesTo } from './travel-times.js';
import { markOrigins, planWater } from './water.js';

type Meshing = Pick<Plan, 'levels' | 'maxima'>;

function planMeshing({ refine, maxima }: CheckedCase, demSpacing: number, inputs: Inputs): Meshing {
  const { places } = inputs;
  const given = chosenLevel(
    refine.maxLevel,
    refine.resolution,
    places.geometry.domain,
    places,
    'refine',
    'maxLevel',
  );
  const maxLevel = given ?? usualMaxLevel(refine, demSpacing, places);
  return {
    levels: planLevels(refine, maxLevel, places),
    maxima: planMaxima(maxima, maxLevel, inputs),
  };
}

export function finestLevel({ levels, maxima }: Meshing): number {
  const limits = [
    ...levels.regions.map(({ maxLevel }) => maxLevel),
    ...maxima.map(({ cells }) => cells.level),
  ];
  return limits.reduce((a, b) => Math.max(a, b), levels.maxLevel);
}

/** A solver is compiled before the levels are known, but its numbers are read at run time. */
function withFinestLevel(parameters: Parameters, level: number): Parameters {
  const refine = parameters.refine as Parameters | undefined;
  if (refine?.finestLevel === undefined) return parameters;
  return { ...parameters, refine: { ...refine, finestLevel: level } };
}

function completeForWater(
  plan: Plan,
  water: WaterPlan,
  checked: CheckedCase,
  inputs: Inputs,
): void {
  const { places } = inputs;
  const ground = new Ground(water, plan.initial, places.geometry);
  plan.marked = markOrigins(water, plan.end, inputs);
  for (const grid of plan.maxima) {
    if (grid.cells.level <= plan.levels.maxLevel) continue;
    grid.watched = watchedBox(grid, plan.levels.maxLevel, ground, places);
  }
  plan.warnings.push(
    ...plan.maxima.flatMap((grid) => coarseDemWarning(grid, water.relief, places)),
  );
  plan.warnings.push(...noDispersionWarning(plan, ground, places));
  if (!checked.refine.onlyReachable) return;
  const targets = [
    ...plan.gauges.map(({ x, y }) => ({ x: [x, x] as const, y: [y, y] as const })),
    ...plan.maxima.map(({ cells }) => places.geometry.boxOf(cells)),
  ];
  if (targets.length === 0)
    throw new InputError('needs a gauge or a maxima grid', { key: 'refine.onlyReachable' });
  plan.travelTimes = travelTimesTo(targets, ground, water.parameters.gravity, places);
}

export async function makePlan(
  checked: CheckedCase,
  folder: string,
  geometry: Geometry,
  equations: Equations,
  layout: Layout,
  ranks = 1,
): Promise<Plan> {
  const inputs = new Inputs(folder, new Places(geometry));
  // The mesh is settled twice: at its finest, to know how much of each file to read, and then from
  // what was read.
  const outline = planMeshing(checked, 0, new Inputs(folder, inputs.places));
  const { end } = checked.time;
  refuseOversizedMesh(estimateMemory({ ...outline, marked: [], end }, geometry, layout), ranks);
  const finest = finestLevel(outline);
  inputs.finestCell = { x: geometry.dx(finest), y: geometry.dy(finest) };
  const { x, boundaries } = geometry.domain;
  if (inputs.places.geographic && x[1] - x[0] === 360 && boundaries[0] === 'open') {
    inputs.warnings.push(
      'The domain circles the globe, but waves leave it at its seam. Set `boundary: {west: periodic, east: periodic}`.',
    );
  }
  inputs.warnings.push(...equations.warnings);
  const gauges = await planGauges(checked.gauges, inputs);

  const initial: Record<string, Surface> = {};
  let givenSurface: Layer | undefined;
  for (const [name, spec] of Object.entries(checked.initial)) {
    if (spec === undefined) continue;
    const elsewhere = name === 'surface' ? checked.physics.seaLevel : 0;
    const { surface, given } = await inputs.field(spec, elsewhere, `initial.${name}`);
    initial[name] = surface;
    if (name === 'surface') givenSurface = given;
  }
  const water =
    equations.water && (await planWater(checked, equations.water, inputs, givenSurface));
  const meshing = planMeshing(checked, water?.relief.at(-1)?.spacing ?? Infinity, inputs);

  const widest = geometry.domain.patch / 2;
  const { buffer = widest } = checked.refine;
  if (buffer > widest)
    throw new InputError(`must be at most half a patch, ${widest}`, { key: 'refine.buffer' });

  const plan: Plan = {
    name: checked.name ?? 'Unnamed case',
    domain: geometry.domain,
    ...checked.time,
    solverUrl: equations.solverUrl,
    moduleUrl: equations.moduleUrl,
    solverIdentity: equations.identity,
    parameters: withFinestLevel(equations.parameters, finestLevel(meshing)),
    initial,
    water,
    ...meshing,
    marked: [],
    gauges,
    frames: planFrames(checked, meshing.levels.maxLevel, inputs),
    buffer,
    checkpoint: planCheckpoints(checked),
    geoclawText: checked.output.geoclaw,
    warnings: inputs.warnings,
  };
  if (water) completeForWater(plan, water, checked, inputs);
  if (plan.marked.length > 0) refuseOversizedMesh(estimateMemory(plan, geometry, layout), ranks);
  return plan;
}
