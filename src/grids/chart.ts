/** Between the chart of a mapped domain and the columns and rows under which its cells are filed. */
import type { BlockPoint, CellRange, Domain, Geometry, Mapping, Patch } from '../../amr/index.js';
import type { Centres } from './chart-means.js';

/** A point of a patch, given in cells from its lower left corner, as a point of its block. */
export function pointOf(
  { level, column, row }: CellRange,
  i: number,
  j: number,
  { domain }: Geometry,
): BlockPoint {
  const side = domain.patch * 2 ** level;
  const block = Math.floor(row / side) * domain.blocks[0] + Math.floor(column / side);
  return { block, u: ((column % side) + i) / side, v: ((row % side) + j) / side };
}

/** For each pixel's centre, its column and row on level 0, with their fractions; NaN beyond a disk. */
export function filePixels(
  { level, column, row, columns, rows }: CellRange,
  geometry: Geometry,
): Float64Array {
  const filed = new Float64Array(2 * columns * rows).fill(NaN);
  for (let j = 0, k = 0; j < rows; j++) {
    const y = geometry.y(level, row + j + 0.5);
    for (let i = 0; i < columns; i++, k += 2) {
      const x = geometry.x(level, column + i + 0.5);
      if (!isBeyondDisk(geometry.domain, x, y)) filed.set(geometry.indexOf(0, x, y), k);
    }
  }
  return filed;
}

export function isBeyondDisk({ shape, x: [, radius] }: Domain, x: number, y: number): boolean {
  return shape === 'disk' && Math.hypot(x, y) > radius * (1 + 1e-12);
}

/** For each pixel, row by row, the centre of the cell of the same level that lies under its own. */
export function centresUnder(pixels: CellRange, geometry: Geometry): Centres {
  const { level } = pixels;
  const mapping = geometry.mapping as Mapping;
  const filed = filePixels(pixels, geometry);
  const [x, y] = [0, 1].map(() => new Float64Array(filed.length / 2));
  const cell = { level, column: 0, row: 0, columns: 1, rows: 1 };
  for (let k = 0; k < x.length; k++) {
    cell.column = Math.floor(filed[2 * k] * 2 ** level);
    cell.row = Math.floor(filed[2 * k + 1] * 2 ** level);
    const { block, u, v } = pointOf(cell, 0.5, 0.5, geometry);
    [x[k], y[k]] = mapping.coordinates(mapping.point(block, u, v));
  }
  return { level, x, y };
}

/** Visits the cell under each pixel of a grid, as in `centresUnder`, at least where it meets a patch. */
export function eachPixelNear(
  { quadrant, columns: size }: Patch,
  grid: CellRange,
  geometry: Geometry,
  visit: (cell: CellRange, pixel: number) => void,
): void {
  const { level } = grid;
  // A patch may be smaller than the cell.
  const up = Math.max(quadrant.level - level - Math.log2(size), 0);
  const holder = {
    ...quadrant,
    level: quadrant.level - up,
    x: quadrant.x >> up,
    y: quadrant.y >> up,
  };
  const near = geometry.cellsCovering(geometry.boundsOf(holder), level);
  const around = geometry.columns(level);
  const end = Math.min(near.row + near.rows, grid.row + grid.rows);
  for (let j = Math.max(near.row, grid.row); j < end; j++) {
    for (let i = near.column; i < near.column + near.columns; i++) {
      const along = (i - grid.column + around) % around;
      if (along >= grid.columns) continue;
      const [x, y] = [geometry.x(level, grid.column + along + 0.5), geometry.y(level, j + 0.5)];
      const [column, row] = geometry.indexOf(level, x, y).map(Math.floor);
      visit({ level, column, row, columns: 1, rows: 1 }, (j - grid.row) * grid.columns + along);
    }
  }
}
