// Dates and clock times, as seconds since 1970.
import { InputError, type Origin } from '../../errors.js';
import { fullYear, withNumericMonth } from './month-names.js';
import { momentsAt, zoneNamed } from './zones.js';

export type DateOrder = 'day-first' | 'month-first';

/** What a calendar and a clock read, as if in UTC, and the zone that the text names. */
export interface Stamp {
  reading: number;
  zone?: string;
}

const DATE = String.raw`(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})`;
const CLOCK = String.raw`(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([AP]M\b)?`;
const ZONE = String.raw`((?:Z|UTC|GMT)?\s*[+-]\d\d?(?::?\d\d)?|[A-Z][\w/]*)?`;
const STAMP = new RegExp(`^${DATE}(?:[T ,_]+${CLOCK}\\s*${ZONE})?$`, 'i');
const CLOCK_ALONE = new RegExp(`^${CLOCK}\\s*${ZONE}$`, 'i');
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:T?(\d\d)(\d\d)?(\d\d)?(Z)?)?$/;

export const isDate = (text = ''): boolean => STAMP.test(text);
export const isClock = (text = ''): boolean => CLOCK_ALONE.test(text);

/** From year, month, day, hour, minute and second; undefined if there is no such moment. */
export function utcSeconds(parts: number[]): number | undefined {
  const [year, month, day, hour = 0, minute = 0, second = 0] = parts;
  const date = new Date(Date.UTC(fullYear(year), month - 1, day));
  const clock = 3600 * hour + 60 * minute + second;
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && minute < 60 && second < 61 && clock >= 0 && clock <= 86400
    ? date.getTime() / 1000 + clock
    : undefined;
}

/** 201103110546 as 2011-03-11 05:46:00. Other text is returned as it is. */
export function withSeparators(text: string): string {
  const [, year, month, day, hour, minute = '00', second = '00', zone = ''] =
    COMPACT.exec(text) ?? [];
  if (!year) return text;
  return `${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second}${zone}` : ''}`;
}

/** A date with a four-digit year first is year, month, day, whatever `order` says. */
export function parseStamp(text: string, order?: DateOrder): Stamp | undefined {
  const match = STAMP.exec(text.trim());
  if (!match || (match[1].length < 4 && !order)) return undefined;
  const [a, b, c, hour, minute, second] = match
    .slice(1, 7)
    .map((part = '0') => Number(part.replace(',', '.')));
  const [half, zone] = match.slice(7);
  const date = match[1].length === 4 ? [a, b, c] : order === 'day-first' ? [c, b, a] : [c, a, b];
  const hour24 = half ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const reading = utcSeconds([...date, hour24, minute, second]);
  return reading === undefined ? undefined : { reading, zone };
}

/** The order that the dates prove, by a day past the twelfth. None is needed if years come first. */
export function provenOrder(stamps: string[], origin: Origin): DateOrder | undefined {
  const yearLast = stamps.flatMap((stamp) => {
    const match = STAMP.exec(stamp);
    return match && match[1].length < 4 ? [match] : [];
  });
  if (yearLast.length === 0) return undefined;
  // With a two-digit year, 13/03/11 could also begin with the year.
  const proof = yearLast.filter((match) => match[3].length === 4);
  if (proof.some((match) => Number(match[1]) > 12)) return 'day-first';
  if (proof.some((match) => Number(match[2]) > 12)) return 'month-first';
  throw new InputError(
    `the date "${yearLast[0][0]}" may begin with the day or the month`,
    origin,
    'Set `dateOrder` to day-first or month-first.',
  );
}

/** A moment written alone, which is in UTC if it names no zone. */
export function parseMoment(text: string): { seconds: number; hasZone: boolean } | undefined {
  const stamp = parseStamp(withNumericMonth(text));
  const zone = stamp && zoneNamed(stamp.zone ?? 'UTC');
  const [seconds] = zone ? momentsAt(stamp.reading, zone) : [];
  return seconds === undefined ? undefined : { seconds, hasZone: stamp?.zone !== undefined };
}

export function parseOrigin(
  origin: string | Date,
  file: string,
): { seconds: number; hasZone: boolean } {
  const moment =
    typeof origin === 'string'
      ? parseMoment(origin)
      : { seconds: origin.getTime() / 1000, hasZone: true };
  if (moment && Number.isFinite(moment.seconds)) return moment;
  const remedy = 'Write it as 2011-03-11T05:46:24Z; with no zone it is UTC.';
  throw new InputError(`"${origin}" is not a date`, { file, key: 'origin' }, remedy);
}
