/** Which solver a case asks for, and with what parameters. No file is read for this. */
import type { Domain } from '../../amr/geometry.js';
import type { Parameters } from '../../amr/solver.js';
import type { AdvectionParameters } from '../../solvers/advection/index.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import type { CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';

export interface Equations {
  solverUrl: string;
  parameters: Parameters;
  /** The same parameters, if the equations are for water. */
  water?: WaterParameters;
}

/** Radians a second. */
const EARTH_ROTATION = 7.2921159e-5;
const USUAL_ARRIVAL_HEIGHT = 0.01;
const USUAL_TRACER_JUMP = 0.01;

const builtIn = (name: string): string =>
  new URL(`../../solvers/${name}/index.js`, import.meta.url).href;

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

function waterParameters(
  { physics, refine, initial }: CheckedCase,
  domain: Domain,
): WaterParameters {
  refuseUnused(physics.equations, { 'physics.velocity': physics.velocity, 'initial.q': initial.q });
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
    refine: { waveHeight, speed: refine.speed, error: refine.error },
    arrivalHeight: physics.arrivalHeight ?? Math.min(USUAL_ARRIVAL_HEIGHT, waveHeight ?? Infinity),
  };
}

function advectionParameters(checked: CheckedCase, domain: Domain): AdvectionParameters {
  const { physics, refine, initial, topography, source, maxima } = checked;
  refuseUnused(physics.equations, {
    topography,
    source,
    maxima,
    'initial.surface': initial.surface,
    'initial.u': initial.u,
    'initial.v': initial.v,
    'refine.speed': refine.speed,
    'refine.onlyReachable': refine.onlyReachable || undefined,
    'domain.boundary': domain.boundaries.includes('forced') || undefined,
  });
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

export function planEquations(checked: CheckedCase, domain: Domain): Equations {
  const solverUrl = builtIn(checked.physics.equations);
  if (checked.physics.equations !== 'shallow-water') {
    return { solverUrl, parameters: advectionParameters(checked, domain) };
  }
  const water = waterParameters(checked, domain);
  return { solverUrl, parameters: water, water };
}
