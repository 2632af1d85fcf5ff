/** What changes the discharge within a cell: a force, drag, friction, and the limits on thin water. */
import { norm, plus, times, type SourceCell, type Vector } from '../toolkit.js';
import type { WaterAux, WaterCell, WaterParameters, WaterState } from './water.js';

/** An acceleration, for the half step at the step's start or at its end. */
export type Force = (
  cell: SourceCell<WaterState, WaterAux>,
  p: WaterParameters,
  half: 'start' | 'end',
) => Vector | undefined;

/** Friction is left out below this depth while it would damp by less than 0.2 % a day. */
const FRICTIONLESS_DEPTH = 100;
const NEGLIGIBLE_DAMPING = 1e-7;
/** `maxSpeed` applies only to water that moves at more than this Froude number. */
const THIN_FROUDE = 4;

/** Half a step of a force on water of depth h. One half goes before the fluxes and one after (Strang). */
export function halfForce(discharge: Vector, h: number, dt: number, acceleration?: Vector): Vector {
  return acceleration ? plus(discharge, times(0.5 * dt * h, acceleration)) : discharge;
}

/** Half a step of linear drag, likewise. */
export function halfDrag(discharge: Vector, dt: number, p: WaterParameters): Vector {
  if (p.linearDrag === undefined) return discharge;
  return times(Math.exp(-0.5 * p.linearDrag * dt), discharge);
}

/** A turn through twice `half` by the trapezoidal rule, which keeps a vector's length however long the step. */
export function trapezoidalTurn(half: number): { cosine: number; sine: number } {
  const scale = 1 / (1 + half * half);
  return { cosine: (1 - half * half) * scale, sine: 2 * half * scale };
}

function frictionFactor(cell: WaterCell, p: WaterParameters): number {
  const n = p.friction === 'field' ? cell.aux.manning : p.manning;
  return p.gravity * n * n;
}

/** Deep water that moves at under 1 m/s, which neither friction nor any limit would change. */
export function flowsFreely(
  h: number,
  discharge: Vector,
  cell: WaterCell,
  p: WaterParameters,
): boolean {
  const size = Object.values(discharge)
    .map((part) => Math.abs(part))
    .reduce((a, b) => a + b);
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
  discharge: Vector,
  fastestWave: number,
  fastestFlow: number,
  cell: WaterCell,
  p: WaterParameters,
): { scale: number; capped: number } {
  const size = norm(discharge);
  const inertia = h * h * Math.cbrt(h);
  const drag = cell.dt * frictionFactor(cell, p) * size;
  const slowed = p.friction === 'none' ? 1 : inertia / (inertia + drag);
  const ceiling = Math.max(p.maxSpeed, THIN_FROUDE * Math.sqrt(p.gravity * h), fastestFlow);
  const most = h * Math.min(2 * fastestWave, ceiling);
  return slowed * size > most ? { scale: most / size, capped: 1 } : { scale: slowed, capped: 0 };
}
