// Reads a time series, recognising its format by content.
import { InputError } from '../../errors.js';
import type { Series } from '../../grids/grid.js';
import { findColumn, listColumns } from '../text/header.js';
import { numberAt, readTable, requireEvenRows, widthOf, type Table } from '../text/table.js';
import { requireUnit, unitFactor } from '../text/units.js';
import { refuseUnsaid, type OnUnsaid } from '../unsaid.js';
import { parseOrigin } from './calendar.js';
import { seriesLayout, type SeriesLayout, type SeriesOptions } from './layout.js';
import { readTimes, type Times } from './times.js';

export type { SeriesOptions };

export interface SeriesFile extends Series {
  format: SeriesLayout['format'];
  warnings: string[];
}

const SURFACE_NAME = /^(eta|height|level|(water|sea)(level|surface)|elevation|surface|wl)$/;
/** A record this short in bare numbers may well be in minutes, hours or days. */
const SHORT_RECORD = 1000;

function valueColumn(table: Table, layout: SeriesLayout, times: Times, onUnsaid: OnUnsaid): number {
  const { labels } = layout;
  if (layout.value !== undefined) return layout.value;
  const filled = Array.from({ length: widthOf(table) }, (_, column) => column).filter(
    (column) =>
      !times.columns.includes(column) &&
      table.rows.some(({ fields }) => /^\W*\d/.test(fields[column] ?? '')),
  );
  const named = filled.filter((column) => SURFACE_NAME.test(labels?.[column]?.name ?? ''));
  const eta = named.find((column) => labels?.[column].name === 'eta');
  if (eta !== undefined || named.length === 1) return eta ?? named[0];
  if (filled.length === 0) throw tooFewValues(table.file);
  if (filled.length > 1) {
    const error = new InputError(
      `does not say which of its ${filled.length} columns of values to use`,
      { file: table.file },
      `Set \`valueColumn\` to a name or a number; the columns are ${listColumns(table, labels)}.`,
    );
    onUnsaid(error, `column ${filled[0] + 1}`);
  }
  return filled[0];
}

function valueFactor(file: string, unit: string | undefined): number {
  if (unit === undefined) return 1;
  // "m MLLW" or "m, detided" still begins with the unit.
  const factor = unitFactor('speed', unit) ?? unitFactor('length', unit.split(/[\s,]/)[0]);
  return factor ?? requireUnit('length', unit, { file }, 'valueUnit');
}

function startOf(file: string, times: Times, options: SeriesOptions, onUnsaid: OnUnsaid): number {
  if (times.basis !== 'calendar') return 0;
  if (options.origin !== undefined) return parseOrigin(options.origin, file);
  const first = times.seconds.reduce((least, time) => Math.min(least, time));
  const error = new InputError(
    'holds dates, and does not say which moment is t = 0',
    { file },
    'Set `origin` to the time of the earthquake, as in 2011-03-11T05:46:24Z.',
  );
  onUnsaid(error, `its first record, ${new Date(1000 * first).toISOString()}`);
  return first;
}

function tooFewValues(file: string): InputError {
  const remedy = 'A series needs at least two rows, each with a time and a value.';
  return new InputError('holds no series of times and values', { file }, remedy);
}

/** Sorts by time, drops gaps, and averages the values that share a time. */
function tidy(times: number[], values: number[]): Series {
  const order = [...times.keys()]
    .filter((k) => !Number.isNaN(times[k] + values[k]))
    .sort((a, b) => times[a] - times[b] || values[a] - values[b]);
  const kept = { times: [] as number[], values: [] as number[] };
  let repeats = 0;
  for (const k of order) {
    const last = kept.times.length - 1;
    if (times[k] === kept.times[last]) {
      kept.values[last] += (values[k] - kept.values[last]) / ++repeats;
    } else {
      kept.times.push(times[k]);
      kept.values.push(values[k]);
      repeats = 1;
    }
  }
  return { times: Float64Array.from(kept.times), values: Float64Array.from(kept.values) };
}

function doubts({ times, values }: Series, { basis, seconds }: Times): string[] {
  const warnings: string[] = [];
  const [start, end] = [times[0], times[times.length - 1]];
  if (basis === 'assumed' && end - start < SHORT_RECORD) {
    warnings.push(`its times, ${start} to ${end}, have no unit; took seconds (see \`timeUnit\`)`);
  }
  if (2 * new Set(seconds).size <= seconds.length) {
    warnings.push('most rows repeat a time, and were averaged (see `timeColumn`)');
  }
  const marker = values.find((value) => /^-?9{3,}(\.9*)?$/.test(String(value)));
  if (marker !== undefined) warnings.push(`holds ${marker}; if that marks a gap, set \`missing\``);
  return warnings;
}

export async function readSeries(
  file: string,
  options: SeriesOptions = {},
  onUnsaid = refuseUnsaid,
): Promise<SeriesFile> {
  const table = await readTable(file, options);
  if (table.rows.length === 0) throw tooFewValues(file);
  requireEvenRows(table);
  const layout = seriesLayout(table);
  const times = readTimes(table, layout, options);
  const column =
    options.valueColumn === undefined
      ? valueColumn(table, layout, times, onUnsaid)
      : findColumn(table, layout.labels, options.valueColumn, 'valueColumn');
  const factor = valueFactor(file, options.valueUnit ?? layout.labels?.[column]?.unit);
  const missing = options.missing ?? layout.missing;
  const start = startOf(file, times, options, onUnsaid);
  const series = tidy(
    times.seconds.map((time) => time - start + (options.timeShift ?? 0)),
    table.rows.map((row) => {
      const value = numberAt(table, row, column);
      return value === missing ? NaN : factor * value;
    }),
  );
  if (series.times.length < 2) throw tooFewValues(file);
  const warnings = doubts(series, times).map((warning) => `${file}: ${warning}`);
  return { ...series, format: layout.format, warnings };
}
