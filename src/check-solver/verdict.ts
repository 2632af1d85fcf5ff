/** What the checks share: how an error is measured and judged. */
import { solvesOf, type Domain } from '../../amr/index.js';
import type { Samples } from './samples.js';
import type { Subject, TrialCell } from './trial.js';
import type { CheckResult } from './types.js';

export type Verdict = Omit<CheckResult, 'name'>;
export type Check = (subject: Subject, samples: Samples) => Promise<Verdict>;

export interface Discrepancy {
  field: string;
  error: number;
}

/** Four patches along a block, so that the middle can be refined and leave a rim. */
export const BASE_LEVEL = 2;
export const STEPS = 6;

export const showError = (error: number): string => (error === 0 ? '0' : error.toExponential(1));
export const skipped = (message: string): Verdict => ({ status: 'skipped', message });
export const failed = (error: number, message: string): Verdict => ({
  status: 'failed',
  message,
  error,
});
export const passed = (error: number, what: string): Verdict => ({
  status: 'passed',
  message: `${what} (relative error ${showError(error)})`,
  error,
});

/** NaN is the worst of all. */
export const worstOf = (all: Discrepancy[]): Discrepancy =>
  all.reduce((worst, one) => (one.error > worst.error || Number.isNaN(one.error) ? one : worst));

/** How far the cells are from what `expected` gives for each. */
export function discrepancy(
  { layout }: Subject,
  { scales }: Samples,
  cells: TrialCell[],
  expected: (cell: TrialCell, index: number) => readonly number[],
): Discrepancy {
  const others = cells.map(expected);
  const largest = (of: (index: number) => number): number =>
    cells.reduce((most, _, at) => Math.max(most, Math.abs(of(at))), 0);
  return worstOf(
    layout.fields.map((field, k) => ({
      field,
      error:
        largest((at) => cells[at].state[k] - others[at][k]) /
        Math.max(
          scales[k],
          largest((at) => others[at][k]),
        ),
    })),
  );
}

/** For two runs that differ in rounding, which limiters and iterations magnify. */
export function agreementLimit({ solver, plan: { parameters } }: Subject): number {
  return Math.max(
    1e-9,
    ...solvesOf(solver, parameters).map((solve) => 10 * solve.tolerance(parameters)),
  );
}

export const isPlane = ({ radius, shape }: Domain): boolean => radius === undefined && !shape;

/** A plane with its opposite sides joined. */
export const closed = (domain: Domain): Domain =>
  isPlane(domain)
    ? { ...domain, boundaries: ['periodic', 'periodic', 'periodic', 'periodic'] }
    : domain;

/** The largest square in the lower left corner. */
export function squareIn(domain: Domain): Domain {
  const { x, y } = domain;
  const side = Math.min(x[1] - x[0], y[1] - y[0]);
  return closed({ ...domain, x: [x[0], x[0] + side], y: [y[0], y[0] + side], blocks: [1, 1] });
}
