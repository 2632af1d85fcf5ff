/** Where the samples of a NetCDF variable lie: its axes, its grid mapping, and 2-D coordinates. */
import { axisThrough } from '../grids/axis.js';
import { InputError } from '../../errors.js';
import type { Crs } from '../grids/crs/types.js';
import { warpCommand } from '../grids/gdal-commands.js';
import type { Axis, Control, GridOptions, StoredGrid } from '../grids/types.js';
import { metresIn } from '../grids/units.js';
import { textOf, unpacked, valuesOf } from './dataset.js';
import type { Dataset, Variable } from './dataset.js';
import { angleOf, isInDegrees, withoutJumps } from './dimensions.js';
import type { Dimension } from './dimensions.js';
import {
  mappingOf,
  parametricCrs,
  ROTATED_POLE,
  variableNamed,
  writtenCrs,
} from './grid-mapping.js';

type Positions = Pick<StoredGrid, 'x' | 'y' | 'coordinates' | 'crs' | 'controls'>;

/** Reads a stretch of a 2-D coordinate, from the sample (i, j) on. */
type Listed = (i: number, j: number, columns?: number, rows?: number) => Float64Array;

const CURVILINEAR: Crs = {
  name: 'two-dimensional coordinates',
  coordinates: 'projected',
  problem: 'is placed only by two-dimensional longitudes and latitudes',
  gdal: ['-geoloc'],
};

/** The longitude and latitude of every sample, where the file lists them. */
function listedPositions(
  variable: Variable,
  x: Dimension,
  y: Dimension,
  dataset: Dataset,
): Listed[] | undefined {
  const named = textOf(variable, 'coordinates')
    .split(/\s+/)
    .flatMap((name) => variableNamed(name, variable, dataset) ?? []);
  const candidates = [...named, ...dataset.variables].filter(
    (other) => other !== variable && [x, y].every(({ name }) => other.dimensions.includes(name)),
  );
  const found = ['x', 'y'].flatMap(
    (role) => candidates.find((other) => angleOf(other) === role) ?? [],
  );
  if (found.length < 2) return undefined;
  return found.map((coordinate) => (i, j, columns = 1, rows = 1) => {
    const pick = (alongX: number, alongY: number, other: number): number[] =>
      coordinate.dimensions.map((name) =>
        name === x.name ? alongX : name === y.name ? alongY : other,
      );
    return unpacked(coordinate, coordinate.read(pick(i, j, 0), pick(columns, rows, 1)));
  });
}

/** The axes of listed positions whose longitude varies only with x, and latitude only with y. */
function separated([lon, lat]: Listed[], x: Dimension, y: Dimension): Float64Array[] | undefined {
  const lines = [(j: number) => lon(0, j, x.length, 1), (i: number) => lat(i, 0, 1, y.length)];
  const axes = lines.map((line) => line(0));
  const agree = lines.every((line, k) => {
    const last = [y, x][k].length - 1;
    const slack = 0.01 * Math.abs(axes[k][1] - axes[k][0]);
    return [0.25, 0.5, 0.75, 1].every((share) =>
      line(Math.round(share * last)).every((value, n) => Math.abs(value - axes[k][n]) <= slack),
    );
  });
  return agree ? axes : undefined;
}

/** Whether a dimension's own coordinate, if it has one, only counts samples or repeats the degrees. */
function addsNothing({ coordinate }: Dimension, degrees: Float64Array): boolean {
  const own = coordinate ? valuesOf(coordinate) : new Float64Array(0);
  const counts = own.every((value, k) => value === k) || own.every((value, k) => value === k + 1);
  return counts || own.every((value, k) => Math.abs(value - degrees[k]) < 1e-4);
}

function controlsOf([lon, lat]: Listed[], x: Axis, y: Axis): Control[] {
  const at = ({ first, step, count, descending }: Axis, k: number): number =>
    first + step * (descending ? count - 1 - k : k);
  return [0, x.count - 1]
    .flatMap((i) =>
      [0, y.count - 1].map((j) => ({
        x: at(x, i),
        y: at(y, j),
        lon: lon(i, j)[0],
        lat: lat(i, j)[0],
      })),
    )
    .filter((control) => Math.abs(control.lon) <= 540 && Math.abs(control.lat) <= 90);
}

function axisOf(dimension: Dimension, coordinate: Variable, metres: number, file: string): Axis {
  const positions = valuesOf(coordinate);
  const isLongitude = isInDegrees(dimension) && dimension.role === 'x';
  const axis = axisThrough(
    isLongitude ? withoutJumps(positions) : positions,
    `"${coordinate.name}"`,
    file,
  );
  return { ...axis, first: axis.first * metres, step: axis.step * metres };
}

function crsOf(
  variable: Variable,
  x: Dimension,
  inDegrees: boolean,
  dataset: Dataset,
): { crs?: Crs; written?: boolean } {
  const isRotated = (mapping?: Variable): boolean =>
    textOf(mapping, 'grid_mapping_name') === ROTATED_POLE;
  const label = textOf(x.coordinate, 'standard_name');
  const saysRotated = label === 'grid_longitude' || /^r(ot)?_?lon/i.test(x.name);
  const mapping =
    mappingOf(variable, x.coordinate?.name ?? x.name, dataset) ??
    (saysRotated ? dataset.variables.find(isRotated) : undefined);
  if (!mapping) {
    const problem =
      'has rotated longitudes and latitudes, but no grid mapping that gives their pole';
    return label === 'grid_longitude'
      ? { crs: { name: ROTATED_POLE, coordinates: 'projected', problem } }
      : {};
  }
  const written = isRotated(mapping) ? undefined : writtenCrs(mapping);
  const isWritten = written !== undefined && written.coordinates !== 'unknown';
  const crs = isWritten
    ? written
    : (parametricCrs(mapping, metresIn(textOf(x.coordinate, 'units')) ?? 1) ?? written);
  // A file that was resampled to true longitudes often keeps the mapping that it had.
  const isTrue =
    !isRotated(mapping) ||
    (!saysRotated && (label === 'longitude' || /east/i.test(textOf(x.coordinate, 'units'))));
  if (inDegrees && isTrue && crs?.coordinates === 'projected') {
    return { crs: { name: crs.name, coordinates: 'geographic', vertical: crs.vertical } };
  }
  return { crs, written: isWritten };
}

export function positionsOf(
  variable: Variable,
  x: Dimension,
  y: Dimension,
  dataset: Dataset,
  options: GridOptions,
): Positions {
  const file = dataset.path;
  const inDegrees = isInDegrees(x) && isInDegrees(y);
  const { crs, written } = crsOf(variable, x, inDegrees, dataset);
  const isProjected = crs?.coordinates === 'projected';
  const listed = inDegrees && !isProjected ? undefined : listedPositions(variable, x, y, dataset);
  const inLengths = metresIn(textOf(x.coordinate, 'units')) !== undefined;
  const mayBeDegrees = !(x.coordinate && y.coordinate && (inLengths || isProjected || options.crs));
  const lines = listed && mayBeDegrees && separated(listed, x, y);
  if (lines && addsNothing(x, lines[0]) && addsNothing(y, lines[1])) {
    const [lon, lat] = [
      axisThrough(withoutJumps(lines[0]), 'longitude', file),
      axisThrough(lines[1], 'latitude', file),
    ];
    return { x: lon, y: lat, coordinates: 'geographic', crs: isProjected ? undefined : crs };
  }
  if (!x.coordinate || !y.coordinate) {
    const source = {
      path: file,
      format: dataset.format,
      quantity: variable.name,
      crs: listed ? CURVILINEAR : crs,
    };
    const problem = `no one-dimensional variable gives the positions along "${(x.coordinate ? y : x).name}"`;
    const remedy =
      listed || crs
        ? warpCommand(source, options, 'wgs84')
        : 'Add a coordinate variable of that name.';
    throw new InputError(listed ? CURVILINEAR.problem! : problem, { file }, remedy);
  }
  const [across, up] = [x, y].map((dimension) => {
    const metres = metresIn(textOf(dimension.coordinate, 'units')) ?? 1;
    // A projection's own unit, such as the survey foot, is part of its definition.
    const keepsUnit =
      (written || options.crs) && (metres !== 1000 || (!options.crs && crs?.unit === 1000));
    return axisOf(dimension, dimension.coordinate!, keepsUnit ? 1 : metres, file);
  });
  if (listed && (!isProjected || crs.problem)) {
    return {
      x: across,
      y: up,
      coordinates: 'projected',
      crs: { ...CURVILINEAR, vertical: crs?.vertical },
    };
  }
  const unstated = inDegrees ? 'geographic' : inLengths ? 'projected' : 'unknown';
  return {
    x: across,
    y: up,
    coordinates: crs && crs.coordinates !== 'unknown' ? crs.coordinates : unstated,
    crs,
    controls: listed && controlsOf(listed, across, up),
  };
}
