/** Reading a snapshot's cells: one by one, or as the mean of several. */
import type { CellRange, Snapshot } from '../../../amr/index.js';
import type { Variables } from '../../model/variables.js';

export interface FramePatch extends CellRange {
  /** Name by name, row by row from the south. */
  values: Float64Array;
}

/** The place that is given to variables that need none. */
export const NOWHERE = { x: NaN, y: NaN };

export interface FrameWriter {
  write(snapshot: Snapshot, variables: Variables): void;
  close?(): void;
}

export function patchesOf({ size, names, patches, values }: Snapshot): FramePatch[] {
  const length = names.length * size * size;
  return Array.from({ length: patches.length / 3 }, (_, k) => ({
    level: patches[3 * k],
    column: patches[3 * k + 1],
    row: patches[3 * k + 2],
    columns: size,
    rows: size,
    values: values.subarray(k * length, (k + 1) * length),
  }));
}

/** Gathers one cell's value of each name. */
export function readCell(patch: FramePatch, cell: number, into: Float64Array): Float64Array {
  const plane = patch.columns * patch.rows;
  for (let k = 0; k < into.length; k++) into[k] = patch.values[k * plane + cell];
  return into;
}

/**
 * The mean of the unmasked cells or of the masked ones, whichever cover more. Blending them would,
 * for instance, raise the sea towards the height of the land beside it.
 */
export class CellMean {
  /** The unmasked cells' sums and then their area, and the same for the masked ones. */
  private readonly sums: Float64Array;

  constructor(
    private readonly count: number,
    private readonly variables: Variables,
  ) {
    this.sums = new Float64Array(2 * (count + 1));
  }

  add(stored: Float64Array, area: number): void {
    const { sums, count } = this;
    const first = this.variables.isMasked(stored) ? count + 1 : 0;
    for (let k = 0; k < count; k++) sums[first + k] += area * stored[k];
    sums[first + count] += area;
  }

  /** Writes the mean, and starts anew. */
  take(into: Float64Array): Float64Array {
    const { sums, count } = this;
    const first = sums[count] >= sums[2 * count + 1] ? 0 : count + 1;
    for (let k = 0; k < count; k++) into[k] = sums[first + k] / sums[first + count];
    sums.fill(0);
    return into;
  }
}
