/** A range of the mesh's cells as a grid of pixels. */
import type { CellRange, Geometry } from '../../amr/index.js';
import type { Lattice } from './grid.js';

export function latticeOf(
  { level, column, row, columns, rows }: CellRange,
  geometry: Geometry,
): Lattice {
  const [x0, y0] = [geometry.x(level, column + 0.5), geometry.y(level, row + 0.5)];
  return { columns, rows, x0, y0, dx: geometry.dx(level), dy: geometry.dy(level) };
}
