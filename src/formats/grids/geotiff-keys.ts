/** The coordinate system that a GeoTIFF's keys describe. */
import type { StoredGrid } from './types.js';

export type GeoKeys = Partial<Record<string, number | string>>;

const [PROJECTED, GEOGRAPHIC] = [1, 2];
const USER_DEFINED = 32767;

/** PROJ's names by GeoTIFF's codes for projection methods. */
const METHODS: Record<number, string> = {
  1: 'tmerc',
  7: 'merc',
  8: 'lcc',
  10: 'laea',
  11: 'aea',
  12: 'aeqd',
};

/** Metres by EPSG's codes for units: the metre, the foot and the US survey foot. */
const UNITS: Record<number, number> = { 9001: 1, 9002: 0.3048, 9003: 1200 / 3937 };
const UNIT_NAMES: Record<number, string> = { 9001: 'm', 9002: 'ft', 9003: 'ftUS' };

/** EPSG's codes for the UTM projections start after these. */
const [UTM_NORTH, UTM_SOUTH] = [16000, 16100];

/** A PROJ string for a projection that the file spells out, on an ellipsoid like that of WGS 84. */
function spelledOut(keys: GeoKeys): string | undefined {
  const first = (...names: string[]): number | undefined =>
    names.map((name) => keys[`Proj${name}GeoKey`]).find((value) => typeof value === 'number');
  const metres = UNITS[first('LinearUnits') ?? 9001];
  // Other ellipsoids belong to old datums, which lie up to hundreds of metres off.
  const wgs84 = keys.GeographicTypeGeoKey === 4326 || keys.GeogSemiMajorAxisGeoKey === 6378137;
  if (!metres || !wgs84) return undefined;
  const ending = `+ellps=WGS84 +to_meter=${metres}`;
  const code = Number(keys.ProjectionGeoKey);
  if (code > UTM_NORTH && code <= UTM_SOUTH + 60) {
    return `+proj=utm +zone=${code % 100}${code > UTM_SOUTH ? ' +south' : ''} ${ending}`;
  }
  const method = METHODS[first('CoordTrans') ?? 0];
  const parameters = Object.entries({
    lon_0: first('NatOriginLong', 'FalseOriginLong', 'CenterLong') ?? 0,
    lat_0: first('NatOriginLat', 'FalseOriginLat', 'CenterLat') ?? 0,
    [method === 'merc' ? 'lat_ts' : 'lat_1']: first('StdParallel1'),
    lat_2: first('StdParallel2'),
    k_0: first('ScaleAtNatOrigin'),
    x_0: metres * (first('FalseEasting', 'FalseOriginEasting') ?? 0),
    y_0: metres * (first('FalseNorthing', 'FalseOriginNorthing') ?? 0),
  }).flatMap(([name, value]) => (value === undefined ? [] : [`+${name}=${value}`]));
  return method && `+proj=${method} ${parameters.join(' ')} ${ending}`;
}

export function referenceOf(
  keys: GeoKeys,
): Pick<StoredGrid, 'coordinates' | 'crs' | 'units' | 'warnings'> {
  const { GTModelTypeGeoKey: model, ProjectedCSTypeGeoKey: code } = keys;
  const units = UNIT_NAMES[Number(keys.VerticalUnitsGeoKey)];
  if (model === GEOGRAPHIC) return { coordinates: 'geographic', units };
  if (model !== PROJECTED && !code) return { coordinates: 'unknown', units };
  const inFeet = UNITS[Number(keys.ProjLinearUnitsGeoKey)] < 1;
  return {
    coordinates: 'projected',
    crs: code && code !== USER_DEFINED ? `EPSG:${code}` : spelledOut(keys),
    units,
    warnings: inFeet ? ['positions are in feet; if heights are too, set `units: ft`'] : [],
  };
}
