// GeoClaw's dtopo type 3: nine header lines, then for each time the rows from north to south.
import { InputError } from '../../errors.js';
import { sharedFloat64, type Deformation } from '../../grids/grid.js';
import { inspectFile } from '../text/bytes.js';
import { detectDialect, type DialectOptions } from '../text/dialect.js';
import { isComment, type Line } from '../text/lines.js';
import { scanRows } from '../text/scan.js';
import { parseSetting, type Setting } from '../text/settings.js';
import { checkValueCount } from './limits.js';

export const DTOPO3_KEYS = ['mx', 'my', 'mt', 'xlower', 'ylower', 't0', 'dx', 'dy', 'dt'] as const;
const MAX_TITLE_LINES = 30;
const MAX_TIMES = 100_000;

/** The header's nine settings, in the order of `DTOPO3_KEYS`, if the file has them. */
export function findDtopo3Header(head: Line[]): Setting[] | undefined {
  const settings = head
    .filter(({ text }) => !isComment(text))
    .slice(0, MAX_TITLE_LINES)
    .map((line) => (line.text.length < 200 ? parseSetting(line) : undefined));
  const named = DTOPO3_KEYS.map((key) => settings.find((setting) => setting?.name === key));
  if (named.every((setting) => setting !== undefined)) return named;
  // GeoClaw itself goes by position, so the names may be others or absent.
  const start = settings.findIndex(Boolean);
  const placed = settings.slice(start, start + DTOPO3_KEYS.length);
  if (start < 0 || placed.length < DTOPO3_KEYS.length) return undefined;
  if (!placed.every((setting) => setting !== undefined)) return undefined;
  const counts = placed.slice(0, 3).every(({ value }) => Number.isInteger(value) && value > 0);
  const unnamed = placed.every(({ name }) => name === '') && !settings[start + DTOPO3_KEYS.length];
  return counts && (unnamed || /^[mn]t/.test(placed[2].name)) ? placed : undefined;
}

async function checkHeader(file: string, header: Setting[]): Promise<void> {
  const [mx, my, mt, , , , dx, dy, dt] = header.map(({ value }) => value);
  const demand = (key: (typeof DTOPO3_KEYS)[number], holds: boolean, rule: string): void => {
    const { line, value } = header[DTOPO3_KEYS.indexOf(key)];
    if (!holds) throw new InputError(`${key} is ${value}`, { file, line }, `It must be ${rule}.`);
  };
  demand('mx', Number.isInteger(mx) && mx >= 2, 'a whole number, at least 2');
  demand('my', Number.isInteger(my) && my >= 2, 'a whole number, at least 2');
  demand('mt', Number.isInteger(mt) && mt >= 1 && mt <= MAX_TIMES, `from 1 to ${MAX_TIMES}`);
  demand('dx', dx > 0, 'positive');
  demand('dy', dy > 0, 'positive');
  demand('dt', dt > 0 || mt === 1, 'positive when there are several times');
  // A value takes at least a digit and a delimiter.
  if (2 * mx * my * mt > (await inspectFile(file)).mostBytes) throw mismatch(file, header, 'fewer');
  checkValueCount(mx * my * mt, { file, line: header[0].line });
}

function mismatch(file: string, [mx, my, mt]: Setting[], found: string | number): InputError {
  return new InputError(
    `the header promises ${mx.value} × ${my.value} × ${mt.value} values, but the file holds ${found}`,
    { file, line: mx.line },
    'The file may be cut short: get it again, or correct mx, my and mt.',
  );
}

export async function readDtopo3(
  file: string,
  head: Line[],
  header: Setting[],
  options: DialectOptions,
): Promise<Deformation> {
  await checkHeader(file, header);
  const [columns, rows, count, x0, y0, t0, dx, dy, dt] = header.map(({ value }) => value);
  const fromLine = 1 + Math.max(...header.map(({ line }) => line));
  const commaInHeader = head.some(
    ({ line, text }) => line < fromLine && /^\W*\d+,\d+(e\S+)?\s+[a-z]/i.test(text),
  );
  const decimal = options.decimal ?? (commaInHeader ? 'comma' : undefined);
  const body = head.filter(({ line }) => line >= fromLine);
  const dialect = detectDialect(file, body, { decimal });

  const snapshots: Float64Array[] = [];
  let found = 0;
  await scanRows(file, { dialect, fromLine }, (values, length, line) => {
    if (found + length > columns * rows * count) throw mismatch(file, header, 'more');
    for (let k = 0; k < length; k++, found++) {
      const node = found % (columns * rows);
      if (node === 0) snapshots.push(sharedFloat64(columns * rows));
      if (Number.isNaN(values[k])) {
        throw new InputError('a value is missing', { file, line }, 'Write 0 where nothing moves.');
      }
      const row = rows - 1 - Math.floor(node / columns);
      snapshots[snapshots.length - 1][row * columns + (node % columns)] = values[k];
    }
  });
  if (found < columns * rows * count) throw mismatch(file, header, found);
  return { columns, rows, x0, y0, dx, dy, snapshots, times: snapshots.map((_, k) => t0 + k * dt) };
}
