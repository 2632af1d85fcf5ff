/** What the case gives a solver of the tsunami model, and what the model asks of such a solver. */
import { RADIANS, type Domain, type Parameters, type Solver } from '../../amr/index.js';
import type { OpenSides } from '../../solvers/dispersive/state.js';
import { PEAKS } from '../../solvers/shallow-water/measures.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import { USUAL_SCHEME, type CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';
import type { Configuration, Objection } from '../model/model.js';
import { objectionToData } from '../model/solver-problem.js';
import { auxiliaryOf, waterFieldsOn } from './fields.js';
import { suppliedByModel } from './problem.js';

/** Radians a second. */
const EARTH_ROTATION = 7.2921159e-5;
const USUAL_ARRIVAL_HEIGHT = 0.01;

export function waterParameters({ physics, refine }: CheckedCase, domain: Domain): WaterParameters {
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
    fourthOrder: (physics.scheme ?? USUAL_SCHEME) === 'fourth-order' || undefined,
    coriolis: physics.coriolis ? 2 * EARTH_ROTATION : undefined,
    friction: typeof manning !== 'number' ? 'field' : manning > 0 ? 'constant' : 'none',
    manning: typeof manning === 'number' ? manning : 0,
    linearDrag: physics.linearDrag || undefined,
    refine: { waveHeight, speed: refine.speed, error: refine.error, wavelet: refine.wavelet },
    arrivalHeight: physics.arrivalHeight ?? Math.min(USUAL_ARRIVAL_HEIGHT, waveHeight ?? Infinity),
  };
}

function openSidesOf({ x, y, boundaries, radius }: Domain): OpenSides {
  const isOpen = (side: number): boolean => ['open', 'extrapolate'].includes(boundaries[side]);
  const along = ([from, to]: Domain['x'], side: number): OpenSides['x'] => ({
    from: isOpen(side) ? from : undefined,
    to: isOpen(side + 1) ? to : undefined,
    extent: to - from,
  });
  return { x: along(x, 0), y: along(y, 2), metres: radius === undefined ? 1 : radius * RADIANS };
}

export function tsunamiParameters({ checked, domain, solver, warn }: Configuration): Parameters {
  const { physics, refine } = checked;
  if (domain.shape === 'disk') {
    const remedy =
      'Use a rectangle, or on the globe build on forestwave/solvers/shallow-water/globe.';
    throw new InputError(
      `${physics.equations} models a tsunami, which cannot run on a disk`,
      { key: 'domain' },
      remedy,
    );
  }
  if (refine.onlyReachable && domain.shape)
    throw new InputError(
      'is not available on the globe',
      { key: 'refine.onlyReachable' },
      'Use refine.adjoint or refine.regions.',
    );
  // One case may be run with each model of dispersion in turn, so these only earn a warning.
  for (const name of ['alpha', 'minDepth'] as const)
    if (physics[name] !== undefined && !(name in (solver.parameters ?? {})))
      warn(`physics.${name} has no meaning for ${physics.equations}, and is ignored.`);
  return { ...waterParameters(checked, domain), openSides: openSidesOf(domain) };
}

export function objectionToSolver(
  solver: Solver,
  parameters: Parameters,
  domain: Domain,
): Objection | undefined {
  const needs = [
    ['fields', solver.fields, waterFieldsOn(domain).names],
    ['auxiliary', solver.auxiliary?.(parameters) ?? [], auxiliaryOf(parameters)],
    ['conserved', solver.conserved ?? solver.fields, ['eta']],
    ['peaks', solver.peaks ?? [], PEAKS],
  ] as const;
  const base = `forestwave/solvers/shallow-water${domain.shape ? '/globe' : ''}`;
  for (const [part, given, needed] of needs) {
    if (needed.every((name, k) => given[k] === name)) continue;
    return {
      part,
      problem: `with the tsunami model, \`${part}\` must start with ${needed.join(', ')}`,
      remedy: `Start from the default export of '${base}', or remove \`model\`.`,
    };
  }
  return objectionToData(solver, parameters, domain, suppliedByModel(parameters, domain));
}
