/**
 * Shrinks a surface that is much finer than a mesh to its means over halves of the finest cells.
 * Each is the integral of the bilinear surface, so every cell keeps the mean that the file gives it.
 */
import { Weights } from '../../grids/weights.js';
import { blocksOf } from './blocks.js';
import type { Box, Cells, Surface } from './types.js';
import { coverageOf, ON_SAMPLE } from './window.js';

/** The pixels along one axis, and the fine samples that make up each. */
interface Division {
  isAveraged: boolean;
  count: number;
  first: number;
  step: number;
  weightsOf(from: number, count: number): Weights;
}

function divide(
  samples: { origin: number; step: number; count: number },
  [low, high]: readonly [number, number],
  cell: number,
  corner: number,
  byCosine: boolean,
): Division {
  const isAveraged = cell / (2 * samples.step) + 1e-9 >= 2 && high > low;
  const step = isAveraged ? cell / 2 : samples.step;
  const skipped = Math.floor((low - corner) / step + ON_SAMPLE);
  const start = isAveraged ? corner + skipped * step : samples.origin - step / 2;
  return {
    isAveraged,
    count: isAveraged ? Math.max(Math.ceil((high - start) / step - ON_SAMPLE), 1) : samples.count,
    first: isAveraged ? start + step / 2 : samples.origin,
    step,
    weightsOf(from, count) {
      const weights = new Weights();
      const edge = (n: number): number => start + (from + n) * step;
      const within = (n: number): number => Math.min(Math.max(edge(n), low), high);
      // Along an axis that is not averaged, each sample is its own pixel.
      if (isAveraged) weights.set(samples, count, within, byCosine);
      else weights.set({ ...samples, isAveraged: true }, count, edge, false);
      return weights;
    },
  };
}

/** The sample after the last that counts for pixel n. */
const endOf = ({ first, start }: Weights, n: number): number => first[n] + start[n + 1] - start[n];

/** The pixels that some of the samples from `from` to before `to` count for. */
function pixelsOver(weights: Weights, count: number, from: number, to: number): number[] {
  const pixels: number[] = [];
  for (let n = 0; n < count; n++)
    if (weights.first[n] < to && endOf(weights, n) > from) pixels.push(n);
  return pixels;
}

async function average(
  surface: Surface,
  x: Division,
  y: Division,
  box: Box,
): Promise<Float64Array> {
  const [across, up] = [x.weightsOf(box.column, box.columns), y.weightsOf(box.row, box.rows)];
  const [column, row] = [across.first[0], up.first[0]];
  const [columns, rows] = [endOf(across, box.columns - 1) - column, endOf(up, box.rows - 1) - row];
  const sums = new Float64Array(box.columns * box.rows);
  const areas = new Float64Array(sums.length);
  for (const block of blocksOf(surface, { column, row, columns, rows })) {
    const values = await surface.read(block);
    const [east, north] = [block.column + block.columns, block.row + block.rows];
    const pixels = pixelsOver(across, box.columns, block.column, east);
    for (const j of pixelsOver(up, box.rows, block.row, north)) {
      for (let r = Math.max(up.first[j], block.row); r < Math.min(endOf(up, j), north); r++) {
        const height = up.weights[up.start[j] + r - up.first[j]];
        const line = (r - block.row) * block.columns - block.column;
        for (const i of pixels) {
          const at = across.start[i] - across.first[i];
          const end = Math.min(endOf(across, i), east);
          let sum = 0;
          let width = 0;
          for (let c = Math.max(across.first[i], block.column); c < end; c++) {
            if (Number.isNaN(values[line + c])) continue;
            sum += across.weights[at + c] * values[line + c];
            width += across.weights[at + c];
          }
          sums[j * box.columns + i] += height * sum;
          areas[j * box.columns + i] += height * width;
        }
      }
    }
  }
  return sums.map((sum, k) => (areas[k] >= 0.5 - 1e-9 ? sum / areas[k] : NaN));
}

/** Only an axis with four or more samples to a cell is averaged. A pixel that is mostly missing is missing. */
export function averageOver(
  surface: Surface,
  { size, corner }: Cells,
  spherical: boolean,
): Surface {
  const { columns, rows, x0, y0, dx, dy } = surface.lattice;
  const covers = coverageOf(surface);
  const x = divide({ origin: x0, step: dx, count: columns }, covers.x, size.x, corner.x, false);
  const y = divide({ origin: y0, step: dy, count: rows }, covers.y, size.y, corner.y, spherical);
  if (!x.isAveraged && !y.isAveraged) return surface;
  return {
    lattice: { columns: x.count, rows: y.count, x0: x.first, y0: y.first, dx: x.step, dy: y.step },
    pixels: true,
    averaged: { x: x.isAveraged, y: y.isAveraged, covers },
    double: surface.double,
    chunk: { columns: x.count, rows: 1, row: 0 },
    read: (box) => average(surface, x, y, box),
  };
}
