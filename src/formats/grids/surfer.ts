/** Surfer ASCII: DSAA, four pairs (counts, then ranges of x, y and z), values from the south-west. */
import { InputError } from '../../errors.js';
import { detectDialect } from '../text/dialect.js';
import type { Line } from '../text/lines.js';
import { numberAt, toRow } from '../text/table.js';
import { tidyAxis } from './axis.js';
import { readTextValues } from './text-values.js';
import type { GridOptions, StoredGrid } from './types.js';

const BLANK = 1.70141e38;
const HEADER_PAIRS = 4;

/** The lines after the DSAA mark, if there is one. */
export function findSurferLines(head: Line[]): Line[] | undefined {
  const mark = head.slice(0, 30).findIndex(({ text }) => /^\W*DSAA\W*$/i.test(text));
  return mark < 0 ? undefined : head.slice(mark + 1);
}

export async function openSurfer(
  file: string,
  lines: Line[],
  options: GridOptions,
): Promise<StoredGrid> {
  const dialect = detectDialect(file, lines, options);
  const pair = (index: number, meaning: string): number[] => {
    const row = lines[index] && toRow(lines[index], dialect);
    const [a, b] =
      row?.fields.length === 2 ? [0, 1].map((k) => numberAt({ file, dialect }, row, k)) : [];
    if (index === 0 ? a > 1 && b > 1 : a < b || (index === 3 && a === b)) return [a, b];
    const remedy = `This line of a Surfer grid holds ${meaning}.`;
    throw new InputError('the header is incomplete or wrong', { file, line: row?.line }, remedy);
  };
  const [columns, rows] = pair(0, 'the numbers of columns and rows, each at least 2');
  const [west, east] = pair(1, 'the lowest and the highest x');
  const [south, north] = pair(2, 'the lowest and the highest y');
  pair(3, 'the lowest and the highest value');
  const scan = { dialect, fromLine: lines[HEADER_PAIRS - 1].line + 1 };
  return {
    ...(await readTextValues(file, { columns, rows }, scan)),
    format: 'surfer-ascii',
    x: tidyAxis(columns, west, (east - west) / (columns - 1)),
    y: tidyAxis(rows, south, (north - south) / (rows - 1)),
    pixels: false,
    coordinates: 'unknown',
    missing: [BLANK],
  };
}
