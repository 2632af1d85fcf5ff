/** What the framework's own kernels are given, and what they give back. */
import type { Cell, Child, Fields, Four } from '../api/cell.js';

export interface KernelCell extends Cell {
  /** 1 on a patch that the last regrid made. */
  readonly fresh: number;
  readonly children: Four<Child>;
  at(di: number, dj: number): KernelCell;
  /** A plane by its number, at one of the frame's addresses. */
  read(from: 'state' | 'aux' | 'extra', plane: number): number;
  /** The same in each child, at the frame's `fineState`. */
  readChildren(plane: number): Four<number>;
  setting(index: number): number;
}

export interface KernelResult {
  state?: Fields;
  aux?: Fields;
  children?: Four<Fields>;
  /** Planes by number, at the frame's `extra`, at its `out`, and in each child. */
  extra?: Record<number, number>;
  out?: Record<number, number>;
  fine?: Four<number>;
  edge?: readonly number[];
  /** Reduced over the patch, into the frame's results: the maxima first, then the sums. */
  max?: readonly number[];
  sum?: readonly number[];
}
