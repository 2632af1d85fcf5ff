/** The sweeps that a grid is given. Stiffness is a cell's conductances over its `own`. */
import type { SolveLayout } from '../patch/layout.js';

/** See `relax` in kernel-functions.ts. */
export interface Sweep {
  omega: number;
  momentum: number;
  colour: number;
}

/** The eigenvalues, over the diagonal, of the errors that a coarser grid cannot represent. */
const ROUGH = [0.5, 2] as const;
/** The share of its error that the coarsest grid may leave. */
const LEFT_AT_BOTTOM = 0.02;
/** Above this stiffness `own` is too small to help the coarsest grid's sweeps, of which it would take 400. */
export const NEARLY_SINGULAR = 15000;
const NO_COLOUR = -1;

function chebyshev(low: number, high: number, count: number): Sweep[] {
  const spread = ((high - low) / (high + low)) ** 2;
  let weight = 2;
  return Array.from({ length: count }, (_, k) => {
    if (k > 0) weight = 1 / (1 - 0.25 * spread * weight);
    return { omega: 2 / (high + low), momentum: k > 0 ? weight - 1 : 0, colour: NO_COLOUR };
  });
}

/** An even number, so that they end in the plane where they began. */
export function smoothingSweeps({ smoother, sweeps }: SolveLayout): Sweep[] {
  if (smoother === 'chebyshev') return chebyshev(...ROUGH, sweeps + (sweeps & 1));
  return Array.from({ length: 2 * sweeps }, (_, k) => ({ omega: 1, momentum: 0, colour: k & 1 }));
}

/**
 * What takes the place of the stiffness when `own` is negligible: one over the eigenvalue of a quarter
 * wave along the grid, the smoothest error that is not a constant.
 */
export const stiffnessOfGrid = (cellsAcross: number): number => ((4 * cellsAcross) / Math.PI) ** 2;

/** Enough Chebyshev sweeps to solve the equation, for the coarsest grid. */
export function solvingSweeps(stiffness: number): Sweep[] {
  const low = 1 / (1 + stiffness);
  const root = Math.sqrt(low / (2 - low));
  const gain = (1 - root) / (1 + root);
  let count = 1;
  for (let left = 2 * gain; left > LEFT_AT_BOTTOM; left *= gain) count++;
  return chebyshev(low, 2 - low, count);
}
