/** A study's estimates as rows of text, for the terminal and the page. */
import { brief } from '../show.js';
import type { Estimate, Verdict } from './estimate.js';
import type { Convergence } from './result.js';

export const MEANINGS: Record<Verdict, string> = {
  converging: 'The changes shrink at a steady order, and the error is under 10 %.',
  settled: 'The changes follow no order, but all three values agree within 1 %.',
  'too coarse': 'The changes shrink, but the error is still over 10 %.',
  oscillating: 'The value turned back, so it follows no order.',
  diverging: 'The last change is no smaller than the first.',
  'order out of range': "The changes shrink too slowly, or too fast, to be the scheme's own.",
  'same cells': 'Two runs had cells of one size there, so their agreement says nothing.',
  missing: 'A run has no value, as when a place stays dry on its mesh.',
};

export const showCells = (ratio: number): string =>
  ratio === 1 ? 'own mesh' : `${brief(ratio, 3)} × coarser`;

export const headingsOf = ({ runs }: Convergence): string[] => [
  'quantity',
  'verdict',
  ...runs.map(({ cellRatio }) => showCells(cellRatio)),
  'order',
  'error',
];

export function rowOf([key, found]: [string, Estimate]): string[] {
  const { values, order, error, converged, verdict, units } = found;
  const isRough = !converged && verdict !== 'too coarse';
  return [
    units ? `${key} (${units})` : key,
    verdict,
    ...values.map((value) => (value === null ? 'none' : brief(value, 4))),
    order === null ? 'none' : order.toFixed(1),
    error === null ? 'unknown' : `${brief(error, 2)}${isRough ? ' or more' : ''}`,
  ];
}

export function conclusionOf({ notConverged: { length } }: Convergence, all: number): string {
  if (all === 0) return 'No run gave a value to compare.';
  if (length === 0) return 'Every quantity has converged.';
  return `${length} of ${all} quantities ${length === 1 ? 'has' : 'have'} not converged.`;
}
