// Small tables: titles, a header, then rows of fields.
import { InputError } from '../../errors.js';
import { detectDialect, splitFields, type Dialect, type DialectOptions } from './dialect.js';
import { isComment, readLines, type Line } from './lines.js';
import { parseNumber } from './number.js';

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
  const fields = splitFields(text.replace(/\s[#%!](?!N\/A).*$/, ''), delimiter);
  while (fields.at(-1) === '') fields.pop();
  return { line, text, fields };
}

/** How many fields are numbers, dates or clock times; zero if words outnumber them. */
export function countValues({ fields }: Row, { decimal }: Dialect): number {
  const isValue = (field: string): boolean =>
    parseNumber(field, decimal) !== undefined || /^\d+[-/.:]\d+([-/.:]\d|$)/.test(field);
  const values = fields.filter(isValue).length;
  return 2 * values >= fields.filter(Boolean).length ? values : 0;
}

export function parseTable(file: string, lines: Line[], options: DialectOptions = {}): Table {
  const dialect = detectDialect(file, lines, options);
  const rows = lines.filter(({ text }) => !isComment(text)).map((line) => toRow(line, dialect));
  // A title may hold numbers too, but it has words where the rows below it have none.
  const words = (row: Row): number => row.fields.filter(Boolean).length - countValues(row, dialect);
  const first = rows.findIndex((row, index) => {
    if (countValues(row, dialect) < 2) return false;
    const next = rows[index + 1];
    return !next || words(row) <= words(next) || row.fields.length === next.fields.length;
  });
  if (first < 0) return { file, dialect, preamble: lines, rows: [] };
  const preamble = lines.filter(({ line }) => line < rows[first].line);
  return { file, dialect, preamble, rows: rows.slice(first) };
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
