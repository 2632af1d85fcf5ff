// Values that stand for "no value", and the gaps that they leave.
import type { Series } from '../../grids/grid.js';
import { numberAt, type Row, type Table } from '../text/table.js';

/** NDBC writes MM. */
const GAP_TEXT = /^(mm?|miss(ing)?|n\.?d\.?|no ?data|gap|[*?/]+|\.)$/i;
const NINES = /^-?9{2,}(\.9*)?$/;
/** The ends of 16-bit integers. */
const SHORT_LIMITS = [32767, -32767, -32768];
/** NetCDF's and other programs' fill values are beyond this. */
const HUGE = 1e19;
/** No wave is this high, in metres. */
const IMPOSSIBLE_JUMP = 90;
/** A gap of more than this many usual steps is too long to bridge unremarked. */
const LONG_GAP = 10;

const mayMarkGap = (value: number): boolean =>
  NINES.test(String(value)) || SHORT_LIMITS.includes(value) || Math.abs(value) > HUGE;

/** A cell's number, or NaN if it is empty or holds a word for "missing". */
export function valueAt(table: Table, row: Row, column: number): number {
  return GAP_TEXT.test(row.fields[column] ?? '') ? NaN : numberAt(table, row, column);
}

/**
 * Finds numbers such as -9999 that lie far outside the rest of a column, whose unit is `factor` metres.
 * They are `certain` if no sea could jump so far, and otherwise `doubtful`.
 */
export function findMarkers(
  values: number[],
  factor: number,
): { certain: number[]; doubtful: number[] } {
  const suspects = new Set<number>();
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (mayMarkGap(value)) suspects.add(value);
    else if (!Number.isNaN(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  const range = Math.max(0, high - low);
  const jump = (value: number): number => Math.max(low - value, value - high);
  const outlying = [...suspects].filter((value) => jump(value) > range / 2);
  const isCertain = (value: number): boolean =>
    low <= high &&
    Math.abs(value) > 99 &&
    (factor * jump(value) > IMPOSSIBLE_JUMP
      ? jump(value) > 3 * range
      : value <= -9999 && jump(value) > range);
  return {
    certain: outlying.filter(isCertain),
    doubtful: outlying.filter((value) => !isCertain(value)),
  };
}

/** Warns of the longest stretch of the series within which rows had no value. */
export function longGap({ times }: Series, missingTimes: number[]): string[] {
  const steps = times.slice(1).map((time, k) => time - times[k]);
  const usual = steps.toSorted()[(steps.length - 1) >> 1];
  const missing = Float64Array.from(missingTimes).sort();
  let longest: number | undefined;
  for (let k = 0, next = 0; k < steps.length; k++) {
    const first = next;
    while (missing[next] < times[k + 1]) next++;
    const count = missing.subarray(first, next).filter((time) => time > times[k]).length;
    const isLong = count >= LONG_GAP && steps[k] > LONG_GAP * usual;
    if (isLong && steps[k] > (longest === undefined ? 0 : steps[longest])) longest = k;
  }
  if (longest === undefined) return [];
  const [from, to] = [longest, longest + 1].map((k) => Number(times[k].toPrecision(7)));
  return [`has no values from ${from} to ${to} s; a straight line bridges the gap`];
}
