/** Which solver a case asks for, and with what parameters. No data file is read for this. */
import { SIDES, type Parameters } from '../../amr/cell.js';
import { kindOf, RADIANS, type Domain } from '../../amr/geometry.js';
import type { Solver } from '../../amr/solver.js';
import type { OpenSides } from '../../solvers/dispersive/state.js';
import type { AdvectionParameters } from '../../solvers/advection/index.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import { loadSolver } from '../../workers/solver-module.js';
import { suggestion } from '../case/check.js';
import { caseSchema, type CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';
import { settleParameters } from './parameters.js';
import { builtInUrl, findSolver, type FoundSolver } from './solver-file.js';

export interface Equations extends FoundSolver {
  parameters: Parameters;
  /** The same parameters, if the equations are for water. */
  water?: WaterParameters;
  warnings: string[];
}

/** Radians a second. */
const EARTH_ROTATION = 7.2921159e-5;
const USUAL_ARRIVAL_HEIGHT = 0.01;
const USUAL_TRACER_JUMP = 0.01;

const WATER_INITIAL = ['surface', 'u', 'v'];
const ADVECTING = ['advection', 'replicated-advection'];
const KIND_NAMES = {
  plane: 'a plane',
  'lon-lat': 'longitudes and latitudes',
  disk: 'a disk',
  globe: 'the globe',
};

function refuseUnused(equations: string, given: Record<string, unknown>): void {
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) continue;
    throw new InputError(
      `has no meaning for ${equations}`,
      { key },
      'Remove it, or change physics.equations.',
    );
  }
}

function waterParameters({ physics, refine }: CheckedCase, domain: Domain): WaterParameters {
  const spherical = domain.radius !== undefined;
  if (physics.coriolis && !spherical) {
    throw new InputError(
      'needs latitudes',
      { key: 'physics.coriolis' },
      'Give the domain as lon and lat.',
    );
  }
  const { gravity, seaLevel, dryDepth, maxSpeed, manning } = physics;
  if (typeof manning === 'number' && !(manning >= 0 && manning <= 1)) {
    throw new InputError(`must lie in 0 to 1, not ${manning}`, { key: 'physics.manning' });
  }
  const waveHeight = refine.waveHeight || undefined;
  return {
    gravity,
    seaLevel,
    dryDepth,
    maxSpeed,
    spherical,
    coriolis: physics.coriolis ? 2 * EARTH_ROTATION : undefined,
    friction: typeof manning !== 'number' ? 'field' : manning > 0 ? 'constant' : 'none',
    manning: typeof manning === 'number' ? manning : 0,
    linearDrag: physics.linearDrag || undefined,
    refine: { waveHeight, speed: refine.speed, error: refine.error, wavelet: refine.wavelet },
    arrivalHeight: physics.arrivalHeight ?? Math.min(USUAL_ARRIVAL_HEIGHT, waveHeight ?? Infinity),
  };
}

function openSidesOf({ x, y, boundaries, radius }: Domain): OpenSides {
  const along = ([from, to]: Domain['x'], side: number): OpenSides['x'] => ({
    from: boundaries[side] === 'open' ? from : undefined,
    to: boundaries[side + 1] === 'open' ? to : undefined,
    extent: to - from,
  });
  return { x: along(x, 0), y: along(y, 2), metres: radius === undefined ? 1 : radius * RADIANS };
}

const isDispersive = (solver: Solver): boolean => solver.parameters?.minDepth !== undefined;

function advectionParameters(
  { physics, refine }: CheckedCase,
  domain: Domain,
): AdvectionParameters {
  if (!physics.velocity)
    throw new InputError('is required for advection', { key: 'physics.velocity' });
  const [x, y] = physics.velocity;
  const isWalled = (side: number): boolean =>
    domain.boundaries.slice(side, side + 2).includes('wall');
  if ((x !== 0 && isWalled(0)) || (y !== 0 && isWalled(2))) {
    throw new InputError(
      'flows through a wall',
      { key: 'physics.velocity' },
      'Use open or periodic sides.',
    );
  }
  return {
    velocity: { x, y },
    spherical: domain.radius !== undefined,
    jump: refine.error ?? USUAL_TRACER_JUMP,
  };
}

/** The keys for water, where they differ from their defaults. */
function waterKeys({
  physics,
  refine,
  topography,
  source,
  maxima,
}: CheckedCase): Record<string, unknown> {
  const usual = {
    physics: caseSchema.shape.physics.parse({}),
    refine: caseSchema.shape.refine.parse({}),
  };
  const changed = <T>(
    section: string,
    given: T,
    defaults: T,
    names: (keyof T & string)[],
  ): [string, unknown][] =>
    names.map((name) => [`${section}.${name}`, given[name] === defaults[name] ? undefined : true]);
  return Object.fromEntries([
    ...Object.entries({ topography, source, maxima }),
    ...changed('physics', physics, usual.physics, [
      'gravity',
      'seaLevel',
      'manning',
      'linearDrag',
      'coriolis',
      'dryDepth',
      'maxSpeed',
      'arrivalHeight',
    ]),
    ...changed('refine', refine, usual.refine, ['waveHeight', 'speed', 'onlyReachable']),
  ]);
}

function refuseMisfits(
  { physics, domain: given, initial, refine }: CheckedCase,
  domain: Domain,
  { solver }: FoundSolver,
): void {
  const { equations } = physics;
  const kind = kindOf(domain);
  if (solver.domains?.includes(kind) === false || (solver.elliptic && domain.shape)) {
    const works = (solver.domains ?? (['plane', 'lon-lat'] as const)).map(
      (other) => KIND_NAMES[other],
    );
    throw new InputError(
      `${equations} does not run on ${KIND_NAMES[kind]}`,
      { key: 'domain' },
      `It runs on ${works.join(' or ')}.`,
    );
  }
  if (solver.model && domain.shape && !(kind === 'globe' && solver.fields.includes('hz'))) {
    throw new InputError(
      `${equations} models a tsunami, which cannot run on ${KIND_NAMES[kind]}`,
      { key: 'domain' },
      'Use a rectangle, or on the globe build on forestwave/solvers/shallow-water/globe.',
    );
  }
  if (refine.onlyReachable && domain.shape)
    throw new InputError(
      `is not available on ${KIND_NAMES[kind]}`,
      { key: 'refine.onlyReachable' },
      'Use refine.regions.',
    );
  const sides = SIDES.map((side) =>
    typeof given.boundary === 'string' ? given.boundary : given.boundary[side],
  );
  if (sides.includes('custom') && (!solver.boundary || solver.model))
    throw new InputError(`is custom, but ${equations} has no \`boundary\` of its own`, {
      key: 'domain.boundary',
    });
  if (!solver.model)
    refuseUnused(equations, { 'domain.boundary': sides.find((side) => typeof side !== 'string') });
  const known = solver.model ? WATER_INITIAL : solver.fields;
  for (const name of Object.keys(initial).filter(
    (name) => initial[name] !== undefined && !known.includes(name),
  ))
    throw new InputError(
      `has no meaning for ${equations}`,
      { key: `initial.${name}` },
      suggestion(name, known),
    );
}

async function globeWater(): Promise<FoundSolver> {
  const solverUrl = builtInUrl('shallow-water/globe');
  return { solver: await loadSolver(solverUrl), solverUrl, identity: 'shallow-water' };
}

/** `folder` is what the path of a user's solver is relative to. */
export async function planEquations(
  checked: CheckedCase,
  domain: Domain,
  folder: string,
): Promise<Equations> {
  const { physics, refine } = checked;
  const { equations, velocity, alpha, minDepth } = physics;
  const isGlobal = equations === 'shallow-water' && domain.shape === 'globe';
  const found = isGlobal ? await globeWater() : await findSolver(equations, folder);
  const { solver } = found;
  const advects = ADVECTING.includes(equations);
  const given = Object.entries({ alpha, minDepth }).filter(([, value]) => value !== undefined);
  const own = given.filter(([name]) => name in (solver.parameters ?? {}));
  const strangers = given
    .filter((entry) => !own.includes(entry))
    .map(([name]) => `physics.${name}`);
  refuseUnused(equations, {
    ...(!solver.model && waterKeys(checked)),
    // One case may be run with each model of water in turn, so there they only earn a warning.
    ...(!solver.model && Object.fromEntries(strangers.map((key) => [key, true]))),
    'physics.velocity': advects ? undefined : velocity,
    'refine.wavelet': advects ? refine.wavelet : undefined,
  });
  refuseMisfits(checked, domain, found);
  const water = solver.model ? waterParameters(checked, domain) : undefined;
  const base =
    (water && { ...water, ...(isDispersive(solver) && { openSides: openSidesOf(domain) }) }) ??
    (advects
      ? advectionParameters(checked, domain)
      : { refine: { error: refine.error, wavelet: refine.wavelet, finestLevel: 0 } });
  const parameters = settleParameters(
    solver,
    { ...Object.fromEntries(own), ...physics.parameters },
    base,
  );
  const warnings = strangers.map(
    (key) => `${key} has no meaning for ${equations}, and is ignored.`,
  );
  return { ...found, parameters, water, warnings };
}
