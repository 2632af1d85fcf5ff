/** The coordinate system that a GeoTIFF's keys describe. */
import { crsFromCode, crsFromProj, ellipsoidOf, overriding } from './crs/parse.js';
import { parseCrs, projParameters, WGS84 } from './crs/parse.js';
import type { Crs, Vertical } from './crs/types.js';

export type GeoKeys = Partial<Record<string, number | string | Float64Array>>;

const [PROJECTED, GEOGRAPHIC] = [1, 2];
const USER_DEFINED = 32767;

/** PROJ's names by GeoTIFF's codes for projection methods. */
const METHODS: Record<number, string> = {
  1: 'tmerc',
  3: 'omerc +no_uoff',
  7: 'merc',
  8: 'lcc',
  9: 'lcc',
  10: 'laea',
  11: 'aea',
  12: 'aeqd',
  13: 'eqdc',
  14: 'stere',
  15: 'stere',
  16: 'sterea',
  17: 'eqc',
  18: 'cass',
  22: 'poly',
  24: 'sinu',
  26: 'nzmg',
  28: 'cea',
  9815: 'omerc',
};
const [ONE_PARALLEL_CONIC, POLAR_STEREOGRAPHIC] = [9, 15];

/** By EPSG's codes for units. */
const LENGTHS: Record<number, Vertical['unit']> = {
  1025: { name: 'mm', metres: 0.001 },
  1033: { name: 'cm', metres: 0.01 },
  9001: { name: 'm', metres: 1 },
  9002: { name: 'ft', metres: 0.3048 },
  9003: { name: 'ftUS', metres: 1200 / 3937 },
  9014: { name: 'fathom', metres: 1.8288 },
  9036: { name: 'km', metres: 1000 },
};
const DEGREES: Record<number, number> = {
  9101: 180 / Math.PI,
  9103: 1 / 60,
  9104: 1 / 3600,
  9105: 0.9,
};

/** EPSG's codes for the UTM projections start after these. */
const [UTM_NORTH, UTM_SOUTH] = [16000, 16100];

function numberOf(keys: GeoKeys, ...names: string[]): number | undefined {
  return names.map((name) => keys[`${name}GeoKey`]).find((value) => typeof value === 'number');
}

function codeOf(keys: GeoKeys, name: string): number | undefined {
  const code = numberOf(keys, name);
  return code && code !== USER_DEFINED ? code : undefined;
}

/** Longitude and latitude on the file's datum. */
function geographicOf(keys: GeoKeys): Crs {
  // The older datums and ellipsoids have codes 2000 and 3000 above those of their systems.
  const [datumCode, ellipsoidCode] = [
    codeOf(keys, 'GeogGeodeticDatum'),
    codeOf(keys, 'GeogEllipsoid'),
  ];
  const code =
    codeOf(keys, 'GeographicType') ?? (datumCode && datumCode > 6000 ? datumCode - 2000 : 0);
  const listed = code ? crsFromCode(code) : undefined;
  const known = listed?.coordinates === 'geographic' ? listed : undefined;
  const unit = DEGREES[codeOf(keys, 'GeogAngularUnits') ?? 0] ?? known?.unit ?? 1;
  const shift = keys.GeogTOWGS84GeoKey as Float64Array | undefined;
  const meridian = unit * (numberOf(keys, 'GeogPrimeMeridianLong') ?? 0);
  if (known && !shift && !meridian) return { ...known, unit };
  const major = numberOf(keys, 'GeogSemiMajorAxis');
  const ellipsoid = major
    ? ellipsoidOf(major, numberOf(keys, 'GeogSemiMinorAxis'), numberOf(keys, 'GeogInvFlattening'))
    : figureOf(known ?? (ellipsoidCode ? crsFromCode(ellipsoidCode - 3000) : WGS84));
  const citation = String(keys.GeogCitationGeoKey ?? '');
  const name = /Datum = ([^|]+)/.exec(citation)?.[1] ?? citation.replace(/^GCS Name = |\|.*/g, '');
  const rest = projParameters({ pm: meridian || undefined, towgs84: shift?.join(',') });
  return {
    ...crsFromProj(`+proj=longlat ${ellipsoid} ${rest}`, known?.name ?? name),
    datum: shift ? undefined : (known?.datum ?? { names: name ? [name] : [] }),
    unit,
  };
}

/** The ellipsoid, prime meridian and shift of a geographic system, as part of a PROJ string. */
function figureOf({ definition = '' }: Crs): string {
  const parts = definition.match(/\+(ellps|datum|a|b|rf|R|pm|towgs84)=\S+/g)?.join(' ');
  return parts?.replace(/\+ellps=GRS80|\+datum=NAD83/, '+ellps=WGS84') ?? '+ellps=WGS84';
}

/** The part of a PROJ string for a projection that the file spells out. */
function projectionOf(keys: GeoKeys, metres: number): string | undefined {
  const first = (...names: string[]): number | undefined =>
    numberOf(keys, ...names.map((name) => `Proj${name}`));
  const code = numberOf(keys, 'Projection') ?? 0;
  if (code > UTM_NORTH && code <= UTM_SOUTH + 60 && code % 100 <= 60) {
    return `+proj=utm +zone=${code % 100}${code > UTM_SOUTH ? ' +south' : ''}`;
  }
  const methodCode = first('CoordTrans') ?? 0;
  const method = METHODS[methodCode];
  if (!method) return undefined;
  const latitude = first('NatOriginLat', 'FalseOriginLat', 'CenterLat') ?? 0;
  const longitude = first('StraightVertPoleLong', 'NatOriginLong', 'FalseOriginLong', 'CenterLong');
  const parallel = methodCode === ONE_PARALLEL_CONIC ? latitude : first('StdParallel1');
  const isPolar = methodCode === POLAR_STEREOGRAPHIC;
  return `+proj=${method} ${projParameters({
    [method.startsWith('omerc') ? 'lonc' : 'lon_0']: longitude ?? 0,
    lat_0: isPolar ? 90 * Math.sign(latitude) : latitude,
    [/^(merc|eqc|cea)$/.test(method) ? 'lat_ts' : 'lat_1']: parallel,
    ...(isPolar && Math.abs(latitude) !== 90 && { lat_ts: latitude }),
    lat_2: first('StdParallel2'),
    k_0: first('ScaleAtNatOrigin', 'ScaleAtCenter'),
    alpha: first('AzimuthAngle'),
    gamma: first('RectifiedGridAngle'),
    x_0: metres * (first('FalseEasting', 'FalseOriginEasting', 'CenterEasting') ?? 0),
    y_0: metres * (first('FalseNorthing', 'FalseOriginNorthing', 'CenterNorthing') ?? 0),
  })}`;
}

function projectedOf(keys: GeoKeys): Crs {
  const unitCode = codeOf(keys, 'ProjLinearUnits');
  const stated = unitCode ? LENGTHS[unitCode]?.metres : numberOf(keys, 'ProjLinearUnitSize');
  const code = codeOf(keys, 'ProjectedCSType');
  if (code) {
    const crs = crsFromCode(code);
    if (!stated || Math.abs(stated / (crs.unit ?? 1) - 1) < 1e-9) return crs;
    const inMetres = crs.definition?.replace(/\+(units|to_meter)=\S+/, '');
    return { ...crs, definition: `${inMetres} +to_meter=${stated}`, unit: stated };
  }
  const base = geographicOf(keys);
  const name = String(keys.GTCitationGeoKey ?? keys.PCSCitationGeoKey ?? 'a projection');
  const projection = projectionOf(keys, stated ?? 1);
  if (!projection || base.unit !== 1 || (unitCode && !stated)) {
    const problem = numberOf(keys, 'ProjCoordTrans', 'Projection')
      ? `is in "${name}", whose projection or units are not understood`
      : undefined;
    return { name, coordinates: 'projected', problem, unit: stated };
  }
  const definition = `${projection} ${figureOf(base)} +to_meter=${stated ?? 1}`;
  return { ...crsFromProj(definition, name), datum: base.datum };
}

function horizontalOf(keys: GeoKeys): Crs | undefined {
  const model = keys.GTModelTypeGeoKey;
  if (model === GEOGRAPHIC) return geographicOf(keys);
  const isProjected = model === PROJECTED || Boolean(keys.ProjectedCSTypeGeoKey);
  const crs = isProjected ? projectedOf(keys) : undefined;
  // What the keys cannot hold is written out as WKT in a citation.
  const citations = `${keys.PCSCitationGeoKey}\n${keys.GeogCitationGeoKey}`;
  const wkt = /ESRI PE String = (.*\])/.exec(citations)?.[1];
  if (wkt && (!codeOf(keys, 'ProjectedCSType') || !crs)) {
    if (!crs?.definition || /Auxiliary_Sphere/i.test(wkt)) return parseCrs(wkt);
    return { ...crs, vertical: parseCrs(wkt).vertical };
  }
  return crs ?? (!model && codeOf(keys, 'GeographicType') ? geographicOf(keys) : undefined);
}

export function hasVerticalSystem(keys: GeoKeys): boolean {
  return numberOf(keys, 'VerticalCSType', 'VerticalDatum', 'VerticalUnits') !== undefined;
}

function verticalOf(keys: GeoKeys): Vertical {
  const code = codeOf(keys, 'VerticalCSType');
  const listed = code ? crsFromCode(code).vertical : undefined;
  // The keys hold no direction, so a system of the file's own shows it only by its name.
  const isDepth = /depth/i.test(String(keys.VerticalCitationGeoKey).split('|')[0]);
  // Where the two differ, the metre is some writer's default.
  const units = [LENGTHS[codeOf(keys, 'VerticalUnits') ?? 0], listed?.unit].filter(Boolean);
  return {
    unit: units.find((unit) => unit?.metres !== 1) ?? units[0],
    positive: listed?.positive ?? (isDepth ? 'down' : undefined),
  };
}

export function crsFromKeys(keys: GeoKeys): Crs | undefined {
  const heights: Crs = { name: 'heights', coordinates: 'unknown', vertical: verticalOf(keys) };
  return overriding(heights, horizontalOf(keys));
}
