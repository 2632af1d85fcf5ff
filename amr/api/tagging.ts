/** Rules for tagging. This file is in the kernel subset. */
import type { Cell } from './cell.js';
import { TAG } from './solver.js';
import { faceNeighbours } from './transfer.js';

export const USUAL_THRESHOLD = 0.01;

/** The tag for a measure that merging cells multiplies by `growth`, with a margin of two. */
export function tagFor(measure: number, threshold: number, growth: number): number {
  if (measure > threshold) return TAG.refine;
  return measure > (0.5 / growth) * threshold ? TAG.keep : TAG.coarsen;
}

/**
 * How far a value is from its bilinear interpolation out of the parents' means (Popinet 2015).
 * A cell's parent has 3/4 of the weight along each axis, and the parent nearest to it the rest.
 */
export function waveletDetail<S, A, P>(
  cell: Cell<S, A, P>,
  valueOf: (cell: Cell<S, A, P>) => number,
): number {
  const filtered = (index: number, at: (offset: number) => number): number => {
    const [farBefore, before, own, after, farAfter] = [-2, -1, 0, 1, 2].map(at);
    const isFirst = 2 * Math.floor(0.5 * index) === index;
    const [sibling, beyond] = isFirst ? [after, farBefore + before] : [before, farAfter + after];
    return 0.375 * (own + sibling) + 0.125 * beyond;
  };
  const own = valueOf(cell);
  return Math.abs(
    filtered(cell.j, (dj) => filtered(cell.i, (di) => valueOf(cell.at(di, dj)) - own)),
  );
}

/** Tags by a value's jumps against `refine.error`, and its detail against `refine.wavelet`. With neither, by jumps. */
export function tagByJump<S, A, P>(
  cell: Cell<S, A, P>,
  parameters: P,
  valueOf: (cell: Cell<S, A, P>) => number,
): number {
  const { error, wavelet } = (parameters as { refine?: Record<string, number> }).refine ?? {};
  const jumps = faceNeighbours(cell).map((other) => Math.abs(valueOf(other) - valueOf(cell)));
  const byJump = tagFor(Math.max(...jumps), error ?? USUAL_THRESHOLD, 2);
  if (wavelet === undefined) return byJump;
  return Math.max(
    tagFor(waveletDetail(cell, valueOf), wavelet, 4),
    error === undefined ? TAG.coarsen : byJump,
  );
}
