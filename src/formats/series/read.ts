// Reads a time series, recognising its format by content.
import { InputError } from '../../errors.js';
import type { Series } from '../../grids/grid.js';
import { readLines } from '../text/lines.js';
import { parseTable, requireEvenRows } from '../text/table.js';
import { refuseUnsaid, type OnUnsaid } from '../unsaid.js';
import { parseOrigin } from './calendar.js';
import { mayBeSerials } from './counted-dates.js';
import { longGap } from './gaps.js';
import { seriesLayout, type SeriesLayout, type SeriesOptions } from './layout.js';
import { withNumericMonths } from './month-names.js';
import { readTimes, type Times } from './times.js';
import { readValues, tooFewValues } from './values.js';

export type { SeriesOptions };

export interface SeriesFile extends Series {
  format: SeriesLayout['format'];
  warnings: string[];
}

/** A record this short in bare numbers may well be in minutes, hours or days. */
const SHORT_RECORD = 1000;
/** Seconds. A dated record that comes no nearer to its origin is probably misdated. */
const FAR_FROM_ORIGIN = 20 * 86400;

function startOf(file: string, times: Times, options: SeriesOptions, onUnsaid: OnUnsaid): number {
  if (times.basis !== 'calendar') return 0;
  if (options.origin !== undefined) return parseOrigin(options.origin, file).seconds;
  const first = times.seconds.reduce((least, time) => (time < least ? time : least), Infinity);
  const error = new InputError(
    'holds dates, and does not say which moment is t = 0',
    { file },
    'Set `origin` to the time of the earthquake, as in 2011-03-11T05:46:24Z.',
  );
  onUnsaid(error, `its first record, ${new Date(1000 * first).toISOString()}`);
  return first;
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

function doubts({ times }: Series, { basis, seconds }: Times): string[] {
  const warnings: string[] = [];
  const [start, end] = [times[0], times[times.length - 1]];
  if (basis === 'assumed' && end - start < SHORT_RECORD) {
    const hint = mayBeSerials(seconds)
      ? "for a spreadsheet's dates, set `timeUnit: serial`"
      : 'see `timeUnit`';
    warnings.push(`its times, ${start} to ${end}, have no unit; took seconds (${hint})`);
  }
  const distance = Math.max(start, -end);
  if (basis === 'calendar' && distance > FAR_FROM_ORIGIN) {
    const days = `${Math.round(distance / 86400)} days ${start > 0 ? 'after' : 'before'}`;
    warnings.push(`its nearest date is ${days} \`origin\`; check that, and \`dateOrder\``);
  }
  if (2 * new Set(seconds).size <= seconds.length) {
    warnings.push('most rows repeat a time, and were averaged (see `timeColumn`)');
  }
  return warnings;
}

export async function readSeries(
  file: string,
  options: SeriesOptions = {},
  onUnsaid = refuseUnsaid,
): Promise<SeriesFile> {
  const table = parseTable(file, withNumericMonths(await readLines(file)), options);
  if (table.rows.length === 0) throw tooFewValues(file);
  requireEvenRows(table);
  const layout = seriesLayout(table);
  const times = readTimes(table, layout, options, onUnsaid);
  const warnings = [...times.warnings];
  const values = readValues(table, layout, times.columns, options, onUnsaid, warnings);
  const start = startOf(file, times, options, onUnsaid);
  const seconds = times.seconds.map((time) => time - start + (options.timeShift ?? 0));
  const series = tidy(seconds, values);
  if (series.times.length < 2) throw tooFewValues(file);
  const missingTimes = seconds.filter((_, k) => Number.isNaN(values[k]));
  warnings.push(...doubts(series, times), ...longGap(series, missingTimes));
  return { ...series, format: layout.format, warnings: warnings.map((text) => `${file}: ${text}`) };
}
