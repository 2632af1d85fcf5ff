// Dates written as one number: a spreadsheet's serial days, or seconds since 1970.
import type { Label } from '../text/header.js';
import { parseOrigin } from './calendar.js';
import type { SeriesOptions } from './layout.js';

const DAY = 86400;
/** The serial number of 1970-01-01 in each of a spreadsheet's two systems. */
const SERIAL_1970 = { serial: 25569, 'serial-1904': 24107 };
/** Serial numbers from 1927 to 2118. */
const [FIRST_SERIAL, LAST_SERIAL] = [10000, 80000];
/** Numbers that fall within this many days of the origin, when read as dates, are dates. */
const NEAR_ORIGIN = 31;

export type SerialSystem = keyof typeof SERIAL_1970;

export const isSerialSystem = (unit = ''): unit is SerialSystem => Object.hasOwn(SERIAL_1970, unit);

export const mayBeSerials = (numbers: number[]): boolean =>
  numbers.every((number) => !(number < FIRST_SERIAL || number > LAST_SERIAL));

/** Clock readings. Days are stored to a few decimals, whose rounding is undone. */
export function fromDays(days: number[]): number[] {
  const isCoarse = days.every((day) => !(Math.abs(day * 1e7 - Math.round(day * 1e7)) > 1e-3));
  const ticks = isCoarse ? 1 : 1000;
  return days.map((day) => Math.round(day * DAY * ticks) / ticks);
}

export const fromSerials = (serials: number[], system: SerialSystem): number[] =>
  fromDays(serials).map((seconds) => seconds - DAY * SERIAL_1970[system]);

/** How a column of numbers with no unit of its own counts dates, if its name or `origin` shows it. */
export function dateCount(
  file: string,
  numbers: number[],
  label: Label | undefined,
  { origin, timeShift }: SeriesOptions,
): SerialSystem | 'unix' | undefined {
  const start = origin === undefined ? NaN : parseOrigin(origin, file).seconds;
  const isNear = (readings: number[]): boolean =>
    readings.some((reading) => Math.abs(reading - start) < NEAR_ORIGIN * DAY);
  const isNamed = label?.name.startsWith('date');
  // A shift shows that the user has already placed these numbers in time.
  if (timeShift && !isNamed) return undefined;
  if (numbers[0] > 1e8 && isNear(numbers)) return 'unix';
  if (!mayBeSerials(numbers)) return undefined;
  if (isNamed) return isNear(fromSerials(numbers, 'serial-1904')) ? 'serial-1904' : 'serial';
  // A long record in seconds passes through the same numbers.
  const isBrief = Math.abs(numbers[numbers.length - 1] - numbers[0]) < 366;
  return isBrief && isNear(fromSerials(numbers, 'serial')) ? 'serial' : undefined;
}
