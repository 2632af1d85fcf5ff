/** A NumPy array with one row for each point: x, y and z. */
import { InputError } from '../../errors.js';
import type { BinaryFile } from './binary-file.js';
import { checkPointCount } from './limits.js';
import { gridOfPoints, guessOrder } from './points.js';
import { orderOf } from './table-columns.js';
import type { GridOptions, StoredGrid } from './types.js';

const VERSION_OFFSET = 6;
const LENGTH_OFFSET = 8;

export function openNpy(file: BinaryFile, options: GridOptions): StoredGrid {
  const lengthBytes = file.read(VERSION_OFFSET, 1)[0] === 1 ? 2 : 4;
  const length = file.read(LENGTH_OFFSET, lengthBytes).readUIntLE(0, lengthBytes);
  const header = file.read(LENGTH_OFFSET + lengthBytes, length).toString('latin1');
  const type = /'descr':\s*'([^']*)'/.exec(header)?.[1] ?? 'records';
  const shape = /'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  const [count, width] = shape;
  if (!/^<f[48]$/.test(type) || shape.length !== 2 || width !== (options.columns?.length ?? 3)) {
    throw new InputError(
      `is an array of ${type} with shape (${shape.join(', ')}), which does not say where values lie`,
      { file: file.path },
      'Save floats with one row for each point: x, y, z, or the columns that `columns` names.',
    );
  }
  const size = Number(type[2]);
  checkPointCount(count, file.path);
  const { buffer } = file.read(LENGTH_OFFSET + lengthBytes + length, count * width * size);
  file.close();
  const values = size === 8 ? new Float64Array(buffer) : new Float32Array(buffer);
  const [along, across] = /'fortran_order':\s*True/.test(header) ? [1, count] : [width, 1];
  const column = (k: number): Float64Array =>
    new Float64Array(count).map((_, point) => values[point * along + k * across]);
  const order = options.columns
    ? orderOf(options.columns, options, file.path)
    : guessOrder({ columns: [0, 1, 2].map(column) });
  const grid = gridOfPoints({ columns: order.map(column) }, options, file.path);
  return { ...grid, format: 'npy', coordinates: 'unknown' };
}
