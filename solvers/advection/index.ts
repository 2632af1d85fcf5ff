/**
 * Scalar advection, q_t + ∇·(u q) = 0, at a constant velocity: the unsplit second-order
 * wave-propagation scheme with the MC limiter (LeVeque 2002, §20.5-20.7). Stable to CFL 1.
 */
import { across, along, divergence, faceNeighbours, flushed, halfLimited } from '../toolkit.js';
import {
  outflowThrough,
  stepPerSize,
  tagFor,
  type Axis,
  type Cell,
  type Solver,
} from '../toolkit.js';

export type Tracer = { q: number };

export type AdvectionParameters = {
  /** In m/s. */
  velocity: Record<Axis, number>;
  spherical: boolean;
  /** Refine where q differs by this much between neighbouring cells. */
  jump: number;
};

type TracerCell = Cell<Tracer, object, AdvectionParameters>;

/** The one-dimensional flux through the face before a cell. */
function normalFlux(face: TracerCell, p: AdvectionParameters, axis: Axis): number {
  const speed = p.velocity[axis];
  const [farLeft, left, right, farRight] = [-2, -1, 0, 1].map((k) => along(face, axis, k).state.q);
  const upwindJump = speed > 0 ? left - farLeft : farRight - right;
  const weight = Math.abs(speed) * (1 - Math.abs(speed) * stepPerSize(face, axis));
  return speed * (speed > 0 ? left : right) + weight * halfLimited(right - left, upwindJump);
}

/** Adds what the other direction carries into the upwind cell in half a step. */
function flux(face: TracerCell, p: AdvectionParameters, axis: Axis): number {
  const other = across(axis);
  const [left, right] = [along(face, axis, -1), face].map((cell) => {
    const [before, after] = [cell, along(cell, other, 1)].map((at) => at.once(normalFlux, other));
    return divergence(cell, other, p.spherical, before, after);
  });
  const speed = p.velocity[axis];
  return face.once(normalFlux, axis) - 0.5 * speed * (speed > 0 ? left : right);
}

function rate(cell: TracerCell, { velocity }: AdvectionParameters): number {
  return Math.max(Math.abs(velocity.x) * cell.perWidth, Math.abs(velocity.y) * cell.perHeight);
}

const advection: Solver<Tracer, object, AdvectionParameters> = {
  model: 'advection',
  fields: ['q'],
  domains: ['plane', 'lon-lat'],

  step(cell, p) {
    const net = (axis: Axis): number =>
      divergence(
        cell,
        axis,
        p.spherical,
        cell.once(flux, axis),
        along(cell, axis, 1).once(flux, axis),
      );
    const q = cell.state.q - (net('x') + net('y'));
    return { state: { q: flushed(q, 1e-30) }, rate: rate(cell, p) };
  },

  outflow: (cell, _, side) => [outflowThrough(cell, side, (face, axis) => face.once(flux, axis))],
  rate,
  resting: ({ state }) => state.q === 0,

  tag(cell, p) {
    const jumps = faceNeighbours(cell).map(({ state }) => Math.abs(state.q - cell.state.q));
    return tagFor(Math.max(...jumps), p.jump, 2);
  },
};

export default advection;
