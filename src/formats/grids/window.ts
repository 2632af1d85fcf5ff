import { boxIntersection } from '../../../amr/index.js';
import {
  sharedFloat32,
  sharedFloat64,
  type Extent,
  type Grid,
  type Lattice,
} from '../../grids/grid.js';
import { withoutNoise } from './axis.js';
import { blocksOf, copyOverlap } from './blocks.js';
import { checkFitsInMemory } from './limits.js';
import type { Box, Surface } from './types.js';

/** A position this close to a sample, in cells, is on it. */
export const ON_SAMPLE = 1e-6;

/** The area that the data covers. */
export function coverageOf({
  lattice,
  pixels,
  averaged,
}: Pick<Surface, 'lattice' | 'pixels' | 'averaged'>): Extent {
  const { x0, y0, dx, dy, columns, rows } = lattice;
  const rim = pixels ? 0.5 : 0;
  const own: Extent = {
    x: [x0 - rim * dx, x0 + (columns - 1 + rim) * dx],
    y: [y0 - rim * dy, y0 + (rows - 1 + rim) * dy],
  };
  return averaged ? boxIntersection(own, averaged.covers) : own;
}

/** The first index and the count of the samples that cover a range, with one more on each side. */
function covering(
  range: readonly [number, number],
  origin: number,
  step: number,
  count: number,
  pixels: boolean,
): [number, number] {
  const [low, high] = range.map((position) => (position - origin) / step);
  const first = Math.floor(low + ON_SAMPLE) - 1;
  const last = Math.ceil(high - ON_SAMPLE) + 1;
  if (count === Infinity) return [first, last - first + 1];
  const rim = (pixels ? 0.5 : 0) + ON_SAMPLE;
  if (high < -rim || low > count - 1 + rim) return [0, 0];
  return [Math.max(first, 0), Math.min(last, count - 1) - Math.max(first, 0) + 1];
}

/** The samples for a window. If the surface `wraps`, columns run on past both of its ends. */
export function boxFor({ lattice, pixels }: Surface, window: Extent, wraps = false): Box {
  const { x0, y0, dx, dy } = lattice;
  const [column, columns] = covering(window.x, x0, dx, wraps ? Infinity : lattice.columns, pixels);
  const [row, rows] = covering(window.y, y0, dy, lattice.rows, pixels);
  return columns && rows
    ? { column, row, columns, rows }
    : { column: 0, row: 0, columns: 0, rows: 0 };
}

export function emptyGrid(lattice: Lattice, like: Surface, file: string): Grid {
  const samples = lattice.columns * lattice.rows;
  checkFitsInMemory(samples, file);
  const values = like.double ? sharedFloat64(samples) : sharedFloat32(samples);
  return {
    ...lattice,
    values,
    pixels: like.pixels,
    ...(like.averaged && { averaged: like.averaged }),
  };
}

/** Reads a box block by block. Columns beyond the surface's ends are taken periodically. */
export async function readBox(surface: Surface, box: Box, file: string): Promise<Grid> {
  const { x0, y0, dx, dy, columns: period } = surface.lattice;
  const position = (origin: number, index: number, step: number): number =>
    index === 0 ? origin : withoutNoise(origin + index * step);
  const lattice = {
    columns: box.columns,
    rows: box.rows,
    x0: position(x0, box.column, dx),
    y0: position(y0, box.row, dy),
    dx,
    dy,
  };
  const grid = emptyGrid(lattice, surface, file);
  const east = box.column + box.columns;
  for (let turn = Math.floor(box.column / period) * period; turn < east; turn += period) {
    const target = { ...box, column: box.column - turn };
    const column = Math.max(target.column, 0);
    const part = { ...box, column, columns: Math.min(east - turn, period) - column };
    for (const block of blocksOf(surface, part)) {
      copyOverlap(await surface.read(block), block, grid.values, target);
    }
  }
  return grid;
}
