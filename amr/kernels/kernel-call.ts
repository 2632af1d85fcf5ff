/** One worker's means of calling a kernel on a whole patch, and of naming a cell of it. */
import { NumericalFailure, type Spot } from '../stepping/numerical-failure.js';
import type { Geometry } from '../geometry/geometry.js';
import { ARGS, type Kernels } from './kernels.js';
import { CELL_METRICS } from '../patch/layout.js';
import type { Scratch, Storage } from '../patch/storage.js';

export class KernelCall {
  readonly desk: Scratch;
  readonly words: Float64Array;

  constructor(
    readonly storage: Storage,
    readonly geometry: Geometry,
    readonly kernels: Kernels,
    deskIndex: number,
    parameterValues: readonly number[],
  ) {
    const desk = (this.desk = storage.desk(deskIndex));
    const words = (this.words = storage.words);
    words[desk.frame + ARGS.scratch] = desk.scratch;
    words[desk.frame + ARGS.counting] = storage.counting;
    words[desk.frame + ARGS.west] = geometry.domain.x[0];
    words.set(parameterValues, desk.frame + ARGS.parameters);
  }

  /** Points the frame at a whole patch, to read its newer state and write its older. */
  aim(slot: number, time: number, dt: number): void {
    const { storage, words, geometry } = this;
    const { frame } = this.desk;
    const level = storage.level[slot];
    words[frame + ARGS.state] = storage.state(slot);
    words[frame + ARGS.out] = storage.olderState(slot);
    words[frame + ARGS.aux] = storage.aux(slot);
    words[frame + ARGS.rows] = storage.rows(slot);
    words[frame + ARGS.edges] = storage.registers(slot);
    words[frame + ARGS.time] = time;
    words[frame + ARGS.dt] = dt;
    words[frame + ARGS.spacing] = geometry.dx(level);
    words[frame + ARGS.firstColumn] = geometry.firstColumn(
      storage.block[slot],
      level,
      storage.x[slot],
    );
  }

  /** For a kernel that has just written something other than a number. */
  breakDown(slot: number, time: number): never {
    const { words } = this;
    const { fields, plane } = this.storage.layout;
    const [before, after] = [ARGS.state, ARGS.out].map((word) => words[this.desk.frame + word]);
    // A cell that was bad before the step is the cause of those that are bad after it.
    const badFields = (state: number): number =>
      fields.filter((_, k) => !Number.isFinite(words[state + k * plane])).length;
    const spot = this.worstCell(
      slot,
      (cell) => fields.length * badFields(before + cell) + badFields(after + cell),
    );
    throw new NumericalFailure('the solution is not a finite number (NaN)', time, spot);
  }

  worstCell(slot: number, badness: (cell: number) => number): Spot {
    const { size, stride } = this.storage.layout;
    let [worst, worstI, worstJ] = [-Infinity, 0, 0];
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++) {
        const value = badness(j * stride + i);
        if (value > worst) [worst, worstI, worstJ] = [value, i, j];
      }
    }
    return this.spot(slot, worstI, worstJ);
  }

  spot(slot: number, i: number, j: number): Spot {
    const { storage, geometry, words } = this;
    const { level, column, row } = geometry.cellsOf(storage.quadrant(slot));
    if (!geometry.mapping)
      return { level, x: geometry.x(level, column + i + 0.5), y: geometry.y(level, row + j + 0.5) };
    const { stride, plane } = storage.layout;
    const cell = storage.metrics(slot) + j * stride + i;
    return {
      level,
      x: words[cell + CELL_METRICS.x * plane],
      y: words[cell + CELL_METRICS.y * plane],
    };
  }
}
