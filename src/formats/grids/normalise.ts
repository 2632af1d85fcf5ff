import { InputError } from '../../errors.js';
import { checkShape } from './limits.js';
import type { Box, GridOptions, NumberArray, StoredGrid, Surface } from './types.js';
import { metresIn } from './units.js';

/** No measurement is this large: such a value is some program's mark for missing data. */
const ABSURD = 1e20;

/** The factor that turns the file's quantity into metres, positive up. */
function factorOf(stored: StoredGrid, options: GridOptions, file: string, notes: string[]): number {
  const positive = options.positive ?? stored.positive;
  if (!positive && /^(water[ _]?)?depth/i.test(stored.quantity ?? '')) {
    throw new InputError(
      `the values are called "${stored.quantity}", but the file does not say which way is positive`,
      { file },
      'Set `positive: down` if the sea floor is positive, or `positive: up` if it is negative.',
    );
  }
  if (stored.positive && positive !== stored.positive) {
    notes.push(`the file says positive ${stored.positive}; the option says ${positive} and wins`);
  }
  const stated = stored.units ? metresIn(stored.units) : undefined;
  const metres = options.units ? metresIn(options.units) : stated;
  if (stated && metres !== stated) {
    notes.push(`the file's unit is ${stored.units}; the option says ${options.units} and wins`);
  }
  if (stored.units && !metres) {
    notes.push(`the unit "${stored.units}" is no known length, so values are taken as they are`);
  }
  return (positive === 'down' ? -1 : 1) * (metres ?? 1);
}

/** Copies a stored block to ascending axes, x fastest. */
function oriented(raw: NumberArray, { columns, rows }: Box, stored: StoredGrid): Float64Array {
  const values = new Float64Array(columns * rows);
  const [alongX, alongY] = stored.transposed ? [rows, 1] : [1, columns];
  for (let j = 0; j < rows; j++) {
    const start = (stored.y.descending ? rows - 1 - j : j) * alongY;
    const row = values.subarray(j * columns, (j + 1) * columns);
    if (alongX === 1) row.set(raw.subarray(start, start + columns));
    else for (let i = 0; i < columns; i++) row[i] = raw[start + i * alongX];
    if (stored.x.descending) row.reverse();
  }
  return values;
}

function blankMarks(values: Float64Array, mark: number): void {
  // Huge marks are often printed with fewer digits in the data than in the header.
  const reach = Math.abs(mark) >= ABSURD && Number.isFinite(mark) ? 1e-4 * Math.abs(mark) : 0;
  for (let k = 0; k < values.length; k++) {
    if (values[k] === mark || Math.abs(values[k] - mark) < reach) values[k] = NaN;
  }
}

function blankOutside(values: Float64Array, [low, high]: readonly [number, number]): void {
  for (let k = 0; k < values.length; k++) if (values[k] < low || values[k] > high) values[k] = NaN;
}

function rescale(values: Float64Array, scale: number, offset: number, file: string): void {
  for (let k = 0; k < values.length; k++) {
    if (Math.abs(values[k]) >= ABSURD) {
      throw new InputError(
        `holds the value ${values[k]}, which it does not declare as missing data`,
        { file },
        `Set \`noData: ${values[k]}\` if it marks missing data.`,
      );
    }
    values[k] = values[k] * scale + offset;
  }
}

/** Settles order, packing, units, sign and missing data, the same way for every format. */
export function normalise(
  stored: StoredGrid,
  options: GridOptions,
  file: string,
): { surface: Surface; warnings: string[] } {
  const { x, y } = stored;
  checkShape(x.count, y.count, file);
  const notes = [...(stored.warnings ?? [])];
  const factor = factorOf(stored, options, file, notes);
  const scale = factor * (stored.scale ?? 1);
  const offset = factor * (stored.offset ?? 0) + 0;
  const marks = [...stored.missing, options.noData ?? NaN].filter((mark) => !Number.isNaN(mark));
  const wholeLines = stored.transposed
    ? { columns: 1, rows: y.count }
    : { columns: x.count, rows: 1 };
  const chunk = stored.chunk ?? wholeLines;
  const surface: Surface = {
    lattice: {
      columns: x.count,
      rows: y.count,
      x0: x.first,
      y0: y.first,
      dx: x.step,
      dy: y.step,
    },
    pixels: stored.pixels,
    double: stored.double,
    chunk: { ...chunk, row: y.descending ? y.count % chunk.rows : 0 },
    async read(box) {
      const raw = await stored.read({
        ...box,
        column: x.descending ? x.count - box.column - box.columns : box.column,
        row: y.descending ? y.count - box.row - box.rows : box.row,
      });
      const values = oriented(raw, box, stored);
      for (const mark of new Set(marks)) {
        blankMarks(values, raw instanceof Float32Array ? Math.fround(mark) : mark);
      }
      if (stored.validRange) blankOutside(values, stored.validRange);
      rescale(values, scale, offset, file);
      return values;
    },
  };
  return { surface, warnings: notes.map((note) => `${file}: ${note}`) };
}
