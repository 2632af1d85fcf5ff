// Column names and their units.
import { InputError } from '../../errors.js';
import { splitFields } from './dialect.js';
import { parseNumber } from './number.js';
import { widthOf, type Table } from './table.js';
import { unitsIn } from './unit-row.js';
import { isUnit } from './units.js';

export interface Label {
  /** As written. */
  text: string;
  /** In lower case, without the unit, spaces or punctuation. */
  name: string;
  unit?: string;
}

/** A column's number, counted from 1, or its name. */
export type ColumnChoice = number | string;

const squeeze = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Understands `depth(km)`, `depth [km]`, `depth, km`, `depth_km` and `depth in km`. */
export function parseLabel(text: string): Label {
  const bracketed = /^(.*?)[([](.*)[)\]]\s*$/.exec(text);
  if (bracketed) return { text, name: squeeze(bracketed[1]), unit: bracketed[2].trim() };
  const suffixed = /^(.+?)(?: in |[_,/ ]+)([^_, /]+)$/i.exec(text);
  if (suffixed && isUnit(suffixed[2]))
    return { text, name: squeeze(suffixed[1]), unit: suffixed[2] };
  return { text, name: squeeze(text) };
}

/** `node1(lon,lat,z[km])` heads three columns: lon1, lat1 and z1[km]. */
function expandGroups(text: string): string {
  return text.replace(
    /[a-z_]+ ?(\d?) *\(((?:lon|x|lat)\w*(?:\[\w*\])?[,;\s]+(?:lat|y|lon)[^()]*)\)/gi,
    (_, number: string, parts: string) => parts.replace(/(?<![[\w])[a-z]+/gi, `$&${number}`),
  );
}

/** The ways to cut a header, which often has other delimiters than its rows. */
function cuts(line: string, { dialect }: Table): string[][] {
  const text = expandGroups(line.normalize('NFKC').replace(/^ *("?)(#|%|!|\/\/)+ */, '$1'));
  const words = text.match(/"[^"]*"|[^\s([]+(\s*(\([^)]*\)|\[[^\]]*\]))?|\S+/g) ?? [];
  const own = splitFields(text, dialect.delimiter);
  while (own.at(-1) === '') own.pop();
  return [
    ...(dialect.delimiter === ' ' ? [] : [own]),
    ...[/\t+/, /\s{2,}/, /[,;]/].map((gap) => text.trim().split(gap)),
    // A comma between brackets belongs to the unit, as in "level (m, MLLW)".
    text.trim().split(/[,;](?![^([]*[)\]])/),
    words,
    own,
  ].map((names) => names.map((name) => name.trim().replace(/^"(.*)"$/, '$1')));
}

/**
 * The labels on the last line above the rows that has one for each column, or on the line above
 * that if it holds only units. `spare` counts columns that may share a label, like date and time.
 */
export function findHeader(table: Table, spare = 0): Label[] | undefined {
  const width = widthOf(table);
  const { delimiter } = table.dialect;
  let below: { cells: string[]; units: (string | undefined)[] } | undefined;
  for (const { text } of table.preamble.slice(-6).reverse()) {
    if (!/\p{L}/u.test(text)) continue;
    const ways = cuts(text, table);
    const widths = Array.from({ length: spare + 1 }, (_, fewer) => width - fewer);
    const names =
      widths.map((wanted) => ways.find(({ length }) => length === wanted)).find(Boolean) ??
      // Columns that are empty in every row still have names.
      (delimiter !== ' ' && ways[0].length > width ? ways[0] : undefined);
    // A row of units may end in empty cells.
    const cells = names ?? (delimiter !== ' ' && text.includes(delimiter) ? ways[0] : []);
    const units = below ? undefined : unitsIn(cells);
    if (units) {
      below = { cells, units };
      continue;
    }
    // Stations are often named by number, but between spaces a number more likely belongs to a title.
    const isNumber = (name: string, k: number): boolean =>
      /\d/.test(name) &&
      parseNumber(name) !== undefined &&
      (k === 0 || delimiter === ' ' || /\D/.test(name));
    if (!names || names.some(isNumber)) continue;
    const labels = names.map(parseLabel);
    return labels.map((label, k) => ({ ...label, unit: label.unit ?? below?.units[k] }));
  }
  if (!below || below.cells.length < width - spare) return undefined;
  // With no names above them, the units are the names too.
  return below.cells.map((cell, k) => parseLabel(below.units[k] ?? cell));
}

export function listColumns(table: Table, labels: Label[] | undefined): string {
  return labels?.map(({ text }) => text).join(', ') ?? `1 to ${widthOf(table)}`;
}

/** The index, counted from 0, of the column that the option `key` chooses. */
export function findColumn(
  table: Table,
  labels: Label[] | undefined,
  choice: ColumnChoice,
  key: string,
): number {
  const named = (matches: (label: Label) => boolean): number[] =>
    (labels ?? []).flatMap((label, k) => (matches(label) ? [k] : []));
  let found: number[] = [];
  if (typeof choice === 'string') {
    found = named(({ text }) => squeeze(text) === squeeze(choice));
    if (found.length === 0) found = named(({ name }) => name === squeeze(choice));
  }
  if (found.length === 1) return found[0];
  const number = Number(choice);
  if (Number.isInteger(number) && number >= 1 && number <= widthOf(table)) return number - 1;
  throw new InputError(
    `has ${found.length > 1 ? 'more than one' : 'no'} column ${JSON.stringify(choice)}`,
    { file: table.file, key },
    `Give a name, or a number counted from 1. The columns are ${listColumns(table, labels)}.`,
  );
}
