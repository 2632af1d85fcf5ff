/**
 * Radial waves of the SGN equations over a flat bed, by a scheme that shares nothing with the
 * solver's: the vector equation for D, on a staggered grid, with fourth-order Runge-Kutta steps.
 */
import type { Trace } from '../measures.js';

export interface RadialProblem {
  surface(distance: number): number;
  depth: number;
  alpha: number;
  radius: number;
  cells: number;
  end: number;
}

const GRAVITY = 9.81;
/** The depth in each cell, and then the velocity at its inner edge. The last edge is a wall. */
type State = Float64Array;

function solveTridiagonal(
  lower: Float64Array,
  diagonal: Float64Array,
  upper: Float64Array,
  right: Float64Array,
): void {
  for (let k = 1; k < right.length; k++) {
    const factor = lower[k] / diagonal[k - 1];
    diagonal[k] -= factor * upper[k - 1];
    right[k] -= factor * right[k - 1];
  }
  for (let k = right.length - 1; k >= 0; k--)
    right[k] = (right[k] - upper[k] * (right[k + 1] ?? 0)) / diagonal[k];
}

function rates(state: State, { alpha, radius, cells }: RadialProblem): State {
  const dr = radius / cells;
  const [h, u] = [state.subarray(0, cells), state.subarray(cells)];
  const result = new Float64Array(state.length);
  const edgeDepth = (k: number): number =>
    0.5 * (h[Math.max(k - 1, 0)] + h[Math.min(k, cells - 1)]);
  const stress = h.map((depth, k) => {
    const [radial, hoop] = [(u[k + 1] - u[k]) / dr, (u[k] + u[k + 1]) / ((2 * k + 1) * dr)];
    result[k] =
      (k * edgeDepth(k) * u[k] - (k + 1) * edgeDepth(k + 1) * u[k + 1]) / ((k + 0.5) * dr);
    return depth ** 3 * ((radial + hoop) ** 2 - radial * hoop);
  });
  const [lower, diagonal, upper, d] = [0, 1, 0, 0].map((value) =>
    new Float64Array(cells + 1).fill(value),
  );
  for (let k = 1; k < cells; k++) {
    const [inner, outer] = [k - 1, k].map(
      (cell) => (alpha * h[cell] ** 3) / (3 * edgeDepth(k) * (cell + 0.5) * dr * dr),
    );
    lower[k] = -inner * (k - 1);
    diagonal[k] += (inner + outer) * k;
    upper[k] = -outer * (k + 1);
    d[k] =
      ((GRAVITY / alpha) * (h[k] - h[k - 1]) +
        (2 * (stress[k] - stress[k - 1])) / (3 * edgeDepth(k))) /
      dr;
  }
  solveTridiagonal(lower, diagonal, upper, d);
  for (let k = 1; k < cells; k++)
    result[cells + k] =
      -(0.5 * u[k] * (u[k + 1] - u[k - 1]) + GRAVITY * (1 - 1 / alpha) * (h[k] - h[k - 1])) / dr -
      d[k];
  return result;
}

/** The surface against the distance, at the end. */
export function radialSurface(problem: RadialProblem): Trace {
  const { surface, depth, radius, cells, end } = problem;
  const x = Array.from({ length: cells }, (_, k) => ((k + 0.5) * radius) / cells);
  let state: State = new Float64Array(2 * cells + 1);
  state.set(x.map((distance) => depth + surface(distance)));
  const steps = Math.ceil((end * Math.sqrt(GRAVITY * depth) * cells) / radius);
  const dt = end / steps;
  for (let step = 0; step < steps; step++) {
    const moved = (rate: State, share: number): State =>
      state.map((value, k) => value + share * dt * rate[k]);
    const first = rates(state, problem);
    const second = rates(moved(first, 0.5), problem);
    const third = rates(moved(second, 0.5), problem);
    const fourth = rates(moved(third, 1), problem);
    state = moved(
      first.map((rate, k) => rate + 2 * (second[k] + third[k]) + fourth[k]),
      1 / 6,
    );
  }
  return { x, y: x.map((_, k) => state[k] - depth) };
}
