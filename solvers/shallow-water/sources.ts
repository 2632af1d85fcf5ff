/** What changes momentum within a cell: rotation, friction, and the limits on thin water. */
import type { Axis } from '../axes.js';
import { depthOf, type Water, type WaterCell, type WaterParameters } from './water.js';

export type Momentum = Record<Axis, number>;

/** Friction is left out below this depth while it would damp by less than 0.2 % a day. */
const FRICTIONLESS_DEPTH = 100;
const NEGLIGIBLE_DAMPING = 1e-7;
/** `maxSpeed` applies only to water that moves at more than this Froude number. */
const THIN_FROUDE = 4;

export const scaled = ({ x, y }: Momentum, scale: number): Momentum => ({
  x: scale * x,
  y: scale * y,
});

/** Half a step of linear drag. One half goes before the fluxes and one after (Strang). */
export function halfDrag(momentum: Momentum, dt: number, p: WaterParameters): Momentum {
  if (p.linearDrag === undefined) return momentum;
  return scaled(momentum, Math.exp(-0.5 * p.linearDrag * dt));
}

/** The momentum that the fluxes act on: after half a step of drag, and of any force that the state carries. */
export function draggedMomentum(cell: WaterCell, p: WaterParameters): Momentum {
  const { state, dt } = cell;
  const { hu, hv, ax, ay = 0 } = state as Water & { ax?: number; ay?: number };
  if (ax === undefined) return halfDrag({ x: hu, y: hv }, dt, p);
  const impulse = 0.5 * dt * depthOf(cell);
  return halfDrag({ x: hu + impulse * ax, y: hv + impulse * ay }, dt, p);
}

/** The Coriolis force and the sphere's metric terms both turn momentum, at f + u tan(φ) / R. */
export function turned(
  momentum: Momentum,
  u: number,
  cell: WaterCell,
  p: WaterParameters,
): Momentum {
  if (!p.spherical) return momentum;
  const { x, y } = momentum;
  const bend = cell.dt * cell.curvature * u;
  if (p.coriolis === undefined) return { x: x + bend * y, y: y - bend * x };
  // The trapezoidal rule keeps the length, however long the step.
  const half = 0.5 * (bend + cell.dt * p.coriolis * cell.sinLatitude);
  const scale = 1 / (1 + half * half);
  const [cosine, sine] = [(1 - half * half) * scale, 2 * half * scale];
  return { x: cosine * x + sine * y, y: cosine * y - sine * x };
}

function frictionFactor(cell: WaterCell, p: WaterParameters): number {
  const n = p.friction === 'field' ? cell.aux.manning : p.manning;
  return p.gravity * n * n;
}

/** Deep water that moves at under 1 m/s, which neither friction nor any limit would change. */
export function flowsFreely(
  h: number,
  { x, y }: Momentum,
  cell: WaterCell,
  p: WaterParameters,
): boolean {
  const size = Math.abs(x) + Math.abs(y);
  const isFree = h > Math.max(size, Math.max(FRICTIONLESS_DEPTH, p.dryDepth));
  if (p.friction === 'none') return isFree;
  return isFree && (frictionFactor(cell, p) / NEGLIGIBLE_DAMPING) * size < h * h;
}

/**
 * Implicit Manning friction (LeVeque, George and Berger eq. 7.3), then the limits on speed. A cell
 * that has all but drained can be left with momentum and no water to carry it, so no cell may
 * outrun twice the fastest wave that reached it. `maxSpeed` only stops thin water from gaining
 * speed: a fast stream that thins keeps what it has.
 */
export function restraint(
  h: number,
  { x, y }: Momentum,
  fastestWave: number,
  fastestFlow: number,
  cell: WaterCell,
  p: WaterParameters,
): { scale: number; capped: number } {
  const size = Math.sqrt(x * x + y * y);
  const inertia = h * h * Math.cbrt(h);
  const drag = cell.dt * frictionFactor(cell, p) * size;
  const slowed = p.friction === 'none' ? 1 : inertia / (inertia + drag);
  const ceiling = Math.max(p.maxSpeed, THIN_FROUDE * Math.sqrt(p.gravity * h), fastestFlow);
  const most = h * Math.min(2 * fastestWave, ceiling);
  return slowed * size > most ? { scale: most / size, capped: 1 } : { scale: slowed, capped: 0 };
}
