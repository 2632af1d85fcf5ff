/** The coordinate system of a NetCDF variable, from its grid mapping (CF, appendix F). */
import {
  crsFromProj,
  ellipsoidOf,
  overriding,
  parseCrs,
  projParameters,
} from '../grids/crs/parse.js';
import type { Crs } from '../grids/crs/types.js';
import { numbersOf, textOf } from './dataset.js';
import type { Dataset, Variable } from './dataset.js';

export const ROTATED_POLE = 'rotated_latitude_longitude';

const METHODS: Record<string, string> = {
  albers_conical_equal_area: 'aea',
  azimuthal_equidistant: 'aeqd',
  lambert_azimuthal_equal_area: 'laea',
  lambert_conformal_conic: 'lcc',
  lambert_cylindrical_equal_area: 'cea',
  latitude_longitude: 'longlat',
  mercator: 'merc',
  orthographic: 'ortho',
  polar_stereographic: 'stere',
  sinusoidal: 'sinu',
  stereographic: 'stere',
  transverse_mercator: 'tmerc',
};

const WRITTEN_OUT = [
  'crs_wkt',
  'spatial_ref',
  'esri_pe_string',
  'proj4text',
  'proj4',
  'proj4_params',
  'proj4string',
  'epsg_code',
];

/** A variable that another names, which may lie in the same group or in one above it. */
export function variableNamed(
  name: string,
  from: Variable,
  { variables }: Dataset,
): Variable | undefined {
  const groups = from.name.split('/').slice(0, -1);
  for (let depth = groups.length; depth >= 0; depth--) {
    const path = [...groups.slice(0, depth), name.replace(/^\//, '')].join('/');
    const found = variables.find((variable) => variable.name === path);
    if (found) return found;
  }
  return undefined;
}

/** The attribute is a name, or a list such as `utm: x y wgs84: lat lon`. */
export function mappingOf(variable: Variable, x: string, dataset: Dataset): Variable | undefined {
  const text = textOf(variable, 'grid_mapping');
  const listed = [...text.matchAll(/([^\s:]+):((?:\s*[^\s:]+(?=\s|$))*)/g)];
  const own = listed.find(([, , axes]) => axes.split(/\s+/).includes(x)) ?? listed[0];
  return variableNamed(own?.[1] ?? text, variable, dataset);
}

function projectionOf(mapping: Variable, metres: number): string | undefined {
  const first = (...names: string[]): number | undefined =>
    names.flatMap((name) => numbersOf(mapping, name))[0];
  const name = textOf(mapping, 'grid_mapping_name');
  if (name === ROTATED_POLE) {
    const [lon, lat] = [first('grid_north_pole_longitude'), first('grid_north_pole_latitude')];
    if (lon === undefined || lat === undefined) return undefined;
    const pole = {
      lon_0: lon + 180,
      o_lat_p: lat,
      o_lon_p: first('north_pole_grid_longitude') ?? 0,
    };
    return `+proj=ob_tran +o_proj=longlat ${projParameters(pole)}`;
  }
  const zone = first('utm_zone_number');
  if (name === 'universal_transverse_mercator' && zone) {
    return `+proj=utm +zone=${Math.abs(zone)}${zone < 0 ? ' +south' : ''}`;
  }
  const method = Object.hasOwn(METHODS, name) ? METHODS[name] : undefined;
  if (method === 'longlat') return '+proj=longlat';
  const longitude = first(
    'longitude_of_central_meridian',
    'longitude_of_projection_origin',
    'straight_vertical_longitude_from_pole',
  );
  if (!method || longitude === undefined) return undefined;
  const [parallel, second = parallel] = numbersOf(mapping, 'standard_parallel');
  const isConic = method === 'lcc' || method === 'aea';
  return `+proj=${method} ${projParameters({
    lon_0: longitude,
    lat_0: first('latitude_of_projection_origin') ?? (isConic ? parallel : 0),
    ...(isConic ? { lat_1: parallel, lat_2: second } : { lat_ts: parallel }),
    k_0: first('scale_factor_at_central_meridian', 'scale_factor_at_projection_origin'),
    x_0: metres * (first('false_easting') ?? 0),
    y_0: metres * (first('false_northing') ?? 0),
  })}`;
}

/** The system that a mapping gives as WKT, a PROJ string or a code. */
export function writtenCrs(mapping: Variable | undefined): Crs | undefined {
  const text = WRITTEN_OUT.map((name) => textOf(mapping, name)).find(Boolean);
  const code = numbersOf(mapping, 'epsg_code')[0];
  return text || code ? parseCrs(text ?? String(code)) : undefined;
}

/** The system that a mapping gives by its parameters, for positions that were in units of `metres`. */
export function parametricCrs(mapping: Variable, metres: number): Crs | undefined {
  const name = textOf(mapping, 'grid_mapping_name');
  if (!name) return undefined;
  const projection = projectionOf(mapping, metres);
  if (!projection) {
    return {
      name,
      coordinates: 'projected',
      problem: `has the grid mapping "${name}", which is incomplete or not known`,
    };
  }
  const first = (attribute: string): number | undefined => numbersOf(mapping, attribute)[0];
  const major = first('semi_major_axis') ?? first('earth_radius');
  const [minor, flattening] = [first('semi_minor_axis'), first('inverse_flattening')];
  const [meridian, shift] = [first('longitude_of_prime_meridian'), numbersOf(mapping, 'towgs84')];
  const ellipsoid = major ? ellipsoidOf(major, minor, flattening) : '+ellps=WGS84';
  const rest = projParameters({ pm: meridian || undefined, towgs84: shift.join(',') || undefined });
  const names = ['horizontal_datum_name', 'geographic_crs_name'].map((key) => textOf(mapping, key));
  const crs = crsFromProj(`${projection} ${ellipsoid} ${rest}`, name);
  const datum = shift.length > 0 ? undefined : { names };
  return overriding({ ...crs, datum }, writtenCrs(mapping));
}
