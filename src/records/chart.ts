/** Between the chart of a mapped domain and the columns and rows under which its cells are filed. */
import type { CellRange, Domain, Geometry } from '../../amr/geometry.js';
import type { BlockPoint } from '../../amr/mappings/mapping.js';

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
