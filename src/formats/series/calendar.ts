// Dates and clock times, as seconds since 1970 in UTC.
import { InputError, type Origin } from '../../errors.js';

export type DateOrder = 'day-first' | 'month-first';

const DATE = String.raw`(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})`;
const CLOCK = String.raw`(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([AP]M)?`;
const ZONE = String.raw`(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d):?(\d\d)?)?`;
const STAMP = new RegExp(`^${DATE}(?:[T ,]+${CLOCK}\\s*${ZONE})?$`, 'i');

export const isDate = (text = ''): boolean => STAMP.test(text);
export const isClock = (text = ''): boolean => new RegExp(`^${CLOCK}\\s*${ZONE}$`, 'i').test(text);

/** From year, month, day, hour, minute and second; undefined if there is no such moment. */
export function utcSeconds(parts: number[]): number | undefined {
  const [shortYear, month, day, hour = 0, minute = 0, second = 0] = parts;
  const year = shortYear >= 100 ? shortYear : shortYear + (shortYear < 69 ? 2000 : 1900);
  const date = new Date(Date.UTC(year, month - 1, day));
  const clock = 3600 * hour + 60 * minute + second;
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && minute < 60 && second < 61 && clock >= 0 && clock <= 86400
    ? date.getTime() / 1000 + clock
    : undefined;
}

/** A date with a four-digit year first is year, month, day, whatever `order` says. */
export function parseStamp(text: string, order?: DateOrder): number | undefined {
  const match = STAMP.exec(text.trim());
  if (!match || (match[1].length < 4 && !order)) return undefined;
  const [a, b, c, hour, minute, second] = match
    .slice(1, 7)
    .map((part = '0') => Number(part.replace(',', '.')));
  const [half, sign, zoneHours = 0, zoneMinutes = 0] = match.slice(7);
  const date = match[1].length === 4 ? [a, b, c] : order === 'day-first' ? [c, b, a] : [c, a, b];
  const hour24 = half ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const local = utcSeconds([...date, hour24, minute, second]);
  const offset = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return local === undefined ? undefined : local - offset;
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

export function parseOrigin(origin: string | Date, file: string): number {
  const seconds = typeof origin === 'string' ? parseStamp(origin) : origin.getTime() / 1000;
  if (seconds !== undefined && Number.isFinite(seconds)) return seconds;
  const remedy = 'Write it as 2011-03-11T05:46:24Z; with no zone it is UTC.';
  throw new InputError(`"${origin}" is not a date`, { file, key: 'origin' }, remedy);
}
