/** What the mesh needs to know about one run, beyond its solver. */
import type { CellRange, Geometry } from './geometry.js';
import type { Storage } from './storage.js';

/** Cell (i, j) of plane k is `words[at + k * plane + j * stride + i]`. */
export interface Planes {
  words: Float64Array;
  at: number;
  stride: number;
  plane: number;
}

/** A view of one leaf. `state`, `aux` and `peaks` are addresses as in `Planes`. */
export interface Patch extends CellRange {
  slot: number;
  words: Float64Array;
  stride: number;
  plane: number;
  state: number;
  aux: number;
  /** 0 where none are recorded. */
  peaks: number;
  /** See `Storage.observed`. */
  observed: number;
}

export function viewPatch(storage: Storage, geometry: Geometry, slot: number): Patch {
  const { level, column, row, columns, rows } = geometry.cellsOf(storage.quadrant(slot));
  return {
    level,
    column,
    row,
    columns,
    rows,
    slot,
    words: storage.words,
    stride: storage.layout.stride,
    plane: storage.layout.plane,
    state: storage.state(slot),
    aux: storage.aux(slot),
    peaks: storage.peaks[slot],
    observed: storage.observed[slot],
  };
}

/**
 * Each worker has its own copy, and calls it for different patches at once: a method may write
 * only what belongs to the patch that it is given.
 */
export interface Problem {
  /**
   * Writes the auxiliary fields of some cells. A cell's values must not depend on the range asked
   * for, or two patches would see different fluxes through the face that they share.
   */
  auxiliary?(cells: CellRange, time: number, into: Planes): void;
  /** Writes the initial state of the interior. */
  initial(patch: Patch): void;
  /**
   * Rewrites one ghost cell of a `forced` side, which holds a copy of the last cell inside.
   * `distance` is from the boundary to the ghost's centre, in metres.
   */
  force?(side: number, time: number, distance: number, state: Planes, aux: Planes): void;
  /** Mends the state after `auxiliary` has changed with time; `before` holds the old fields. */
  followAuxiliary?(patch: Patch, before: number): void;
  /** Called with filled ghosts before each step of an observed patch, and at the end. */
  observe?(patch: Patch, time: number): void;
  /** Called, likewise, for every patch that is not skipped. Its ghosts need not be filled. */
  glance?(patch: Patch, time: number): void;
  /** A job of the problem's own, which may return a number. */
  visit?(job: number, patch: Patch, argument: number): number | void;
}
