import type { Lattice } from '../../grids/grid.js';
import type { Box, Surface } from './types.js';

const BLOCK_SAMPLES = 2 ** 21;

export function wholeBox({ columns, rows }: Pick<Lattice, 'columns' | 'rows'>): Box {
  return { column: 0, row: 0, columns, rows };
}

/** Cuts a box into blocks of modest size along chunk edges, so that no chunk is decoded twice. */
export function* blocksOf({ chunk }: Surface, box: Box): Generator<Box> {
  const width = chunk.columns * Math.ceil(BLOCK_SAMPLES / (chunk.columns * chunk.rows));
  const across = Math.min(width, Math.max(box.columns, chunk.columns));
  const height = chunk.rows * Math.ceil(BLOCK_SAMPLES / (across * chunk.rows));
  const [east, north] = [box.column + box.columns, box.row + box.rows];
  for (let row = box.row; row < north;) {
    const top = Math.min(north, chunk.row + (Math.floor((row - chunk.row) / height) + 1) * height);
    for (let column = box.column; column < east;) {
      const right = Math.min(east, (Math.floor(column / width) + 1) * width);
      yield { column, row, columns: right - column, rows: top - row };
      column = right;
    }
    row = top;
  }
}

/** Copies the samples that two boxes share from one's array to the other's. */
export function copyOverlap(
  source: ArrayLike<number> & { subarray(from: number, to: number): ArrayLike<number> },
  from: Box,
  target: { set(values: ArrayLike<number>, offset: number): void },
  to: Box,
): void {
  const west = Math.max(from.column, to.column);
  const width = Math.min(from.column + from.columns, to.column + to.columns) - west;
  const north = Math.min(from.row + from.rows, to.row + to.rows);
  for (let row = Math.max(from.row, to.row); row < north && width > 0; row++) {
    const start = (row - from.row) * from.columns + west - from.column;
    const offset = (row - to.row) * to.columns + west - to.column;
    target.set(source.subarray(start, start + width), offset);
  }
}

/** The `read` of a grid that is already in memory. */
export function readerOf(values: Float64Array, whole: Box): (box: Box) => Float64Array {
  return (box) => {
    if (box.columns === whole.columns) {
      return values.subarray(box.row * box.columns, (box.row + box.rows) * box.columns);
    }
    const part = new Float64Array(box.columns * box.rows);
    copyOverlap(values, whole, part, box);
    return part;
  };
}
