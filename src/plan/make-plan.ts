/** Reads everything that a case names, and settles it into a plan. */
import type { Geometry, Layout } from '../../amr/index.js';
import { Inputs } from '../case/inputs.js';
import { Places } from '../case/places.js';
import type { CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';
import type { Reading } from '../model/model.js';
import type { StepOptions } from '../steps.js';
import type { Settings } from '../model/settings.js';
import type { Equations } from './equations.js';
import { chosenLevel, planLevels, raisedFor, usualMaxLevel } from './levels.js';
import { estimateMemory, refuseOversizedMesh } from './memory.js';
import { withFinestLevel } from './parameters.js';
import type { Plan } from './plan.js';
import { planCheckpoints, planFrames, planGauges, planMaxima } from './records.js';

type Meshing = Pick<Plan, 'levels' | 'maxima'>;

function planMeshing(
  { refine, maxima }: CheckedCase,
  reading: Omit<Reading<unknown>, 'plan'>,
  inputs: Inputs,
): Meshing & { usualLevel: number } {
  const { places } = inputs;
  const given = chosenLevel(
    refine.maxLevel,
    refine.resolution,
    places.geometry.domain,
    places,
    'refine',
    'maxLevel',
  );
  const usual = planLevels(
    refine,
    given ?? usualMaxLevel(refine, reading.spacing ?? Infinity, places),
    places,
  );
  const areas =
    given === undefined && inputs.edition >= 2 ? (reading.finerAreas?.(usual) ?? []) : [];
  const levels = areas.length > 0 ? raisedFor(areas, refine, usual.maxLevel, places) : usual;
  return { levels, maxima: planMaxima(maxima, usual.maxLevel, inputs), usualLevel: usual.maxLevel };
}

export function finestLevel({ levels, maxima }: Meshing): number {
  const limits = [
    ...levels.regions.map(({ maxLevel }) => maxLevel),
    ...maxima.map(({ cells }) => cells.level),
  ];
  return limits.reduce((a, b) => Math.max(a, b), levels.maxLevel);
}

export async function makePlan(
  checked: CheckedCase,
  folder: string,
  geometry: Geometry,
  equations: Equations,
  layout: Layout,
  { ranks = 1, edition, ...stepOptions }: StepOptions & { ranks?: number; edition?: number },
): Promise<Plan> {
  const inputs = new Inputs(folder, new Places(geometry), edition, stepOptions);
  // The mesh is settled twice: at its finest, to know how much of each file to read, and then from
  // what was read.
  const outline = planMeshing(checked, { spacing: 0 }, new Inputs(folder, inputs.places));
  const { end } = checked.time;
  refuseOversizedMesh(estimateMemory({ ...outline, marks: [], end }, geometry, layout), ranks);
  const finest = finestLevel(outline);
  inputs.finestCell = { x: geometry.dx(finest), y: geometry.dy(finest) };
  const { x, boundaries } = geometry.domain;
  if (
    inputs.places.geographic &&
    x[1] - x[0] === 360 &&
    ['open', 'extrapolate'].includes(boundaries[0])
  ) {
    inputs.warnings.push(
      'The domain circles the globe, but waves leave it at its seam. Set `boundary: {west: periodic, east: periodic}`.',
    );
  }
  inputs.warnings.push(...equations.warnings);
  const gauges = await planGauges(checked.gauges, inputs);

  const { model, solver } = equations;
  const reading = await model.read(checked, inputs, solver, equations.parameters);
  // Grids keep their usual size, however far a small source raises the mesh.
  const { usualLevel, ...meshing } = planMeshing(checked, reading, inputs);

  const widest = geometry.domain.patch / 2;
  const { buffer = widest } = checked.refine;
  if (buffer > widest)
    throw new InputError(`must be at most half a patch, ${widest}`, { key: 'refine.buffer' });

  const frames = planFrames(checked, usualLevel, inputs);
  const settings: Settings = {
    edition: inputs.edition,
    domain: geometry.domain,
    end,
    parameters: withFinestLevel(equations.parameters, finestLevel(meshing)),
    ...meshing,
    gauges,
    geoclawText: checked.output.geoclaw,
  };
  const { data, marks = [] } = await reading.plan(settings);
  if (marks.length > 0)
    refuseOversizedMesh(estimateMemory({ ...settings, marks }, geometry, layout), ranks);
  return {
    ...settings,
    data,
    marks,
    name: checked.name ?? 'Unnamed case',
    cfl: checked.time.cfl,
    subcycling: checked.time.subcycling,
    solverUrl: equations.solverUrl,
    moduleUrl: equations.moduleUrl,
    solverIdentity: equations.identity,
    bufferCells: buffer,
    onlyReachable: checked.refine.onlyReachable,
    adjoint: checked.refine.adjoint,
    frames,
    checkpoint: planCheckpoints(checked),
    inputFiles: inputs.files,
    warnings: inputs.warnings,
  };
}
