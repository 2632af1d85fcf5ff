/** A coordinate system from an EPSG code, a PROJ string or WKT. */
import { metresIn } from '../units.js';
import { registryEntry } from './registry.js';
import { areaOf, METRES_PER_DEGREE } from './types.js';
import type { Crs, Vertical } from './types.js';
import { crsFromWkt, isWkt } from './wkt.js';

export const WGS84: Crs = { name: 'WGS 84', coordinates: 'geographic' };

const WGS84_CODE = 4326;
const DEGREES_PER_GRAD = 0.9;

function areaOfCode(code: number): Crs['area'] {
  const box = registryEntry(code)?.bbox;
  return box ? areaOf(box[2], box[1], box[0], box[3]) : undefined;
}

export function crsFromProj(definition: string, name = definition): Crs {
  const value = (key: string): string | undefined =>
    new RegExp(`\\+${key}=(\\S+)`, 'i').exec(definition)?.[1];
  const metres = (factor: string, unit: string): number | undefined =>
    Number(value(factor)) || metresIn(value(unit) ?? '');
  const inDegrees = (key: string): boolean => /^(long?lat|latlong?)$/i.test(value(key) ?? '');
  const height = metres('vto_meter', 'vunits');
  const vertical: Vertical = {
    unit: height ? { name: value('vunits') ?? `${height} m`, metres: height } : undefined,
    positive: value('axis')?.endsWith('d') ? 'down' : undefined,
  };
  const grids = value('nadgrids') === '@null' ? undefined : value('nadgrids');
  const datum = value('towgs84') ? undefined : (value('datum') ?? grids);
  const length = inDegrees('o_proj') ? METRES_PER_DEGREE : metres('to_meter', 'units');
  return {
    name,
    coordinates: inDegrees('proj') ? 'geographic' : 'projected',
    definition,
    datum: datum ? { names: [datum] } : undefined,
    unit: inDegrees('proj') ? 1 : length,
    vertical,
  };
}

export function crsFromCode(code: number): Crs {
  if (code === WGS84_CODE) return WGS84;
  const entry = registryEntry(code);
  // proj4 knows the unofficial codes of Web Mercator.
  if (!entry) return { name: `EPSG:${code}`, coordinates: 'projected', definition: `EPSG:${code}` };
  const name = `EPSG:${code} (${entry.name})`;
  const described = entry.wkt ? crsFromWkt(entry.wkt, areaOfCode) : undefined;
  const { vertical } = described ?? {};
  if (entry.kind === 'CRS-VERTCRS') return { name, coordinates: 'unknown', vertical };
  if (!entry.proj4) return { name, coordinates: 'projected', definition: `EPSG:${code}`, vertical };
  // The package's shifts are not used, since some have their rotations in the wrong unit.
  const crs = crsFromProj(entry.proj4.replace(/\+(towgs84=|nadgrids=(?!@null))\S+ /g, ''), name);
  const base = /GEOGCS\[.*?UNIT\[[^\]]*\]*(?:,AXIS\[[^\]]*\])*,AUTHORITY\["EPSG","(\d+)"/.exec(
    entry.wkt ?? '',
  );
  const geographic = crs.coordinates === 'geographic';
  return {
    ...crs,
    datum: { code: base ? Number(base[1]) : undefined, names: [entry.name.split(/ [/+] /)[0]] },
    unit: geographic && entry.unit === 'grad' ? DEGREES_PER_GRAD : crs.unit,
    area: areaOfCode(code),
    vertical,
  };
}

export function parseCrs(given: string): Crs {
  const text = given.trim();
  if (/^(WGS ?84|(OGC:)?CRS:?84)$/i.test(text)) return WGS84;
  const [, code, verticalCode] =
    /^(?:(?:\+init=|urn:ogc:def:crs:)?epsg:+)?(\d+)(?:\s*\+\s*(?:epsg:)?(\d+))?$/i.exec(text) ?? [];
  if (!code) return isWkt(text) ? crsFromWkt(text, areaOfCode) : crsFromProj(text);
  const crs = crsFromCode(Number(code));
  return verticalCode ? { ...crs, vertical: crsFromCode(Number(verticalCode)).vertical } : crs;
}

/** The system `over` in place of `under`, of which it keeps the parts that it does not give. */
export function overriding(over: Crs | undefined, under: Crs | undefined): Crs | undefined {
  if (!over || !under) return over ?? under;
  const vertical = {
    unit: over.vertical?.unit ?? under.vertical?.unit,
    positive: over.vertical?.positive ?? under.vertical?.positive,
  };
  return { ...(over.coordinates === 'unknown' ? under : over), vertical };
}

/** The part of a PROJ string for an ellipsoid. Those within a centimetre of WGS 84's are taken as it. */
export function ellipsoidOf(major: number, minor?: number, inverseFlattening?: number): string {
  const polar = minor ?? (inverseFlattening ? major * (1 - 1 / inverseFlattening) : major);
  const isWgs84 = major === 6378137 && Math.abs(polar - 6356752.314) < 0.01;
  return isWgs84 ? '+ellps=WGS84' : `+a=${major} +b=${polar}`;
}

/** `+name=value` for each value that is given. */
export function projParameters(values: Record<string, number | string | undefined>): string {
  return Object.entries(values)
    .flatMap(([name, value]) => (value === undefined ? [] : [`+${name}=${value}`]))
    .join(' ');
}
