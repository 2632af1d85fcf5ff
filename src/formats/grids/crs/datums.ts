/** How a datum that is only named is shifted to WGS 84. */
import { projectionOf } from './projection.js';
import type { Projection } from './projection.js';
import { datumCodeOf } from './registry.js';
import { NEGLIGIBLE_SHIFT } from './types.js';
import type { Datum } from './types.js';

/**
 * Datums for which GDAL has shifts that proj4 lacks, mostly one for each region. By EPSG code: the
 * most, in metres, by which the two then differ. For the others it is under 15 m.
 */
const REGIONAL: Record<number, number> = {
  3906: 1600, 4120: 200, 4127: 50, 4131: 20, 4144: 70, 4154: 30, 4159: 20, 4160: 30, 4162: 420,
  4197: 150, 4198: 120, 4208: 20, 4209: 50, 4214: 20, 4227: 30, 4230: 30, 4240: 190, 4248: 100,
  4253: 20, 4267: 60, 4270: 100, 4282: 40, 4284: 50, 4618: 30, 4630: 150, 4676: 20, 4677: 20,
  4705: 120, 4727: 1100, 4741: 310, 4751: 200, 4805: 300, 4806: 90, 4815: 220, 4818: 150,
  4901: 140, 5132: 330, 6990: 80, 8428: 340,
}; // prettier-ignore

/** The shift that proj4 has under the name of Belge 1972 is 188 m from the one under its code. */
const MISNAMED = 4313;

/** Datums from before satellites typically lie this many metres from WGS 84. */
const UNKNOWN_SHIFT = 500;

const UNNAMED = /^(d_|gcs_)?(unknown|unnamed|undefined|not[ _]specified|user[ _-]?defined|$)/i;
const WGS84_NAMES = /^(d_|gcs_)?(wgs|world[ _]geodetic[ _]system)[ _]?(19)?84/i;

export interface Shift {
  /** Empty if the file names no datum. */
  name: string;
  /** How far it may be from the truth, in metres. */
  uncertainty: number;
  /** Whether GDAL is likely to do much better. */
  isAvoidable: boolean;
}

/** Gives the projection its datum's shift. Nothing is returned where that is beyond doubt. */
export function applyDatum(projection: Projection, datum: Datum | undefined): Shift | undefined {
  const { a, b } = projection;
  const isGeocentric = a === b || Math.hypot(a - 6378137, b - 6356752.3) < 1.5;
  const names = datum?.names.filter((name) => !UNNAMED.test(name)) ?? [];
  if (names.length === 0) {
    const isSettled = isGeocentric || projection.datum.datum_params;
    return isSettled ? undefined : { name: '', uncertainty: UNKNOWN_SHIFT, isAvoidable: false };
  }
  if (a === b || WGS84_NAMES.test(names[0])) return undefined;
  const code = datum?.code ?? datumCodeOf(names);
  const wasFound = Boolean(projection.datum.datum_params) && code !== MISNAMED;
  if (!wasFound) {
    const figure = `+proj=longlat +a=${a} +b=${b}`;
    const listed = projectionOf(`${figure} +datum=EPSG_${code}`).datum;
    const size = Math.hypot(...(listed.datum_params?.slice(0, 3) ?? []));
    projection.datum =
      isGeocentric && size < NEGLIGIBLE_SHIFT ? projectionOf(figure).datum : listed;
  }
  const isKnown = isGeocentric || projection.datum.datum_params;
  const uncertainty = REGIONAL[code ?? 0] ?? (isKnown ? 0 : UNKNOWN_SHIFT);
  const isAvoidable = !wasFound && (!code || code in REGIONAL);
  return uncertainty ? { name: names[0].replace(/^D_/, ''), uncertainty, isAvoidable } : undefined;
}
