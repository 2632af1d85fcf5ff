/** What the mesh needs to know about one run, beyond its solver. */
import type { Quadrant } from './connectivity.js';
import type { CellRange, Geometry } from './geometry.js';
import { CELL_METRICS, ROW_METRICS } from './layout.js';
import type { Storage } from './storage.js';

/** Cell (i, j) of plane k is `words[at + k * plane + j * stride + i]`. */
export interface Planes {
  words: Float64Array;
  at: number;
  stride: number;
  plane: number;
}

/** A view of one leaf. `state`, `aux` and `peaks` are addresses as in `Planes`. */
export class Patch implements CellRange {
  readonly words: Float64Array;
  readonly stride: number;
  readonly plane: number;
  readonly columns: number;
  readonly rows: number;
  readonly isMapped: boolean;
  slot = 0;
  level = 0;
  column = 0;
  row = 0;
  state = 0;
  aux = 0;
  /** The table of rows, and on a mapped domain the planes of `CELL_METRICS`. */
  rowTable = 0;
  metrics = 0;
  /** 0 where none are recorded. */
  peaks = 0;
  /** See `Storage.observed`. */
  observed = 0;

  constructor(
    private readonly storage: Storage,
    private readonly geometry: Geometry,
  ) {
    this.words = storage.words;
    this.stride = storage.layout.stride;
    this.plane = storage.layout.plane;
    this.columns = this.rows = storage.layout.size;
    this.isMapped = storage.layout.isMapped;
  }

  /** The time loop moves one view from leaf to leaf, so that it allocates nothing. */
  moveTo(slot: number): this {
    const { storage, geometry } = this;
    this.slot = slot;
    this.level = storage.level[slot];
    this.column = geometry.firstColumn(storage.block[slot], this.level, storage.x[slot]);
    this.row = geometry.firstRow(storage.block[slot], this.level, storage.y[slot]);
    this.state = storage.state(slot) | 0;
    this.aux = storage.aux(slot) | 0;
    this.rowTable = storage.rows(slot) | 0;
    this.metrics = storage.metrics(slot) | 0;
    this.peaks = storage.peaks[slot];
    this.observed = storage.observed[slot];
    return this;
  }

  get quadrant(): Quadrant {
    return this.storage.quadrant(this.slot);
  }

  area(i: number, j: number): number {
    return this.isMapped
      ? this.words[this.metrics + CELL_METRICS.area * this.plane + j * this.stride + i]
      : this.rowMetric('area', j);
  }

  rowMetric(name: (typeof ROW_METRICS)[number], j: number): number {
    return this.words[this.rowTable + j * ROW_METRICS.length + ROW_METRICS.indexOf(name)];
  }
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
  /** In place of `auxiliary`: the same for a whole patch with its ghosts, whose metrics are known. */
  auxiliaryOf?(patch: Patch, time: number): void;
  /** Writes the initial state of the interior. */
  initial(patch: Patch): void;
  /** Rewrites the ghosts of a `forced` side, corners included, which hold copies of the last cells inside. */
  force?(patch: Patch, side: number, time: number): void;
  /** Mends the state after `auxiliary` has changed with time; `before` holds the old fields. */
  followAuxiliary?(patch: Patch, before: number): void;
  /** Shown an observed patch, with its ghosts, at the start of each step and at the end. */
  observe?(patch: Patch, time: number): void;
  /** Called, likewise, for every patch that is not skipped. Its ghosts need not be filled. */
  glance?(patch: Patch, time: number): void;
  /** A job of the problem's own, which may return a number. */
  visit?(job: number, patch: Patch, argument: number): number | void;
}
