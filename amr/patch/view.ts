/** One leaf as code outside the engine sees it. */
import type { Quadrant } from '../forest/connectivity.js';
import type { CellRange, Geometry } from '../geometry/geometry.js';
import { CELL_METRICS, GHOSTS, ROW_METRICS } from './layout.js';
import type { Storage } from './storage.js';

/** Cell (i, j) of plane k is `words[at + k * plane + j * stride + i]`. */
export interface Planes {
  words: Float64Array;
  at: number;
  stride: number;
  plane: number;
}

/** A rectangle of a patch's cells, and the index of its first cell within a plane. */
export interface PatchRange extends CellRange {
  offset: number;
}

/** The parts of a row or column of cells, with its ghosts, that lie in the domain: [from, to, global index]. */
function pieces(first: number, size: number, count: number, wraps: boolean): number[][] {
  const from = first > 0 ? -GHOSTS : 0;
  const to = first + size < count ? size + GHOSTS : size;
  const parts = [[from, to, first + from]];
  if (wraps && from === 0) parts.push([-GHOSTS, 0, count - GHOSTS]);
  if (wraps && to === size) parts.push([size, size + GHOSTS, 0]);
  return parts;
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

  /**
   * On a rectangle: the patch and those of its ghosts that lie in the domain. Ghosts beyond a
   * periodic side come as ranges of their own, with the indices of the cells that they stand for.
   */
  rangesWithGhosts(): PatchRange[] {
    const { geometry, level, columns: size, stride } = this;
    const { boundaries } = geometry.domain;
    const alongX = pieces(this.column, size, geometry.columns(level), boundaries[0] === 'periodic');
    const alongY = pieces(this.row, size, geometry.rows(level), boundaries[2] === 'periodic');
    return alongY.flatMap(([j0, j1, row]) =>
      alongX.map(([i0, i1, column]) => ({
        level,
        column,
        row,
        columns: i1 - i0,
        rows: j1 - j0,
        offset: j0 * stride + i0,
      })),
    );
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

/** Work on one patch, which may write only what belongs to that patch. It may return a number. */
export type PatchTask = (patch: Patch, argument: number) => number | void;

/**
 * Shown a patch's state at the start of each of its steps, and at the end of the run. A patch that is
 * skipped is shown only if it is `observed`, and only such a patch is sure to have its ghosts filled.
 */
export type PatchObserver = (patch: Patch, time: number, isSkipped: boolean) => void;
