// Small tables: titles, a header, then rows of fields.
import { InputError } from '../../errors.js';
import { detectDialect, splitFields, type Dialect, type DialectOptions } from './dialect.js';
import { isComment, readLines, type Line } from './lines.js';
import { parseNumber } from './number.js';
import { unitsIn } from './unit-row.js';

const MAX_TITLE_ROWS = 1000;

export interface Row extends Line {
  fields: string[];
}

export interface Table {
  file: string;
  dialect: Dialect;
  /** Titles, comments and headers above the first row. */
  preamble: Line[];
  /** From the first row of data on, without comments. */
  rows: Row[];
}

/** Splits a line, leaving out a remark at its end and empty cells after the last full one. */
export function toRow({ line, text }: Line, { delimiter }: Dialect): Row {
  const bare = text.replace(/\s[#%!].*$/, (rest) => (isComment(rest) ? '' : rest));
  const fields = splitFields(bare, delimiter);
  while (fields.at(-1) === '') fields.pop();
  return { line, text, fields };
}

/** A row's numbers, dates and clock times, and its other text. Marks for "missing" are neither. */
function census({ fields }: Row, { decimal }: Dialect): { values: string[]; words: string[] } {
  const values: string[] = [];
  const words: string[] = [];
  for (const field of fields.filter(Boolean)) {
    const number = parseNumber(field, decimal);
    if (Number.isNaN(number)) continue;
    const isValue = number !== undefined || /^\d+([-/.]\d+[-/.]\d|:\d\d)/.test(field);
    (isValue ? values : words).push(field);
  }
  return { values, words };
}

/** Titles may hold numbers too, so the data begins where rows start to look like a typical one. */
function firstDataRow(all: Row[], dialect: Dialect): number {
  const rows = all
    .slice(0, MAX_TITLE_ROWS)
    .map((row) => ({ width: row.fields.length, ...census(row, dialect) }));
  const candidates = rows.filter(({ values }) => values.length >= 2);
  const typical = candidates[Math.floor(0.75 * candidates.length)];
  if (!typical) return -1;
  const isHeader = (k: number): boolean =>
    rows[k]?.values.length === 0 && rows[k].words.length >= 2;
  // A line of numbers just above the header, such as a position, is not data.
  let first = rows.findIndex(
    (row, k) =>
      row === typical ||
      (row.values.length >= 2 && row.words.length <= typical.words.length && !isHeader(k + 1)),
  );
  // A mistake in the first rows must be reported, not passed over as a title.
  const isDamaged = (k: number): boolean => {
    const { width, values, words } = rows[k];
    if (values.every((value) => value === '1') && unitsIn(all[k].fields)) return false;
    const measured = values.some((value) => /\D/.test(value));
    if (measured && values.length > 3 && words.length <= typical.words.length + 2) return true;
    if (width !== typical.width || values.length === 0) return false;
    const mistyped = words.some((word) => /^[-+.]?\d/.test(word));
    const underHeader = dialect.delimiter !== ' ' && isHeader(k - 1) && rows[k - 1].width === width;
    return mistyped || underHeader || measured;
  };
  while (first > 0 && isDamaged(first - 1)) first--;
  return first;
}

export function parseTable(file: string, lines: Line[], options: DialectOptions = {}): Table {
  const dialect = detectDialect(file, lines, options);
  const rows = lines.filter(({ text }) => !isComment(text)).map((line) => toRow(line, dialect));
  const first = firstDataRow(rows, dialect);
  if (first < 0) return { file, dialect, preamble: lines, rows: [] };
  const preamble = lines.filter(({ line }) => line < rows[first].line);
  return { file, dialect, preamble, rows: rows.slice(first) };
}

/** The number of columns: that of the widest row. */
export function widthOf({ rows }: Table): number {
  return rows.reduce((most, { fields }) => Math.max(most, fields.length), 0);
}

/** With spaces for delimiters, a row that lacks a field would shift the rest into other columns. */
export function requireEvenRows(table: Table): void {
  if (table.dialect.delimiter !== ' ' || table.rows.length === 0) return;
  const usual = table.rows[table.rows.length >> 1].fields.length;
  const odd = table.rows.find(({ fields }) => fields.length !== usual && fields.length > 1);
  if (!odd) return;
  throw new InputError(
    `the row has ${odd.fields.length} fields, where others have ${usual}`,
    { file: table.file, line: odd.line },
    'Write nan for a missing value, or start the line with # if it is a remark.',
  );
}

export async function readTable(file: string, options: DialectOptions = {}): Promise<Table> {
  return parseTable(file, await readLines(file), options);
}

/** The number in a column, counted from 0: NaN if the cell is empty or marked as missing. */
export function numberAt(table: Pick<Table, 'file' | 'dialect'>, row: Row, column: number): number {
  const field = row.fields[column];
  const value = field ? parseNumber(field, table.dialect.decimal) : NaN;
  if (value !== undefined) return value;
  throw new InputError(
    `${JSON.stringify(field.slice(0, 40))} in column ${column + 1} is not a number`,
    { file: table.file, line: row.line },
    'Correct it, or start the line with # if it is a remark.',
  );
}
