/**
 * The averaging of edition 1, which its checkpoints need to the bit. Its pixels ignore the mesh, so
 * heights leak from one cell into the next; new runs use `averaging.ts`.
 */
import { blocksOf } from './blocks.js';
import type { Box, Surface } from './types.js';

/** How `fine` samples, taken as pixels, are shared among `coarse` equal cells. */
interface Division {
  fine: number;
  coarse: number;
}

function divide(fine: number, step: number, spacing: number): Division {
  const factor = Math.max(1, Math.floor(spacing / (2 * step) + 1e-9));
  return { fine, coarse: Math.max(Math.ceil(fine / factor), Math.min(fine, 2)) };
}

/** The first fine sample under a run of coarse cells, and the number of them. */
function under({ fine, coarse }: Division, first: number, count: number): [number, number] {
  const start = Math.floor((first * fine) / coarse);
  return [start, Math.ceil(((first + count) * fine) / coarse) - start];
}

/** For each fine sample: the cell it starts in, and its share there. The rest is in the next. */
interface Shares {
  cells: Int32Array;
  shares: Float64Array;
}

function sharesOf({ fine, coarse }: Division, first: number, count: number): Shares {
  const cells = new Int32Array(count);
  const shares = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    cells[k] = Math.floor(((first + k) * coarse) / fine);
    shares[k] = Math.min(1, ((cells[k] + 1) * fine - (first + k) * coarse) / coarse);
  }
  return { cells, shares };
}

async function average(
  surface: Surface,
  x: Division,
  y: Division,
  box: Box,
): Promise<Float64Array> {
  const [column, columns] = under(x, box.column, box.columns);
  const [row, rows] = under(y, box.row, box.rows);
  // A rim of one cell takes the parts of fine samples that stick out of the box.
  const stride = box.columns + 2;
  const sums = new Float64Array(stride * (box.rows + 2));
  const areas = new Float64Array(sums.length);
  const add = (cell: number, value: number, area: number): void => {
    sums[cell] += area * value;
    areas[cell] += area;
  };
  const addRow = (line: Float64Array, base: number, height: number, across: Shares): void => {
    const { cells, shares } = across;
    for (let i = 0; i < line.length; i++) {
      if (Number.isNaN(line[i])) continue;
      add(base + cells[i], line[i], height * shares[i]);
      if (shares[i] < 1) add(base + cells[i] + 1, line[i], height * (1 - shares[i]));
    }
  };
  for (const block of blocksOf(surface, { column, row, columns, rows })) {
    const values = await surface.read(block);
    const across = sharesOf(x, block.column, block.columns);
    const { cells, shares } = sharesOf(y, block.row, block.rows);
    for (let j = 0; j < block.rows; j++) {
      const line = values.subarray(j * block.columns, (j + 1) * block.columns);
      const base = (cells[j] - box.row + 1) * stride + 1 - box.column;
      addRow(line, base, shares[j], across);
      if (shares[j] < 1) addRow(line, base + stride, 1 - shares[j], across);
    }
  }
  const half = (x.fine / x.coarse) * (y.fine / y.coarse) * (0.5 - 1e-9);
  return new Float64Array(box.columns * box.rows).map((_, k) => {
    const cell = (Math.floor(k / box.columns) + 1) * stride + (k % box.columns) + 1;
    return areas[cell] >= half ? sums[cell] / areas[cell] : NaN;
  });
}

/**
 * Area means over cells no larger than half of `spacing`. The cells tile the whole file, so they
 * cover what it covers and do not depend on the window. One that is mostly missing is missing.
 */
export function coarsen(surface: Surface, spacing: { x: number; y: number }): Surface {
  const { columns, rows, x0, y0, dx, dy } = surface.lattice;
  const x = divide(columns, dx, spacing.x);
  const y = divide(rows, dy, spacing.y);
  if (x.coarse === columns && y.coarse === rows) return surface;
  const [wide, tall] = [(dx * columns) / x.coarse, (dy * rows) / y.coarse];
  return {
    lattice: {
      columns: x.coarse,
      rows: y.coarse,
      x0: x0 + (wide - dx) / 2,
      y0: y0 + (tall - dy) / 2,
      dx: wide,
      dy: tall,
    },
    pixels: true,
    double: surface.double,
    chunk: { columns: x.coarse, rows: 1, row: 0 },
    read: (box) => average(surface, x, y, box),
  };
}
