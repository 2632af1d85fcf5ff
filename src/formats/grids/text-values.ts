import { InputError } from '../../errors.js';
import { inspectFile } from '../text/bytes.js';
import { ROW_CAPACITY, scanRows } from '../text/scan.js';
import type { ScanOptions } from '../text/scan.js';
import { checkShape } from './limits.js';
import type { StoredGrid } from './types.js';
import { ValueStore } from './value-store.js';

type Shape = { columns: number; rows: number };

/** How the values were spread over lines. */
class Tally {
  values = 0;
  lines = 0;
  longest = 0;
  /** The first line that is not one row of the grid, and the number of lines that are. */
  odd?: { line: number; count: number };
  wholeRows = 0;

  constructor(private readonly shape: Shape) {}

  add(count: number, line: number): void {
    this.values += count;
    this.lines++;
    this.longest = Math.max(this.longest, count);
    if (count === this.shape.columns) this.wholeRows++;
    else this.odd ??= { line, count };
  }

  /** Rows may be wrapped over lines in any way, but lines that are evidently rows must all be. */
  check(file: string): void {
    const { columns, rows } = this.shape;
    const { values, lines, longest, odd, wholeRows } = this;
    const swapped = lines === columns && longest === rows && values === columns * rows && rows > 1;
    const linesAreRows =
      (2 * wholeRows > lines || lines === rows || swapped) && columns < ROW_CAPACITY;
    if (odd && linesAreRows) {
      throw new InputError(
        `this row has ${odd.count} values, but the header gives ${columns} columns`,
        { file, line: odd.line },
        swapped
          ? 'The numbers of columns and rows seem to be swapped: correct the header.'
          : 'Correct the row, writing nan or the no-data value where a value is missing.',
      );
    }
    if (values === columns * rows) return;
    throw new InputError(
      `the header promises ${columns} by ${rows} = ${columns * rows} values, but ${values} follow`,
      { file },
      values < columns * rows
        ? 'The file may be cut short: fetch it again, or correct the header.'
        : 'Correct the header, or set `decimal: comma` if commas mark decimals.',
    );
  }
}

/** Reads the block of numbers that follows a header. */
export async function readTextValues(
  file: string,
  shape: Shape,
  scan: ScanOptions,
): Promise<Pick<StoredGrid, 'read' | 'close' | 'double'> & { onePerLine: boolean }> {
  const { columns, rows } = shape;
  checkShape(columns, rows, file);
  const { size, mostBytes } = await inspectFile(file);
  if (columns * rows > mostBytes) {
    throw new InputError(
      `the header promises ${columns} by ${rows} values, which ${size} bytes cannot hold`,
      { file },
      'The file may be cut short: fetch it again, or correct the header.',
    );
  }
  const store = new ValueStore(shape, file);
  const tally = new Tally(shape);
  try {
    await scanRows(file, scan, (values, count, line) => {
      tally.add(count, line);
      if (tally.values <= columns * rows) store.append(values, count);
    });
    tally.check(file);
  } catch (error) {
    store.close();
    throw error;
  }
  return {
    double: true,
    onePerLine: tally.longest === 1,
    read: (box) => store.read(box),
    close: () => store.close(),
  };
}
