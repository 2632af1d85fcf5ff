/** Esri ASCII and GeoClaw's types 2 and 3: a header, then values from the north-west corner. */
import { InputError } from '../../errors.js';
import { detectDialect } from '../text/dialect.js';
import type { Dialect } from '../text/dialect.js';
import { parseNumber } from '../text/number.js';
import type { DecimalMark } from '../text/number.js';
import type { AsciiHeader, HeaderKey } from './ascii-header.js';
import { roundingOf, tidyAxis } from './axis.js';
import { readTextValues } from './text-values.js';
import type { Axis, GridOptions, StoredGrid } from './types.js';

/** The header often shows the decimal mark when the values, whole or one a line, do not. */
function dialectOf(file: string, header: AsciiHeader, options: GridOptions): Dialect {
  const fields = [...header.entries.values()].flatMap((entry) => entry.fields);
  const commas = fields.some((field) => parseNumber(field, 'point') === undefined);
  const decimal = options.decimal ?? (commas ? 'comma' : undefined);
  const dialect = detectDialect(file, header.body, { decimal });
  const settled = decimal || dialect.decimal === 'comma' || fields.some((f) => f.includes('.'));
  for (const [key, { line, fields }] of settled ? [] : header.entries) {
    if (key === 'ncols' || key === 'nrows' || !/^[^,]*,[^,]*$/.test(fields[0] ?? '')) continue;
    throw new InputError(
      `the comma in "${fields[0]}" may mark decimals or thousands`,
      { file, line },
      'Set `decimal` to comma or point.',
    );
  }
  return dialect;
}

function numbersOf(
  file: string,
  header: AsciiHeader,
  decimal: DecimalMark,
  key: HeaderKey,
): number[] {
  const entry = header.entries.get(key);
  if (!entry) {
    const remedy = 'It needs ncols, nrows, xllcorner or xllcenter, the same for y, and cellsize.';
    throw new InputError(`the header lacks ${key}`, { file, line: header.body[0]?.line }, remedy);
  }
  const numbers = entry.fields.map((field) => parseNumber(field, decimal));
  const positive = !['xll', 'yll', 'nodata_value'].includes(key);
  const fits = (value: number | undefined): value is number =>
    value !== undefined && (key === 'nodata_value' || value > (positive ? 0 : -Infinity));
  const most = key === 'cellsize' || key === 'dx' ? 2 : 1;
  if (numbers.length >= 1 && numbers.length <= most && numbers.every(fits)) return numbers;
  throw new InputError(
    `${entry.keyword} is "${entry.fields.join(' ')}"`,
    { file, line: entry.line },
    `Give it one ${positive ? 'positive ' : ''}number.`,
  );
}

export function asciiFormat({ esri, entries }: AsciiHeader, onePerLine: boolean): string {
  if (esri && /corner|cent/.test(entries.get('xll')?.keyword ?? '')) return 'esri-ascii';
  return onePerLine ? 'geoclaw-2' : 'geoclaw-3';
}

export async function openAsciiGrid(
  file: string,
  header: AsciiHeader,
  options: GridOptions,
): Promise<StoredGrid> {
  const { entries } = header;
  const dialect = dialectOf(file, header, options);
  const numbers = (key: HeaderKey): number[] => numbersOf(file, header, dialect.decimal, key);
  const [[columns], [rows]] = [numbers('ncols'), numbers('nrows')];
  const sizes = numbers(entries.has('dx') ? 'dx' : 'cellsize');
  const [dx, dy = dx] = entries.has('dy') ? [sizes[0], ...numbers('dy')] : sizes;
  const isCorner = (key: HeaderKey): boolean => entries.get(key)!.keyword.endsWith('corner');
  const axis = (key: HeaderKey, count: number, size: number): Axis => {
    const [low] = numbers(key);
    const slack = { step: roundingOf(size), first: roundingOf(low) };
    const { first, step } = tidyAxis(count, low, size, slack);
    return { count, first: isCorner(key) ? first + step / 2 : first, step };
  };
  const [x, y] = [axis('xll', columns, dx), axis('yll', rows, dy)];
  const missing = entries.has('nodata_value') ? numbers('nodata_value') : [];
  const fromLine = Math.max(...[...entries.values()].map(({ line }) => line)) + 1;
  const scan = { dialect, fromLine };
  const { onePerLine, ...values } = await readTextValues(file, { columns, rows }, scan);
  return {
    ...values,
    format: asciiFormat(header, onePerLine),
    x,
    y: { ...y, descending: true },
    pixels: isCorner('xll') || isCorner('yll'),
    coordinates: 'unknown',
    missing,
  };
}
