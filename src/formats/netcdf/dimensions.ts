import { InputError } from '../../errors.js';
import { axisThrough } from '../grids/axis.js';
import type { Axis } from '../grids/types.js';
import { metresIn } from '../grids/units.js';
import { textOf, valuesOf } from './dataset.js';
import type { Dataset, Variable } from './dataset.js';

type Role = 'x' | 'y' | 'time';

const LONGITUDE = /^(lon|longitude|long)$|^degrees?[_ ]?e(ast)?$/i;
const LATITUDE = /^(lat|latitude)$|^degrees?[_ ]?n(orth)?$/i;

const SIGNS: [Role, RegExp][] = [
  ['x', LONGITUDE],
  ['y', LATITUDE],
  ['x', /^(n?x|easting|nlon|projection_x_coordinate)$/i],
  ['y', /^(n?y|northing|nlat|projection_y_coordinate)$/i],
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

/** The positions along a dimension, in degrees or metres. */
export function axisOf(dimension: Dimension, file: string, keepUnits: boolean): Axis {
  const { coordinate, name } = dimension;
  if (!coordinate) {
    throw new InputError(
      `no one-dimensional variable gives the positions along "${name}"`,
      { file },
      'Add a coordinate variable; resample a curvilinear grid first, for example with gdalwarp.',
    );
  }
  const positions = valuesOf(coordinate);
  if (isInDegrees(dimension) && dimension.role === 'x') {
    // A cut across the date line may jump from 180 to -180.
    for (let k = 1; k < positions.length; k++) {
      const jump = positions[k] - positions[k - 1];
      if (Math.abs(jump) > 270 && positions.length > 2) positions[k] -= 360 * Math.sign(jump);
    }
  }
  const axis = axisThrough(positions, `"${coordinate.name}"`, file);
  const metres = keepUnits ? 1 : (metresIn(textOf(coordinate, 'units')) ?? 1);
  return { ...axis, first: axis.first * metres, step: axis.step * metres };
}
