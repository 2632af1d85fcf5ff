import { InputError } from '../../errors.js';
import { checkShape } from '../grids/limits.js';
import type { Axis, GridOptions, StoredGrid } from '../grids/types.js';
import { numbersOf, textOf } from './dataset.js';
import type { Dataset, Variable } from './dataset.js';
import { angleOf, dimensionsOf, horizontalOf, isInDegrees } from './dimensions.js';
import type { Dimension } from './dimensions.js';
import { oldGmtGrid } from './gmt-old.js';
import { packingOf, withDeclaredSign } from './packing.js';
import { positionsOf } from './positions.js';

/** A gridded variable: one grid, or one for each step along a further dimension. */
export interface Field {
  name: string;
  steps?: Dimension;
  gridAt(step: number): StoredGrid;
}

/** `usual` matches the names that settle the choice among several variables. */
function chooseVariable(dataset: Dataset, wanted: string | undefined, usual: RegExp): Variable {
  const auxiliary = dataset.variables.flatMap((variable) =>
    ['bounds', 'coordinates'].flatMap((name) => textOf(variable, name).split(/\s+/)),
  );
  const grids = dataset.variables.filter(
    (variable) =>
      variable.shape.length >= 2 &&
      variable.type !== 'text' &&
      !auxiliary.includes(variable.name) &&
      (variable.name === wanted || !angleOf(variable)),
  );
  const named = (test: (name: string) => boolean): Variable[] =>
    grids.filter(({ name }) => test(name));
  const matches = wanted
    ? named((name) => name === wanted)
    : named((name) => grids.length === 1 || usual.test(name));
  if (matches.length === 1) return matches[0];
  const origin = { file: dataset.path };
  if (grids.length === 0) {
    const remedy = 'A grid is a numeric variable with two dimensions; `ncdump -h` lists them.';
    throw new InputError('holds no gridded variable', origin, remedy);
  }
  throw new InputError(
    wanted ? `has no gridded variable "${wanted}"` : 'holds several gridded variables',
    origin,
    `Set \`variable\` to one of: ${grids.map(({ name }) => name).join(', ')}.`,
  );
}

/** Samples stand for pixels if GMT, GDAL or cell bounds say so, or they lie as GEBCO's do. */
function hasPixels(dataset: Dataset, variable: Variable, x: Dimension, degrees: Axis[]): boolean {
  const [stated] = [variable, dataset].flatMap((owner) => numbersOf(owner, 'node_offset'));
  if (stated !== undefined) return stated === 1;
  const halfway = ({ first, step }: Axis): boolean =>
    Math.abs(Math.abs((first / step) % 1) - 0.5) < 1e-3;
  return (
    Boolean(textOf(x.coordinate, 'bounds') || textOf(dataset, 'GDAL')) ||
    (degrees.length > 0 && degrees.every(halfway))
  );
}

export function fieldOf(dataset: Dataset, options: GridOptions, usual: RegExp): Field {
  const old = oldGmtGrid(dataset);
  if (old) return { name: 'z', gridAt: () => old };

  const file = dataset.path;
  const variable = chooseVariable(dataset, options.variable, usual);
  const dimensions = dimensionsOf(variable, dataset);
  const { x, y } = horizontalOf(dimensions);
  const further = dimensions.filter((other) => other !== x && other !== y && other.length !== 1);
  if (!x || !y || further.length > 1) {
    throw new InputError(
      `"${variable.name}" has the dimensions ${variable.dimensions.join(', ')}`,
      { file },
      'A grid needs x and y, and at most a time besides. Choose another with `variable`.',
    );
  }
  checkShape(x.length, y.length, file);
  const steps = further[0] ?? dimensions.find(({ role }) => role === 'time');
  const positions = positionsOf(variable, x, y, dataset, options);
  const inDegrees = isInDegrees(x) && isInDegrees(y);
  const grid: Omit<StoredGrid, 'read'> = {
    ...packingOf(variable),
    format: dataset.format,
    ...positions,
    transposed: x.index < y.index,
    pixels: hasPixels(dataset, variable, x, inDegrees ? [positions.x, positions.y] : []),
    chunk: variable.chunk && { columns: variable.chunk[x.index], rows: variable.chunk[y.index] },
    close: dataset.close,
  };
  const gridAt = (step: number): StoredGrid => ({
    ...grid,
    read({ column, row, columns, rows }) {
      const start = dimensions.map((d) =>
        d === x ? column : d === y ? row : d === steps ? step : 0,
      );
      const count = dimensions.map((d) => (d === x ? columns : d === y ? rows : 1));
      return withDeclaredSign(variable, variable.read(start, count));
    },
  });
  return { name: variable.name, steps, gridAt };
}
