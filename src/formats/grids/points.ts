/** Arranges points, listed in any order, on the lattice that they form. */
import { InputError } from '../../errors.js';
import { axisThrough } from './axis.js';
import { readerOf, wholeBox } from './blocks.js';
import { checkPointCount } from './limits.js';
import type { Axis, GridOptions, StoredGrid } from './types.js';

export interface Points {
  /** Three columns of equal length. */
  columns: Float64Array[];
  /** The line of each point in a text file. */
  lines?: Float64Array;
}

/** Positions closer than this fraction of a step are one position, printed differently. */
const JITTER = 0.02;

/** The lattice of scattered points has far more nodes than points. */
const SPARSEST = 100;

function gapsOf(sorted: Float64Array): Float64Array {
  return sorted.subarray(1).map((value, k) => value - sorted[k]);
}

function sortedSet(values: Float64Array): Float64Array {
  return values.toSorted().filter((value, k, all) => value !== all[k - 1]);
}

function distinct(values: Float64Array): Float64Array {
  const sorted = sortedSet(values);
  const gaps = gapsOf(sorted);
  const widest = gaps.reduce((a, b) => Math.max(a, b), 0);
  const jitter = Math.min(JITTER * widest, 1e-5 * (sorted[sorted.length - 1] - sorted[0]));
  return sorted.filter((_, k) => k === 0 || gaps[k - 1] > jitter);
}

/** Makes longitudes that jump at the date line or at Greenwich continuous. */
function unwrapped(xs: Float64Array): Float64Array {
  const sorted = sortedSet(xs);
  const gaps = gapsOf(sorted);
  const [second, widest] = gaps.toSorted().subarray(-2);
  const acrossSeam = sorted[0] + 360 - sorted[sorted.length - 1];
  if (!(widest > 2 * second && acrossSeam >= 0 && acrossSeam < 1.5 * second)) return xs;
  const last = sorted[gaps.indexOf(widest)];
  return xs.map((x) => (x <= last ? x + 360 : x));
}

/** The columns of x, y and z: the first two that form a lattice, or failing that the first two. */
export function guessOrder({ columns }: Points): number[] {
  const counts = columns.map((column) => distinct(column).length);
  const orders = [
    [0, 1, 2],
    [1, 2, 0],
    [0, 2, 1],
  ];
  const complete = ([x, y]: number[]): boolean =>
    counts[x] > 1 && counts[y] > 1 && counts[x] * counts[y] === columns[0].length;
  return orders.find(complete) ?? orders[0];
}

function indexOn({ first, step }: Axis, position: number): number {
  return Math.round((position - first) / step);
}

function positionOn({ first, step }: Axis, index: number): number {
  return Number((first + index * step).toPrecision(10));
}

/** `points.columns` are x, y and z. */
export function gridOfPoints(
  { columns: [listedXs, ys, zs], lines }: Points,
  options: GridOptions,
  file: string,
): Pick<StoredGrid, 'x' | 'y' | 'pixels' | 'double' | 'missing' | 'read'> {
  const unplaced = listedXs.findIndex((x, k) => Number.isNaN(x + ys[k]));
  if (unplaced >= 0) {
    const origin = { file, line: lines?.[unplaced] };
    throw new InputError('a point has no position', origin, 'Give its x and y, or remove it.');
  }
  const xs = unwrapped(listedXs);
  const [across, up] = [distinct(xs), distinct(ys)];
  const shape = { columns: across.length, rows: up.length };
  const nodes = shape.columns * shape.rows;
  if (nodes > SPARSEST * zs.length) {
    throw new InputError(
      `its ${zs.length} points are scattered, not on a grid`,
      { file },
      'Interpolate them to a regular grid first, for example with gdal_grid or gmt surface.',
    );
  }
  checkPointCount(nodes, file);
  const [x, y] = [axisThrough(across, 'x', file), axisThrough(up, 'y', file)];
  const values = new Float64Array(nodes).fill(NaN);
  const listed = new Uint8Array(nodes);
  zs.forEach((z, k) => {
    const node = indexOn(y, ys[k]) * shape.columns + indexOn(x, xs[k]);
    if (listed[node] && !Object.is(values[node], z)) {
      throw new InputError(
        `the point (${listedXs[k]}, ${ys[k]}) is listed twice, with ${values[node]} and ${z}`,
        { file, line: lines?.[k] },
        'Remove one of the two.',
      );
    }
    listed[node] = 1;
    values[node] = z;
  });
  const absent = listed.indexOf(0);
  if (absent >= 0 && !options.sparse) {
    const at = [positionOn(x, absent % x.count), positionOn(y, Math.floor(absent / x.count))];
    throw new InputError(
      `its points leave out nodes of their ${x.count} by ${y.count} grid, first (${at.join(', ')})`,
      { file },
      'The file may be cut short. If those nodes have no data, set `sparse: true`.',
    );
  }
  return {
    x,
    y,
    pixels: false,
    double: true,
    missing: [],
    read: readerOf(values, wholeBox(shape)),
  };
}
