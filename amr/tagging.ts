/** Rules for tagging. This file is in the kernel subset. */
import type { Cell, Parameters } from './cell.js';
import { TAG } from './solver.js';
import { faceNeighbours } from './transfer.js';

const USUAL_THRESHOLD = 0.01;

/** The tag for a measure that merging cells multiplies by `growth`, with a margin of two. */
export function tagFor(measure: number, threshold: number, growth: number): number {
  if (measure > threshold) return TAG.refine;
  return measure > (0.5 / growth) * threshold ? TAG.keep : TAG.coarsen;
}

/** Refines where a value differs from a neighbour's by more than the case's `refine.error`. */
export function tagByJump<S, A, P>(
  cell: Cell<S, A, P>,
  parameters: P,
  valueOf: (cell: Cell<S, A, P>) => number,
): number {
  const jumps = faceNeighbours(cell).map((other) => Math.abs(valueOf(other) - valueOf(cell)));
  const given = ((parameters as Parameters).refine as Parameters | undefined)?.error as number;
  return tagFor(Math.max(...jumps), given ?? USUAL_THRESHOLD, 2);
}
