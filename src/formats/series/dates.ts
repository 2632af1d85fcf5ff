// The date and clock time of each row of a series, in whichever columns and form they stand.
import { InputError } from '../../errors.js';
import { parseNumber } from '../text/number.js';
import { numberAt, type Table } from '../text/table.js';
import { isUnit } from '../text/units.js';
import { isZoneName } from '../text/zone-names.js';
import {
  isClock,
  isDate,
  parseStamp,
  provenOrder,
  utcSeconds,
  withSeparators,
  type Stamp,
} from './calendar.js';
import {
  dateCount,
  fromDays,
  fromSerials,
  isSerialSystem,
  type SerialSystem,
} from './counted-dates.js';
import { clockSuffixes, type SeriesLayout, type SeriesOptions } from './layout.js';

/** Each row's date and time, undefined where it has none, and the columns that they come from. */
export interface Dates {
  stamps: (Stamp | undefined)[];
  columns: number[];
}

const stampAt = (reading: number | undefined): Stamp | undefined =>
  reading === undefined || Number.isNaN(reading) ? undefined : { reading };

/** Adds the time of day, where a spreadsheet has left it beside the date as a fraction of a day. */
function withDayFractions(table: Table, { labels }: SeriesLayout, dates: Dates): Dates {
  const column = dates.columns[0] + 1;
  const isMidnight = (stamp?: Stamp): boolean => !stamp || stamp.reading % 86400 === 0;
  const label = labels?.[column];
  if (!label?.name.startsWith('time') || isUnit(label.unit ?? '') || dates.columns.length > 1)
    return dates;
  const fractions = table.rows.map(
    ({ fields }) => parseNumber(fields[column] ?? '', table.dialect.decimal) ?? NaN,
  );
  if (!dates.stamps.every(isMidnight) || !fractions.every((part) => part >= 0 && part <= 1))
    return dates;
  const clocks = fromDays(fractions);
  const stamps = dates.stamps.map((stamp, k) => stamp && { reading: stamp.reading + clocks[k] });
  return { stamps, columns: [dates.columns[0], column] };
}

/** `dates` holds each row's date as text. A clock time and a zone may have columns of their own. */
function writtenDates(
  { file, rows }: Table,
  column: number,
  dates: string[],
  { labels, dateOrder }: SeriesLayout,
  options: SeriesOptions,
): Dates {
  const { fields, line } = rows[0];
  const clock = dates[0].includes(':') ? column : fields.findIndex((field) => isClock(field));
  const columns =
    clock < 0 ? [column] : [...new Set([column, clock]), ...clockSuffixes(fields, clock)];
  const zone = labels?.findIndex(({ name }) => /^(tz(cd)?|(time)?zone)$/.test(name)) ?? -1;
  if (clock >= 0 && !columns.includes(zone) && isZoneName(fields[zone] ?? '')) columns.push(zone);
  const texts = rows.map((row, k) =>
    [dates[k], ...columns.slice(1).map((at) => row.fields[at])].join(' '),
  );
  const order = options.dateOrder ?? dateOrder ?? provenOrder(texts, { file, line });
  return { stamps: texts.map((text) => parseStamp(text, order)), columns };
}

function serialDates(
  table: Table,
  column: number,
  system: SerialSystem,
  layout: SeriesLayout,
  options: SeriesOptions,
): Dates {
  const readings = fromSerials(
    table.rows.map((row) => numberAt(table, row, column)),
    system,
  );
  if (!table.rows[0].fields.some((field) => isClock(field)))
    return { stamps: readings.map(stampAt), columns: [column] };
  const days = readings.map((reading) => new Date(1000 * reading).toJSON()?.slice(0, 10) ?? '');
  return writtenDates(table, column, days, layout, options);
}

function columnDates(
  table: Table,
  column: number,
  layout: SeriesLayout,
  options: SeriesOptions,
): Dates | undefined {
  const { file, rows } = table;
  const label = layout.labels?.[column];
  const cells = rows.map(({ fields }) => fields[column] ?? '');
  if (isDate(cells[0])) return writtenDates(table, column, cells, layout, options);
  if (isSerialSystem(options.timeUnit))
    return serialDates(table, column, options.timeUnit, layout, options);
  if (
    options.timeUnit !== undefined ||
    isUnit(label?.unit ?? '') ||
    / since /i.test(label?.unit ?? '')
  )
    return undefined;
  const isNamed = label?.name.startsWith('date');
  const isCompact = (cell: string): boolean => parseStamp(withSeparators(cell)) !== undefined;
  if ((isNamed || cells[0].length >= 12) && cells.every(isCompact)) {
    return writtenDates(table, column, cells.map(withSeparators), layout, options);
  }
  const numbers = rows.map((row) => numberAt(table, row, column));
  const count = dateCount(file, numbers, label, options);
  if (count === 'unix')
    return { stamps: numbers.map((reading) => ({ reading, zone: 'UTC' })), columns: [column] };
  if (count) return serialDates(table, column, count, layout, options);
  if (!isNamed) return undefined;
  throw new InputError(
    `"${cells[0]}" in the column "${label?.text}" is not a date`,
    { file, line: rows[0].line },
    'Write dates as 2011-03-11 05:46:24; for plain numbers, set `timeUnit` and `timeShift`.',
  );
}

/** The dates that begin in a column, or undefined if it counts time from some start. */
export function datesIn(
  table: Table,
  column: number,
  layout: SeriesLayout,
  options: SeriesOptions,
): Dates | undefined {
  const dates = columnDates(table, column, layout, options);
  return dates && withDayFractions(table, layout, dates);
}

/** From columns of year, month, day, hour and so on. */
export function datesInParts(table: Table, columns: number[]): Dates {
  const stamps = table.rows.map((row) =>
    stampAt(utcSeconds(columns.map((column) => numberAt(table, row, column)))),
  );
  return { stamps, columns };
}
