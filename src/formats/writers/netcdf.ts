import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { bigEndian, encodeHeader, RECORD_COUNT_OFFSET, typeOf, words } from './netcdf-header.js';
import type { AttributeValues, Floats, HeaderVariable } from './netcdf-header.js';
import { checkLength, placedLattice } from './raster.js';
import type { Raster, RasterDescription, VariableDescription } from './raster.js';

export type { Raster, RasterDescription } from './raster.js';

export interface NetcdfSeries {
  /** Adds a frame: one array for each variable, in order. The file is valid after every call. */
  append(time: number, values: readonly Floats[]): void;
  close(): void;
}

type Stored = HeaderVariable & { values: Floats | Int32Array };

const WGS84: Stored = {
  name: 'crs',
  dimensions: [],
  type: 'int',
  values: Int32Array.of(0),
  attributes: {
    grid_mapping_name: 'latitude_longitude',
    longitude_of_prime_meridian: Float64Array.of(0),
    semi_major_axis: Float64Array.of(6378137),
    inverse_flattening: Float64Array.of(298.257223563),
    crs_wkt:
      'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' +
      'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],' +
      'AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]',
  },
};

const SPHERE_AXES = [
  { name: 'lat', axis: 'Y', standard_name: 'latitude', units: 'degrees_north' },
  { name: 'lon', axis: 'X', standard_name: 'longitude', units: 'degrees_east' },
];

const PLANE_AXES = [
  { name: 'y', axis: 'Y', standard_name: 'projection_y_coordinate', units: 'm' },
  { name: 'x', axis: 'X', standard_name: 'projection_x_coordinate', units: 'm' },
];

/** A run has no calendar date, so its times are durations. */
const TIME: HeaderVariable = {
  name: 'time',
  dimensions: ['time'],
  type: 'double',
  attributes: { long_name: 'time since the start of the run', units: 's', axis: 'T' },
};

function axesOf(raster: RasterDescription): Stored[] {
  const { columns, rows, x0, y0, dx, dy } = placedLattice(raster);
  return (raster.geographic ? SPHERE_AXES : PLANE_AXES).map(({ name, ...attributes }) => {
    const [length, first, step] = attributes.axis === 'X' ? [columns, x0, dx] : [rows, y0, dy];
    const edges = Float64Array.of(first - step / 2, first + (length - 0.5) * step);
    return {
      name,
      dimensions: [name],
      type: 'double',
      attributes: { ...attributes, actual_range: edges },
      values: Float64Array.from({ length }, (_, k) => first + k * step),
    };
  });
}

function globalAttributes({ title, attributes = {} }: RasterDescription): AttributeValues {
  const own = Object.entries(attributes).map(([name, value]) => [
    name,
    typeof value === 'number' ? Float64Array.of(value) : value,
  ]);
  // node_offset is GMT's mark for samples that stand for pixels.
  return {
    Conventions: 'CF-1.8',
    title,
    node_offset: Int32Array.of(1),
    ...Object.fromEntries(own),
  };
}

/** Everything up to the first value of the raster's own variables. */
function preamble(
  raster: RasterDescription,
  types: HeaderVariable['type'][],
  timed: boolean,
): Buffer {
  const axes = axesOf(raster);
  const fixed = raster.geographic ? [...axes, WGS84] : axes;
  const dimensions = {
    ...(timed && { time: 0 }),
    ...Object.fromEntries(axes.map(({ name, values }) => [name, values.length])),
  };
  const field = ({ name, units, longName }: VariableDescription, k: number): HeaderVariable => ({
    name,
    dimensions: Object.keys(dimensions),
    type: types[k],
    attributes: {
      long_name: longName,
      units,
      _FillValue: types[k] === 'float' ? Float32Array.of(NaN) : Float64Array.of(NaN),
      grid_mapping: raster.geographic ? WGS84.name : undefined,
    },
  });
  const variables = [...fixed, ...(timed ? [TIME] : []), ...raster.variables.map(field)];
  const header = encodeHeader({ dimensions, attributes: globalAttributes(raster), variables });
  return Buffer.concat([header, ...fixed.map(({ values }) => bigEndian(values))]);
}

/** Writes CF NetCDF, each variable in the precision of its array. */
export function writeNetcdf(path: string, raster: Raster): void {
  for (const { name, values } of raster.variables) checkLength(name, values, raster.lattice);
  const types = raster.variables.map(({ values }) => typeOf(values));
  const file = openSync(path, 'w');
  try {
    writeFileSync(file, preamble(raster, types, false));
    for (const { values } of raster.variables) writeFileSync(file, bigEndian(values));
  } finally {
    closeSync(file);
  }
}

/** Starts a CF NetCDF file of single-precision frames along an unlimited time axis. */
export function createNetcdfSeries(
  path: string,
  raster: RasterDescription,
  records = 0,
): NetcdfSeries {
  const { variables, lattice } = raster;
  // With `records`, the file holds that many already.
  if (records === 0)
    writeFileSync(path, preamble(raster, Array(variables.length).fill('float'), true));
  const file = openSync(path, 'a');
  const counter = openSync(path, 'r+');
  return {
    append(time, values) {
      variables.forEach(({ name }, k) => checkLength(name, values[k] ?? [], lattice));
      writeFileSync(file, bigEndian(Float64Array.of(time)));
      variables.forEach((_, k) => writeFileSync(file, bigEndian(new Float32Array(values[k]))));
      // The count goes last, so a run that dies here leaves its earlier frames readable.
      writeSync(counter, words(++records), 0, 4, RECORD_COUNT_OFFSET);
    },
    close: () => [file, counter].forEach((open) => closeSync(open)),
  };
}
