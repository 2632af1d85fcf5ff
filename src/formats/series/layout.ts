// The kinds of series file, and what each says of its columns.
import type { DialectOptions } from '../text/dialect.js';
import { findHeader, parseLabel, type ColumnChoice, type Label } from '../text/header.js';
import { widthOf, type Table } from '../text/table.js';
import { isUnit } from '../text/units.js';
import { isClock, isDate, type DateOrder } from './calendar.js';

export interface SeriesOptions extends DialectOptions {
  timeColumn?: ColumnChoice;
  valueColumn?: ColumnChoice;
  timeUnit?: string;
  valueUnit?: string;
  /** Seconds added to every time. */
  timeShift?: number;
  /** The moment that is t = 0, for a file with dates. */
  origin?: string | Date;
  dateOrder?: DateOrder;
  /** A number that stands for "no value". */
  missing?: number;
}

export interface SeriesLayout {
  format: 'table' | 'ndbc' | 'noaa-tides' | 'geoclaw-gauge';
  labels?: Label[];
  /** Columns of year, month, day, hour and so on, if the date is spread over them. */
  dateParts?: number[];
  /** The usual column of values. */
  value?: number;
  dateOrder?: DateOrder;
  missing?: number;
}

export const TIME_NAME = /^(t|sec|seconds?|minutes?|hours?|days?)$|^(time|date|elapsed)/;

const DATE_PARTS = [
  /^(yy|yyyy|yr|year)$/,
  /^(mm|mo|month)$/,
  /^(dd|dy|day)$/,
  /^(hh|hr|hour)$/,
  /^(mm|mn|min|minute)$/,
  /^(ss|s|sec|second)$/,
];

function datePartsOf(labels: Label[]): number[] | undefined {
  const start = labels.findIndex(({ name }) => DATE_PARTS[0].test(name));
  const end = DATE_PARTS.findIndex((pattern, k) => !pattern.test(labels[start + k]?.name ?? ''));
  const count = end < 0 ? DATE_PARTS.length : end;
  return start >= 0 && count >= 4 ? Array.from({ length: count }, (_, k) => start + k) : undefined;
}

/** GeoClaw's header reads "level, time, q[1 2 3], eta, aux[]". */
function gaugeLabels(table: Table): Label[] | undefined {
  const header = table.preamble.map(({ text }) => text).join('\n');
  if (!/gauge_id/i.test(header)) return undefined;
  const fields = /q\[([^\]]*)\]/i.exec(header)?.[1].match(/\d+/g) ?? ['1', '2', '3'];
  const names = fields.map((field) => ['h', 'hu', 'hv'][Number(field) - 1] ?? `q${field}`);
  return ['amr level', 'time(s)', ...names, 'eta'].map(parseLabel);
}

/** A date and a clock time in two fields may stand under one label. */
function labelsOf(table: Table): Label[] | undefined {
  const { fields } = table.rows[0];
  const clock = fields.findIndex((field, k) => isClock(field) && isDate(fields[k - 1]));
  const labels = findHeader(table, clock < 0 ? 0 : 1);
  if (!labels) return undefined;
  if (labels.length < widthOf(table)) return labels.toSpliced(clock, 0, parseLabel('clock'));
  // Two words above two columns may be a title, whose brackets hold no unit.
  if (labels.length > 2 || labels.some(({ name }) => TIME_NAME.test(name))) return labels;
  return labels.map((label) => (isUnit(label.unit ?? '') ? label : { ...label, unit: undefined }));
}

export function seriesLayout(table: Table): SeriesLayout {
  const gauge = gaugeLabels(table);
  if (gauge) return { format: 'geoclaw-gauge', labels: gauge, value: gauge.length - 1 };
  // NDBC's second line of header holds units, some of them its own.
  const ndbc = table.preamble.findIndex(({ text }) => /^\W*y{2,4}\W+mm\W+dd\W+hh/i.test(text));
  const labels = labelsOf(ndbc < 0 ? table : { ...table, preamble: [table.preamble[ndbc]] });
  const dateParts = labels && datePartsOf(labels);
  if (ndbc >= 0 && dateParts) return { format: 'ndbc', labels, dateParts, missing: 9999 };
  const names = labels?.map(({ name }) => name) ?? [];
  if (names.some((name) => name.startsWith('date'))) {
    const filled = (column: number): boolean =>
      table.rows.some(({ fields }) => /\d/.test(fields[column] ?? ''));
    const value = ['1min', '6min', 'verified', 'preliminary', 'waterlevel']
      .map((name) => names.indexOf(name))
      .find((column) => column >= 0 && filled(column));
    if (value !== undefined && names.some((name) => /^(1min|6min|verified|sigma)$/.test(name))) {
      const american = names.includes('1min') && table.rows[0].text.includes('/');
      return {
        format: 'noaa-tides',
        labels,
        value,
        dateOrder: american ? 'month-first' : undefined,
      };
    }
  }
  return { format: 'table', labels, dateParts };
}
