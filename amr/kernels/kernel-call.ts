/** Sets one thread's kernel arguments, and finds the cell at fault when a kernel fails. */
import { NumericalFailure, type CellLocation } from '../stepping/numerical-failure.js';
import type { Geometry } from '../geometry/geometry.js';
import { ARGS, type Kernels } from './kernels.js';
import { CELL_METRICS } from '../patch/layout.js';
import type { Scratch, Storage } from '../patch/storage.js';

export class KernelCall {
  readonly scratch: Scratch;
  readonly words: Float64Array;

  constructor(
    readonly storage: Storage,
    readonly geometry: Geometry,
    readonly kernels: Kernels,
    thread: number,
    parameterValues: readonly number[],
  ) {
    const scratch = (this.scratch = storage.scratchOf(thread));
    const words = (this.words = storage.words);
    words[scratch.args + ARGS.scratch] = scratch.kernel;
    words[scratch.args + ARGS.counting] = storage.counting;
    words[scratch.args + ARGS.west] = geometry.domain.x[0];
    words.set(parameterValues, scratch.args + ARGS.parameters);
  }

  /** Binds the arguments to a whole patch, to read its newer state and write its older. */
  bind(slot: number, time: number, dt: number): void {
    const { storage, words, geometry } = this;
    const { args } = this.scratch;
    const level = storage.level[slot];
    words[args + ARGS.state] = storage.state(slot);
    words[args + ARGS.out] = storage.olderState(slot);
    words[args + ARGS.aux] = storage.aux(slot);
    words[args + ARGS.rows] = storage.rows(slot);
    words[args + ARGS.edges] = storage.registers(slot);
    words[args + ARGS.time] = time;
    words[args + ARGS.dt] = dt;
    words[args + ARGS.spacing] = geometry.dx(level);
    words[args + ARGS.firstColumn] = geometry.firstColumn(
      storage.block[slot],
      level,
      storage.x[slot],
    );
  }

  /** Reports that the last kernel wrote a value that is not finite. */
  failOnNaN(slot: number, time: number): never {
    const { words } = this;
    const { fields, plane } = this.storage.layout;
    const [before, after] = [ARGS.state, ARGS.out].map((word) => words[this.scratch.args + word]);
    // A cell that was bad before the step is the cause of those that are bad after it.
    const badFields = (state: number): number =>
      fields.filter((_, k) => !Number.isFinite(words[state + k * plane])).length;
    const location = this.worstCell(
      slot,
      (cell) => fields.length * badFields(before + cell) + badFields(after + cell),
    );
    throw new NumericalFailure('the solution is not a finite number (NaN)', time, location);
  }

  worstCell(slot: number, badness: (cell: number) => number): CellLocation {
    const { size, stride } = this.storage.layout;
    let [worst, worstI, worstJ] = [-Infinity, 0, 0];
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++) {
        const value = badness(j * stride + i);
        if (value > worst) [worst, worstI, worstJ] = [value, i, j];
      }
    }
    return this.locationOf(slot, worstI, worstJ);
  }

  locationOf(slot: number, i: number, j: number): CellLocation {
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
