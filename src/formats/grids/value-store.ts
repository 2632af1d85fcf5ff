import { appendFileSync } from 'node:fs';
import { openPlain } from './binary-file.js';
import type { BinaryFile } from './binary-file.js';
import { readerOf, wholeBox } from './blocks.js';
import { temporaryFile } from './temporary.js';
import type { Box } from './types.js';

const MOST_IN_MEMORY = 2 ** 23;

/** Values parsed from text, row after row. Those of a large grid overflow to a temporary file. */
export class ValueStore {
  private readonly buffer: Float64Array;
  private filled = 0;
  private overflow?: ReturnType<typeof temporaryFile>;
  private reader?: BinaryFile;

  constructor(
    private readonly shape: { columns: number; rows: number },
    private readonly path: string,
    capacity = MOST_IN_MEMORY,
  ) {
    this.buffer = new Float64Array(Math.min(shape.columns * shape.rows, capacity));
  }

  append(values: Float64Array, count: number): void {
    for (let k = 0; k < count; k++) {
      if (this.filled === this.buffer.length) this.spill();
      this.buffer[this.filled++] = values[k];
    }
  }

  private spill(): void {
    this.overflow ??= temporaryFile();
    appendFileSync(this.overflow.location, new Uint8Array(this.buffer.buffer, 0, 8 * this.filled));
    this.filled = 0;
  }

  /** Only after the last `append`. */
  read(box: Box): Float64Array {
    if (!this.overflow) return readerOf(this.buffer, wholeBox(this.shape))(box);
    if (this.filled > 0) this.spill();
    this.reader ??= openPlain(this.path, this.overflow.location);
    const values = new Float64Array(box.columns * box.rows);
    for (let j = 0; j < box.rows; j++) {
      const line = new Uint8Array(values.buffer, 8 * j * box.columns, 8 * box.columns);
      this.reader.readInto(line, 8 * ((box.row + j) * this.shape.columns + box.column));
    }
    return values;
  }

  close(): void {
    this.reader?.close();
    this.overflow?.remove();
  }
}
