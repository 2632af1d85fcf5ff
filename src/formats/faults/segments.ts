// Files that describe a fault segment by segment, each under its own header.
import { InputError } from '../../errors.js';
import { splitFields, type Dialect } from '../text/dialect.js';
import { parseLabel, type Label } from '../text/header.js';
import { isComment, type Line } from '../text/lines.js';
import { toRow, type Row } from '../text/table.js';

/** The runs of lines that each begin with a line matching `start`. */
export function splitAt(lines: Line[], start: RegExp): Line[][] {
  const starts = lines.flatMap(({ text }, k) => (start.test(text) ? [k] : []));
  return starts.map((from, k) => lines.slice(from, starts[k + 1]));
}

export const joinLines = (lines: Line[]): string => lines.map(({ text }) => text).join('\n');

export function rowsOf(lines: Line[], dialect: Dialect): Row[] {
  return lines.filter(({ text }) => !isComment(text)).map((line) => toRow(line, dialect));
}

/** Labels that hold no spaces, whatever separates them. */
export function wordLabels({ text }: Line): Label[] {
  return splitFields(text.replace(/[#%,;"]/g, ' '), ' ').map(parseLabel);
}

/** Holds a header to its promise. */
export function requireCount(
  file: string,
  header: Line,
  what: string,
  promised: number | undefined,
  found: number,
): void {
  if (promised === undefined || promised === found) return;
  throw new InputError(
    `the header promises ${promised} ${what}, but the file holds ${found}`,
    { file, line: header.line },
    'The file may be cut short or edited: get it again, or correct the header.',
  );
}

export const kilometres = (value: number | undefined): number | undefined => value && 1000 * value;

/** As in "20 × 15 km", from metres. */
export const showKilometres = (...metres: number[]): string =>
  `${metres.map((size) => Number((size / 1000).toPrecision(3))).join(' × ')} km`;

export const segmentName = (index: number, count: number): string =>
  count > 1 ? `segment ${index + 1}` : 'the fault';

export const GEOGRAPHIC = { geographic: true };
