// The time of each row of a series.
import { InputError } from '../../errors.js';
import { findColumn, listColumns } from '../text/header.js';
import { numberAt, widthOf, type Table } from '../text/table.js';
import { requireUnit } from '../text/units.js';
import type { OnUnsaid } from '../unsaid.js';
import { isDate, parseMoment, type Stamp } from './calendar.js';
import { datesIn, datesInParts, type Dates } from './dates.js';
import { TIME_NAME, type SeriesLayout, type SeriesOptions } from './layout.js';
import { momentsOf, statedZone } from './local-time.js';

export interface Times {
  /** One for each row; NaN where it has none. */
  seconds: number[];
  columns: number[];
  /** `calendar` counts from 1970; `assumed` means that nothing gave the unit. */
  basis: 'calendar' | 'stated' | 'assumed';
  warnings: string[];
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
  table: Table,
  { stamps, columns }: Dates,
  { labels }: SeriesLayout,
  options: SeriesOptions,
  onUnsaid: OnUnsaid,
): Times {
  const row = table.rows[stamps.indexOf(undefined)];
  if (row) {
    const text = columns.map((column) => row.fields[column]).join(' ');
    const remedy = 'Correct it or `dateOrder`, or start the line with # if it is a remark.';
    throw new InputError(
      `"${text}" is not a date and time`,
      { file: table.file, line: row.line },
      remedy,
    );
  }
  const warnings: string[] = [];
  const stated = statedZone(
    table,
    columns.map((column) => labels?.[column]),
  );
  const seconds = momentsOf(table, stamps as Stamp[], stated, options, onUnsaid, warnings);
  return { seconds, columns, basis: 'calendar', warnings };
}

function elapsedTimes(
  table: Table,
  column: number,
  { labels }: SeriesLayout,
  options: SeriesOptions,
): Times {
  const { file, rows } = table;
  const label = labels?.[column];
  const inName = /^(?:time)?(sec|seconds?|minutes?|hours?|days?)$/.exec(label?.name ?? '')?.[1];
  const [unit, since] = (options.timeUnit ?? label?.unit ?? inName)?.split(/ since /i) ?? [];
  const factor = unit === undefined ? 1 : requireUnit('time', unit, { file }, 'timeUnit');
  // With no origin, the date in "seconds since 2011-03-11 05:46:24" is t = 0.
  const epoch = since && options.origin !== undefined ? parseMoment(since) : undefined;
  const elapsed = rows.map((row) => factor * numberAt(table, row, column));
  return {
    seconds: epoch ? elapsed.map((time) => epoch.seconds + time) : elapsed,
    columns: [column],
    basis: epoch ? 'calendar' : unit === undefined ? 'assumed' : 'stated',
    warnings: options.timeZone === undefined ? [] : ['holds no dates, so `timeZone` has no effect'],
  };
}

export function readTimes(
  table: Table,
  layout: SeriesLayout,
  options: SeriesOptions,
  onUnsaid: OnUnsaid,
): Times {
  const { dateParts } = layout;
  if (dateParts && options.timeColumn === undefined) {
    return calendarTimes(table, datesInParts(table, dateParts), layout, options, onUnsaid);
  }
  const column = timeColumn(table, layout, options);
  const dates = datesIn(table, column, layout, options);
  if (!dates) return elapsedTimes(table, column, layout, options);
  return calendarTimes(table, dates, layout, options, onUnsaid);
}
