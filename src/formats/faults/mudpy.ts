// MudPy's ruptures (.rupt) and inversions (.inv). Headers vary, but the columns' order does not.
import { splitFields, type DialectOptions } from '../text/dialect.js';
import { parseLabel } from '../text/header.js';
import { isComment, type Line } from '../text/lines.js';
import { parseNumber } from '../text/number.js';
import { numberAt, parseTable, requireEvenRows, widthOf } from '../text/table.js';
import type { TableLayout } from './layout.js';

/** The seventh column is the shape of the slip rate. */
const COLUMNS = 'no lon lat depth strike dip - riseTime strikeSlip dipSlip length width'.split(' ');
const HEADER =
  /^\W*no\W+lon\W+lat\W+z\W+km\W+str(ike)?\W+dip\W+(rise|type)\W+(dura|rise).*\Wss.*\Wds/i;
/** A number above this is a rigidity in Pa, and no time. */
const LEAST_RIGIDITY = 1e6;

export function isMudpy(lines: Line[]): boolean {
  if (lines.some(({ text }) => HEADER.test(text))) return true;
  const isOwnHeader = ({ text }: Line): boolean => /lon|lat/i.test(text) && /dip/i.test(text);
  const first = lines.find(({ text }) => !isComment(text));
  if (!first || lines.some(isOwnHeader)) return false;
  const row = splitFields(first.text, ' ').map((field) => parseNumber(field) ?? NaN);
  const [number, , lat, , , dip, shape, , , , length, width, , rigidity] = row;
  const isPlane = Math.abs(lat) <= 90 && dip <= 90 && length >= 100 && width >= 100;
  return row.length <= 15 && number === 1 && isPlane && shape <= 1 && rigidity > LEAST_RIGIDITY;
}

export function mudpyLayout(file: string, lines: Line[], options: DialectOptions): TableLayout {
  const table = parseTable(file, lines, options);
  requireEvenRows(table);
  // The sum of an inversion's time windows has no times, whatever its header says.
  const isTotal = widthOf(table) === 13 && numberAt(table, table.rows[0], 12) > LEAST_RIGIDITY;
  const names = [...COLUMNS, ...(isTotal ? [] : ['ruptureTime']), 'rigidity'];
  return {
    format: 'mudpy',
    segments: [{ table, labels: names.slice(0, widthOf(table)).map(parseLabel) }],
    units: { depth: 'km', length: 'm', width: 'm', strikeSlip: 'm', dipSlip: 'm' },
    reference: 'centroid',
  };
}
