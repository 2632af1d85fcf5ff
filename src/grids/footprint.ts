/** Where a grid is disturbed, so that the mesh can be fine there before it sees the data. */
import type { Box } from '../../amr/index.js';
import type { Lattice } from './grid.js';

const TILES_ALONG = 24;

/** Boxes round the samples that pass a test: one for each tile of the lattice that has any. */
export function footprint(
  lattice: Lattice,
  isDisturbed: (k: number, i: number, j: number) => boolean,
): Box[] {
  const { columns, rows, x0, y0, dx, dy } = lattice;
  const [width, height] = [Math.ceil(columns / TILES_ALONG), Math.ceil(rows / TILES_ALONG)];
  const boxes: Box[] = [];
  for (let south = 0; south < rows; south += height) {
    for (let west = 0; west < columns; west += width) {
      let [i0, i1, j0, j1] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let j = south; j < Math.min(south + height, rows); j++) {
        for (let i = west; i < Math.min(west + width, columns); i++) {
          if (!isDisturbed(j * columns + i, i, j)) continue;
          i0 = Math.min(i0, i);
          i1 = Math.max(i1, i);
          j0 = Math.min(j0, j);
          j1 = j;
        }
      }
      if (i0 > i1) continue;
      // A sample shapes the surface as far as its neighbours.
      boxes.push({
        x: [x0 + (i0 - 1) * dx, x0 + (i1 + 1) * dx],
        y: [y0 + (j0 - 1) * dy, y0 + (j1 + 1) * dy],
      });
    }
  }
  return boxes;
}
