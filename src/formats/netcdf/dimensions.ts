import { metresIn } from '../grids/units.js';
import { textOf } from './dataset.js';
import type { Dataset, Variable } from './dataset.js';

type Role = 'x' | 'y' | 'time';

const LONGITUDE = /^(lon|longitude|long)$|^degrees?[_ ]?e(ast)?$/i;
const LATITUDE = /^(lat|latitude)$|^degrees?[_ ]?n(orth)?$/i;

const SIGNS: [Role, RegExp][] = [
  ['x', LONGITUDE],
  ['y', LATITUDE],
  ['x', /^(n?x|easting|nlon|rlon|grid_longitude|projection_x_coordinate)$/i],
  ['y', /^(n?y|northing|nlat|rlat|grid_latitude|projection_y_coordinate)$/i],
  ['time', /^(t|times?)$| since /i],
];

export interface Dimension {
  /** Its place among the variable's dimensions. */
  index: number;
  name: string;
  length: number;
  role?: Role;
  coordinate?: Variable;
}

/** What a coordinate says about itself, most telling first. */
function labelsOf(coordinate: Variable | undefined): string[] {
  const stated = ['units', 'axis', 'standard_name'].map((name) => textOf(coordinate, name));
  return [...stated, coordinate?.name.split('/').at(-1) ?? '', textOf(coordinate, 'long_name')];
}

function roleOf(labels: string[]): Role | undefined {
  return labels.map((label) => SIGNS.find(([, sign]) => sign.test(label))?.[0]).find(Boolean);
}

export function dimensionsOf(variable: Variable, { variables }: Dataset): Dimension[] {
  return variable.dimensions.map((name, index) => {
    const along = variables.filter(
      ({ dimensions, type }) =>
        dimensions.length === 1 && dimensions[0] === name && type !== 'text',
    );
    const coordinate =
      along.find((other) => other.name === name) ?? along.find((other) => roleOf(labelsOf(other)));
    const role = roleOf([...labelsOf(coordinate), name]);
    return { index, name, length: variable.shape[index], role, coordinate };
  });
}

/** The x and y dimensions. Those that nothing names are the last ones, in CF's order: y, x. */
export function horizontalOf(dimensions: Dimension[]): { x?: Dimension; y?: Dimension } {
  const unnamed = dimensions.filter(({ role, length }) => !role && length > 1);
  const x = dimensions.find(({ role }) => role === 'x') ?? unnamed.pop();
  const y = dimensions.find(({ role }) => role === 'y') ?? unnamed.pop();
  return { x, y };
}

export function isInDegrees({ coordinate }: Dimension): boolean {
  if (metresIn(textOf(coordinate, 'units'))) return false;
  return labelsOf(coordinate).some((label) => LONGITUDE.test(label) || LATITUDE.test(label));
}

/** Whether a variable holds longitudes (x) or latitudes (y). */
export function angleOf(variable: Variable): 'x' | 'y' | undefined {
  const labels = labelsOf(variable);
  if (labels.some((label) => LONGITUDE.test(label))) return 'x';
  return labels.some((label) => LATITUDE.test(label)) ? 'y' : undefined;
}

/** A cut across the date line may jump from 180 to -180. */
export function withoutJumps(longitudes: Float64Array): Float64Array {
  for (let k = 1; k < longitudes.length; k++) {
    const jump = longitudes[k] - longitudes[k - 1];
    if (Math.abs(jump) > 270 && longitudes.length > 2) longitudes[k] -= 360 * Math.sign(jump);
  }
  return longitudes;
}
