import type { Coordinates } from './types.js';

/** Longitude and latitude on datums within a metre or two of WGS 84. */
const GEOGRAPHIC_CODES = [4326, 4269, 4258, 4283, 7844, 4167, 4612, 6668, 6318, 4674, 4617];

/** Runs of EPSG codes for UTM zones on such datums, which proj4 does not list itself. */
const UTM_SERIES = [
  { datum: 'NAD83', code: 26901, zones: [1, 23], south: false },
  { datum: 'NAD83(2011)', code: 6330, zones: [1, 19], south: false },
  { datum: 'ETRS89', code: 25828, zones: [28, 37], south: false },
  { datum: 'JGD2000', code: 3097, zones: [51, 55], south: false },
  { datum: 'JGD2011', code: 6688, zones: [51, 55], south: false },
  { datum: 'GDA94', code: 28348, zones: [48, 58], south: true },
  { datum: 'GDA2020', code: 7846, zones: [46, 59], south: true },
  { datum: 'SIRGAS 2000', code: 31977, zones: [17, 25], south: true },
];

const NEW_ZEALAND_TM = 2193;

function epsgCode(crs: string): number {
  return Number(/^(?:epsg:)?(\d+)$/i.exec(crs.trim())?.[1]);
}

export function coordinatesOf(crs: string): Coordinates {
  const geographic =
    GEOGRAPHIC_CODES.includes(epsgCode(crs)) ||
    (/GEO[GD]CR?S|^WGS ?84$|\+proj=(longlat|latlong)/i.test(crs) && !/PROJCR?S/i.test(crs));
  return geographic ? 'geographic' : 'projected';
}

/** The form of a coordinate system that proj4 understands. */
export function definitionOf(crs: string): string {
  const code = epsgCode(crs);
  if (Number.isNaN(code)) return crs;
  if (code === NEW_ZEALAND_TM) {
    return '+proj=tmerc +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000 +ellps=GRS80';
  }
  for (const { code: first, zones, south } of UTM_SERIES) {
    const zone = zones[0] + code - first;
    if (zone >= zones[0] && zone <= zones[1]) {
      return `+proj=utm +zone=${zone}${south ? ' +south' : ''} +ellps=GRS80`;
    }
  }
  return `EPSG:${code}`;
}
