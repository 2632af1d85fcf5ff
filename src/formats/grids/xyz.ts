/** One point a line: XYZ, CSV and GeoClaw's type 1. */
import { InputError } from '../../errors.js';
import { parseNumber } from '../text/number.js';
import { scanRows } from '../text/scan.js';
import { numberAt, readTable } from '../text/table.js';
import type { Table } from '../text/table.js';
import { checkPointCount } from './limits.js';
import { gridOfPoints, guessOrder } from './points.js';
import type { Points } from './points.js';
import {
  headerOf,
  isInDegrees,
  namesPosition,
  namesValues,
  orderOf,
  widthOf,
} from './table-columns.js';
import type { GridOptions, StoredGrid } from './types.js';
import { metresIn, unitsInLabel } from './units.js';

function hasWords({ rows, dialect }: Table): boolean {
  const isWord = (field: string): boolean =>
    field !== '' && parseNumber(field, dialect.decimal) === undefined;
  return rows.slice(0, 100).some(({ fields }) => fields.some(isWord));
}

/** Whether the start of a table looks like nodes of a lattice, not a series or a fault. */
export function looksLikeXyz(table: Table): boolean {
  const names = headerOf(table);
  const width = widthOf(table);
  if (names?.some((name) => /^(t|time|slip|strike|dip|rake)(?![a-z])/i.test(name))) return false;
  if (width < 3 || (width > 3 && !names)) return false;
  if (hasWords(table) && !names?.some(namesValues)) return false;
  const { rows } = table;
  const count = (...columns: number[]): number =>
    new Set(rows.map(({ fields }) => columns.map((k) => fields[k]).join(' '))).size;
  const counts = Array.from({ length: width }, (_, k) => count(k));
  const isLattice = (a: number, b: number): boolean => {
    const [fewer, more] = [Math.min(counts[a], counts[b]), Math.max(counts[a], counts[b])];
    // The start of a wide grid is part of one row; that of a shuffled one repeats positions.
    const oneRow = fewer === 1 && rows.length > 500;
    const inOrder = fewer > 1 && more < rows.length && fewer * more < rows.length + 2 * more;
    const shuffled = fewer > 1 && 2 * more <= rows.length;
    return (oneRow || inOrder || shuffled) && count(a, b) >= 0.99 * rows.length;
  };
  const candidates = [...counts.keys()].filter((k) => !names || namesPosition(names[k]));
  return candidates.some((a) => candidates.some((b) => a < b && isLattice(a, b)));
}

/** The slow way, for a table with columns of text beside the three that matter. */
async function pickPoints({ file, dialect }: Table, order: number[]): Promise<Points> {
  const table = await readTable(file, dialect);
  const column = (k: number): Float64Array =>
    Float64Array.from(table.rows, (row) => numberAt(table, row, k));
  return { columns: order.map(column), lines: Float64Array.from(table.rows, ({ line }) => line) };
}

async function scanPoints(table: Table, width: number, order: number[]): Promise<Points> {
  const { file, dialect, rows } = table;
  // A delimited line may end in an empty cell, which is a missing value.
  const fewest = dialect.delimiter !== ' ' && width === 3 && order[2] === 2 ? 2 : width;
  let stores = [...order, 'line'].map(() => new Float64Array(2 ** 12));
  let length = 0;
  await scanRows(file, { dialect, fromLine: rows[0].line }, (values, count, line) => {
    if (count < fewest || count > width) {
      const remedy = 'Give every line the same columns, with nan for a missing value.';
      throw new InputError(`has ${count} numbers where ${width} belong`, { file, line }, remedy);
    }
    if (length === stores[0].length) {
      checkPointCount(length + 1, file);
      stores = stores.map((store) => {
        const larger = new Float64Array(2 * length);
        larger.set(store);
        return larger;
      });
    }
    for (let k = 0; k < 3; k++) stores[k][length] = order[k] < count ? values[order[k]] : NaN;
    stores[3][length++] = line;
  });
  const [x, y, z, lines] = stores.map((store) => store.subarray(0, length));
  return { columns: [x, y, z], lines };
}

/** `table` holds the first lines of the file. */
export async function openXyz(table: Table, options: GridOptions): Promise<StoredGrid> {
  const { file } = table;
  const width = widthOf(table);
  const header = headerOf(table);
  const names = options.columns ? [...options.columns] : header;
  if (width !== (names?.length ?? 3)) {
    throw new InputError(
      `has ${width} columns, and ${names ? `\`columns\` names ${names.length}` : 'no header names x and y'}`,
      { file, line: table.rows[0].line },
      'Say what each column holds, as in `columns: [x, y, skip, z]`.',
    );
  }
  const named = names && orderOf(names, options, file);
  const points =
    named && width > 3 && hasWords(table)
      ? await pickPoints(table, named)
      : await scanPoints(table, width, named ?? [0, 1, 2]);
  if (!named) points.columns = guessOrder(points).map((k) => points.columns[k]);
  const labels = named?.map((k) => (header ?? names)?.[k] ?? '') ?? ['', '', ''];
  for (const k of [0, 1]) {
    const metres = options.crs ? 1 : (metresIn(unitsInLabel(labels[k]) ?? 'm') ?? 1);
    if (metres !== 1) points.columns[k] = points.columns[k].map((position) => position * metres);
  }
  return {
    ...gridOfPoints(points, options, file),
    format: 'xyz',
    coordinates: names && named && isInDegrees(names, named) ? 'geographic' : 'unknown',
    quantity: labels[2],
    units: unitsInLabel(labels[2]),
  };
}
