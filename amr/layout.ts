import { ROW_METRICS } from './kernels.js';
import type { Parameters, Solver } from './solver.js';

export const PATCH_SIZES = [8, 16, 32, 64] as const;
export const GHOSTS = 2;

/** How one patch's data lies in memory. Plain data: it crosses threads and keys compiled code. */
export interface Layout {
  /** Cells along a side, without ghosts. */
  size: number;
  /** Words from one row to the next, and from one plane to the next. */
  stride: number;
  plane: number;
  fields: readonly string[];
  auxiliary: readonly string[];
  conserved: readonly string[];
  tallies: readonly string[];
  peaks: readonly string[];
  /** For the x and the y axis, whether each field changes sign at a wall. */
  reflected: readonly [readonly boolean[], readonly boolean[]];
}

export function layoutOf(solver: Solver, parameters: Parameters, size: number): Layout {
  const stride = size + 2 * GHOSTS;
  const reflected = (axis: number): boolean[] =>
    solver.fields.map((name) => (solver.vectors ?? []).some((pair) => pair[axis] === name));
  return {
    size,
    stride,
    plane: stride * stride,
    fields: solver.fields,
    auxiliary: solver.auxiliary?.(parameters) ?? [],
    conserved: solver.conserved,
    tallies: solver.tallies ?? [],
    peaks: solver.peaks ?? [],
    reflected: [reflected(0), reflected(1)],
  };
}

/** Words from the start of a run of planes to its cell (0, 0), which vectors find aligned. */
export function originOf({ stride }: Layout): number {
  return GHOSTS * stride + 4;
}

/** Words that `count` planes take, in whole cache lines. */
export function planeWords(layout: Layout, count: number): number {
  return wholeLines(count * layout.plane + 4);
}

export function rowTableWords({ stride }: Layout): number {
  return wholeLines(stride * ROW_METRICS.length);
}

/** A register holds one amount per conserved field, side and cell along the side. */
export function registerWords({ conserved, size }: Layout): number {
  return conserved.length * 4 * size;
}

export function wholeLines(words: number): number {
  return 8 * Math.ceil(words / 8);
}
