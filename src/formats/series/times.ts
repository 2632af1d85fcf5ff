// The time of each row of a series.
import { InputError } from '../../errors.js';
import { findColumn, listColumns } from '../text/header.js';
import { numberAt, widthOf, type Row, type Table } from '../text/table.js';
import { requireUnit } from '../text/units.js';
import { isClock, isDate, parseStamp, provenOrder, utcSeconds } from './calendar.js';
import { TIME_NAME, type SeriesLayout, type SeriesOptions } from './layout.js';

export interface Times {
  /** One for each row; NaN where it has none. */
  seconds: number[];
  columns: number[];
  /** `calendar` counts from 1970; `assumed` means that nothing gave the unit. */
  basis: 'calendar' | 'stated' | 'assumed';
}

const PLACE_NAME = /^(x|y|lon|long|longitude|lat|latitude|distance)$/;

/** Times mostly rise or mostly fall; the positions in a table of points do neither. */
function runsOneWay(table: Table, column: number): boolean {
  const numbers = table.rows.map((row) => numberAt(table, row, column));
  const steps = (sign: number): number =>
    numbers.filter((number, k) => sign * (number - numbers[k - 1]) > 0).length;
  const [rises, falls] = [steps(1), steps(-1)];
  return (
    Math.min(rises, falls) <= 0.1 * numbers.length && 2 * new Set(numbers).size > numbers.length
  );
}

function timeColumn(table: Table, { labels }: SeriesLayout, options: SeriesOptions): number {
  if (options.timeColumn !== undefined) {
    return findColumn(table, labels, options.timeColumn, 'timeColumn');
  }
  const dated = table.rows[0].fields.findIndex((field) => isDate(field));
  const named = labels?.findIndex(({ name }) => TIME_NAME.test(name)) ?? -1;
  if (dated >= 0) return dated;
  const column = named >= 0 ? named : table.rows[0].fields.findIndex(Boolean);
  const name = labels?.[column];
  const repeated = labels?.some((label) => label !== name && label.text === name?.text);
  const wide = widthOf(table) > 2;
  const doubtful = name ? wide || PLACE_NAME.test(name.name) : wide && !runsOneWay(table, column);
  if (!repeated && (named >= 0 || !doubtful)) return column;
  throw new InputError(
    'does not say which column holds the times',
    { file: table.file },
    `If it is a series, set \`timeColumn\`; the columns are ${listColumns(table, labels)}.`,
  );
}

function calendarTimes(
  { file, rows }: Table,
  columns: number[],
  read: (row: Row, index: number) => number | undefined,
): Times {
  const seconds = rows.map((row, index) => {
    const moment = read(row, index);
    if (moment !== undefined) return moment;
    const text = columns.map((column) => row.fields[column]).join(' ');
    const remedy = 'Correct it or `dateOrder`, or start the line with # if it is a remark.';
    throw new InputError(`"${text}" is not a date and time`, { file, line: row.line }, remedy);
  });
  return { seconds, columns, basis: 'calendar' };
}

export function readTimes(table: Table, layout: SeriesLayout, options: SeriesOptions): Times {
  const { file, rows } = table;
  const { dateParts, labels } = layout;
  if (dateParts && options.timeColumn === undefined) {
    const parts = (row: Row): number[] => dateParts.map((column) => numberAt(table, row, column));
    return calendarTimes(table, dateParts, (row) => utcSeconds(parts(row)));
  }
  const column = timeColumn(table, layout, options);
  const { fields, line } = rows[0];
  if (isDate(fields[column])) {
    const clock = fields.findIndex((field) => isClock(field));
    const columns = clock < 0 ? [column] : [column, clock];
    if (clock >= 0 && /^([AP]M|UTC|GMT)$/i.test(fields[clock + 1] ?? '')) columns.push(clock + 1);
    const stamps = rows.map((row) => columns.map((k) => row.fields[k]).join(' '));
    const order = options.dateOrder ?? layout.dateOrder ?? provenOrder(stamps, { file, line });
    return calendarTimes(table, columns, (_, index) => parseStamp(stamps[index], order));
  }
  const label = labels?.[column];
  const inName = /^(?:time)?(sec|seconds?|minutes?|hours?|days?)$/.exec(label?.name ?? '')?.[1];
  const unit = options.timeUnit ?? label?.unit ?? inName;
  if (unit === undefined && label?.name.startsWith('date')) {
    throw new InputError(
      `"${fields[column]}" in the column "${label.text}" is not a date`,
      { file, line },
      'Write dates as 2011-03-11 05:46:24; for plain numbers, set `timeUnit` and `timeShift`.',
    );
  }
  const factor = unit === undefined ? 1 : requireUnit('time', unit, { file }, 'timeUnit');
  const seconds = rows.map((row) => factor * numberAt(table, row, column));
  return { seconds, columns: [column], basis: unit === undefined ? 'assumed' : 'stated' };
}
