// The kinds of series file, and what each says of its columns.
import { splitFields, type DialectOptions } from '../text/dialect.js';
import { findHeader, parseLabel, type ColumnChoice, type Label } from '../text/header.js';
import { widthOf, type Table } from '../text/table.js';
import { isUnit, unitFactor } from '../text/units.js';
import { isZoneName } from '../text/zone-names.js';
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
  /** Of dates that name none themselves: a region, an abbreviation or an offset. */
  timeZone?: string;
  dateOrder?: DateOrder;
  /** A number that stands for "no value". */
  missing?: number;
}

export interface SeriesLayout {
  format: 'table' | 'ndbc' | 'noaa-tides' | 'geoclaw-gauge';
  labels?: Label[];
  /** Columns of year, month, day, hour and so on, if the date is spread over them. */
  dateParts?: number[];
  /** The usual column of values, then those that fill its gaps. */
  values?: number[];
  dateOrder?: DateOrder;
  /** The number that marks a gap in each column. */
  missing?: number[];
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

/** The columns after a clock time that hold AM or PM and its zone. */
export function clockSuffixes(fields: string[], clock: number): number[] {
  const half = /^[AP]M$/i.test(fields[clock + 1] ?? '') ? [clock + 1] : [];
  const next = clock + 1 + half.length;
  const isOffset = /^[+-][01]\d(00|30|45)$/.test(fields[next] ?? '') && next < fields.length - 1;
  return isOffset || isZoneName(fields[next] ?? '') ? [...half, next] : half;
}

/** A date, a clock time, AM or PM, and a zone may stand in several fields under one label. */
function labelsOf(table: Table): Label[] | undefined {
  const { fields } = table.rows[0];
  const clock = fields.findIndex((field, k) => isClock(field) && isDate(fields[k - 1]));
  const extra = clock < 0 ? 0 : 1 + clockSuffixes(fields, clock).length;
  const labels = findHeader(table, extra);
  if (!labels) return undefined;
  const lacking = widthOf(table) - labels.length;
  if (lacking > 0) {
    const added = Array.from({ length: lacking }, () => parseLabel('clock'));
    return labels.toSpliced(clock + extra - lacking, 0, ...added);
  }
  // Two words above two columns may be a title, whose brackets hold no unit.
  if (labels.length > 2 || labels.some(({ name }) => TIME_NAME.test(name))) return labels;
  return labels.map((label) => (isUnit(label.unit ?? '') ? label : { ...label, unit: undefined }));
}

/** NDBC fills a column with as many nines as make an impossible value of it. */
function ndbcMarker({ name }: Label): number {
  if (/^(height|pres|bar)$/.test(name)) return 9999;
  if (/^(wdir|wd|mwd|gdr|atmp|wtmp|dewp)$/.test(name)) return 999;
  return /^(tide|wvht|wspd|gst|dpd|apd|vis|tg\d+)$/.test(name) ? 99 : 9999;
}

/** The second line of NDBC's header holds units, some of them its own. Older files have none. */
function ndbcLayout(table: Table): SeriesLayout | undefined {
  const { preamble, dialect } = table;
  const at = preamble.findIndex(({ text }) => /^\W*y{2,4}\W+mm\W+dd\W+hh/i.test(text));
  const names = at < 0 ? undefined : labelsOf({ ...table, preamble: [preamble[at]] });
  const dateParts = names && datePartsOf(names);
  if (!dateParts) return undefined;
  const units = splitFields(
    preamble[at + 1]?.text.replace(/^\W+(?=\w)/, '') ?? '',
    dialect.delimiter,
  );
  const labels = names.map((label, k) => {
    const isConverted = unitFactor('length', units[k] ?? '') ?? unitFactor('speed', units[k] ?? '');
    const usual = /^(tide|tg\d+)$/.test(label.name) ? 'ft' : undefined;
    return { ...label, unit: label.unit ?? (isConverted ? units[k] : usual) };
  });
  return { format: 'ndbc', labels, dateParts, missing: labels.map(ndbcMarker) };
}

function noaaTidesLayout(table: Table, labels: Label[]): SeriesLayout | undefined {
  const names = labels.map(({ name }) => name);
  const isNoaa = names.some((name) => /^(1min|6min|verified|preliminary|sigma)$/.test(name));
  if (!isNoaa || !names.some((name) => name.startsWith('date'))) return undefined;
  const filled = ['1min', '6min', 'verified', 'preliminary', 'waterlevel']
    .map((name) => names.indexOf(name))
    .filter((column) => table.rows.some(({ fields }) => /\d/.test(fields[column] ?? '')));
  if (filled.length === 0) return undefined;
  // Verification lags behind the record, so the latest rows have only preliminary values.
  const count = names[filled[0]] === 'verified' && names[filled[1]] === 'preliminary' ? 2 : 1;
  const american = names.includes('1min') && table.rows[0].text.includes('/');
  const dateOrder = american ? 'month-first' : undefined;
  return { format: 'noaa-tides', labels, values: filled.slice(0, count), dateOrder };
}

export function seriesLayout(table: Table): SeriesLayout {
  const gauge = gaugeLabels(table);
  if (gauge) return { format: 'geoclaw-gauge', labels: gauge, values: [gauge.length - 1] };
  const labels = labelsOf(table);
  const dateParts = labels && datePartsOf(labels);
  return (
    ndbcLayout(table) ??
    noaaTidesLayout(table, labels ?? []) ?? { format: 'table', labels, dateParts }
  );
}
