/**
 * Three L-stable methods of second order for c' = R(c, t) (Jannelli and Fazio 2006, §2). Each gives
 * the change of c in one step, so rounding errs by a share of that and not of c.
 */
import { shiftedSolver, type Matrix } from './lu.js';

export interface System {
  rate(c: number[], time: number): number[];
  jacobian(c: number[], time: number): Matrix;
}

export interface Step {
  dt: number;
  change: number[];
}

type Method = (system: System, c: number[], time: number, dt: number, last?: Step) => number[];

const DELTA = 1 + 1 / Math.sqrt(2);
const NEWTON = { tolerance: 1e-9, iterations: 12 };

export const maxNorm = (c: number[]): number => c.reduce((a, b) => Math.max(a, Math.abs(b)), 0);

/**
 * Eq. 2.3, in which δ dt J k1 is k1 - dt R(c). Both members keep their order with any matrix for J,
 * so they need no derivative in time.
 */
function rosenbrock(system: System, c: number[], time: number, dt: number, b2: number): number[] {
  const alpha = 0.5 / b2;
  const solve = shiftedSolver(system.jacobian(c, time), DELTA * dt);
  const euler = system.rate(c, time).map((rate) => dt * rate);
  const k1 = solve(euler);
  const stage = c.map((value, i) => value + alpha * k1[i]);
  const rates = system.rate(stage, time + alpha * dt);
  const k2 = solve(rates.map((rate, i) => dt * rate - (k1[i] - euler[i]) / b2));
  return k1.map((first, i) => (1 - b2) * first + b2 * k2[i]);
}

/** Eq. 2.6, and the implicit Euler method with no step before. NaN if Newton's method fails. */
const bdf2v: Method = (system, c, time, dt, last) => {
  const ratio = last ? dt / last.dt : 0;
  const scale = (dt * (1 + ratio)) / (1 + 2 * ratio);
  const carried = c.map((_, i) => (last ? (ratio * ratio * last.change[i]) / (1 + 2 * ratio) : 0));
  let change = c.map(() => 0);
  let next = c;
  for (let k = 0; k < NEWTON.iterations; k++) {
    const solve = shiftedSolver(system.jacobian(next, time + dt), scale);
    const rates = system.rate(next, time + dt);
    const update = solve(rates.map((rate, i) => carried[i] + scale * rate - change[i]));
    change = change.map((value, i) => value + update[i]);
    next = c.map((value, i) => value + change[i]);
    if (maxNorm(update) <= NEWTON.tolerance * maxNorm(next)) return change;
  }
  return c.map(() => NaN);
};

export const METHODS = {
  /** Eq. 2.4. */
  ros2: (system, c, time, dt) => rosenbrock(system, c, time, dt, 0.5),
  /** Eq. 2.5. */
  rose2: (system, c, time, dt) => rosenbrock(system, c, time, dt, 1),
  bdf2v,
} satisfies Record<string, Method>;
