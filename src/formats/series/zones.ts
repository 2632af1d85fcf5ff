// Time zones: from what a clock read to the moment that it was.
import { InputError, type Origin } from '../../errors.js';
import { fixedOffset } from '../text/zone-names.js';

/** Seconds ahead of UTC at a moment, which is given in seconds since 1970. */
export type Zone = (moment: number) => number;

const DAY = 86400;
/** Clocks change on a quarter of an hour. */
const QUARTER_HOUR = 900;

function regionalZone(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  const known = new Map<number, number>();
  return (moment) => {
    const quarter = Math.floor(moment / QUARTER_HOUR);
    let offset = known.get(quarter);
    if (offset === undefined) {
      const text = format.format(1000 * QUARTER_HOUR * quarter);
      const [, sign, hours = 0, minutes = 0, seconds = 0] =
        /GMT(?:(.)(\d+):(\d+)(?::(\d+))?)?/.exec(text) ?? [];
      offset = (sign === '+' ? 1 : -1) * (3600 * +hours + 60 * +minutes + +seconds) + 0;
      known.set(quarter, offset);
    }
    return offset;
  };
}

/** Undefined if the name is unknown, or has several meanings. */
export function zoneNamed(name: string): Zone | undefined {
  const offset = fixedOffset(name);
  if (offset !== undefined) return () => offset;
  // Intl would settle an abbreviation such as IST by a guess.
  if (/^[a-z]{1,4}$/i.test(name)) return undefined;
  try {
    return regionalZone(name);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export const ZONE_EXAMPLES =
  'a region such as America/Los_Angeles, which has its daylight saving, or an offset such as UTC+9';

export function requireZone(name: string, origin: Origin): Zone {
  const zone = zoneNamed(name.trim());
  if (zone) return zone;
  throw new InputError(`"${name}" does not name one time zone`, origin, `Give ${ZONE_EXAMPLES}.`);
}

/** The zone without its daylight saving. */
export function standardTimeOf(zone: Zone): Zone {
  return (moment) => {
    const year = new Date(1000 * moment).getUTCFullYear();
    return Math.min(...[0, 6].map((month) => zone(Date.UTC(year, month) / 1000)));
  };
}

/** The moments at which a clock read this, earliest first: none or two when clocks change. */
export function momentsAt(reading: number, zone: Zone): number[] {
  const offsets = new Set([zone(reading - DAY), zone(reading + DAY)]);
  return [...offsets]
    .filter((offset) => zone(reading - offset) === offset)
    .map((offset) => reading - offset);
}

/** One moment for each row. In the hour that comes twice, the rows' order tells which is meant. */
export function inRowOrder(candidates: number[][]): number[] {
  const falls = candidates.filter(([moment], k) => moment < candidates[k - 1]?.[0]).length;
  const isBackwards = 2 * falls >= candidates.length;
  let last = -Infinity;
  const moments = (isBackwards ? candidates.toReversed() : candidates).map(
    (both) => (last = both.find((moment) => moment > last) ?? both[both.length - 1]),
  );
  return isBackwards ? moments.reverse() : moments;
}
