/**
 * A surface made of stacked bilinear grids, and its mean over each cell. The mean is an integral,
 * so a parent cell is the mean of its children.
 */
import {
  boxContains,
  boxesOverlap,
  boxIntersection,
  type Box,
  type CellRange,
  type Geometry,
  type Planes,
} from '../../amr/index.js';
import { sampleGrid, type Grid } from './grid.js';
import { Weights } from './weights.js';

export type Samples = Omit<Grid, 'pixels'>;

export interface Layer {
  grid: Samples;
  /** Where it holds. */
  box: Box;
}

/** The first layer that holds at a point gives the value there. */
export type LayeredGrid = readonly Layer[];

export const EVERYWHERE: Box = { x: [-Infinity, Infinity], y: [-Infinity, Infinity] };

export function constantLayer(value: number): Layer {
  const grid = { columns: 1, rows: 1, x0: 0, y0: 0, dx: 1, dy: 1, values: Float64Array.of(value) };
  return { grid, box: EVERYWHERE };
}

export function holds({ x, y }: Box, atX: number, atY: number): boolean {
  return x[0] <= atX && atX <= x[1] && y[0] <= atY && atY <= y[1];
}

/** NaN where no layer has a value. */
export function valueAt(surface: LayeredGrid, x: number, y: number): number {
  for (const { grid, box } of surface) {
    const value = holds(box, x, y) ? sampleGrid(grid, x, y) : NaN;
    if (!Number.isNaN(value)) return value;
  }
  return NaN;
}

/** What is left of a box around a part of it. */
export function boxesAround(box: Box, part: Box): Box[] {
  const pieces: Box[] = [
    { x: box.x, y: [box.y[0], part.y[0]] },
    { x: box.x, y: [part.y[1], box.y[1]] },
    { x: [box.x[0], part.x[0]], y: part.y },
    { x: [part.x[1], box.x[1]], y: part.y },
  ];
  return pieces.filter(({ x, y }) => x[1] > x[0] && y[1] > y[0]);
}

/** Has scratch memory of its own, so each thread needs one. */
export class Averager {
  private readonly alongX = new Weights();
  private readonly alongY = new Weights();
  private rowMeans = new Float64Array(4096);
  private readonly single: Planes = { words: new Float64Array(1), at: 0, stride: 1, plane: 1 };
  private readonly spherical: boolean;

  constructor(private readonly geometry: Geometry) {
    this.spherical = geometry.domain.radius !== undefined;
  }

  /** A cell's mean depends on that cell alone, to the bit. */
  cellMeans(surface: LayeredGrid, cells: CellRange, into: Planes): void {
    const { geometry } = this;
    const { level, column, row } = cells;
    const box = geometry.boxOf(cells);
    const edgeX = (i: number): number => geometry.x(level, column + i);
    const edgeY = (j: number): number => geometry.y(level, row + j);
    const top = surface.find((layer) => boxesOverlap(layer.box, box)) as Layer;
    if (boxContains(top.box, box)) {
      return this.gridMeans(top.grid, cells.columns, edgeX, cells.rows, edgeY, into);
    }
    if (cells.columns === 1 && cells.rows === 1) {
      into.words[into.at] = this.mixedMean(surface, box);
      return;
    }
    // Cut where the top layer begins or ends, so that most cells fall in plain rectangles.
    const cutsX = this.cuts(top.box.x, cells.columns, edgeX);
    const cutsY = this.cuts(top.box.y, cells.rows, edgeY);
    if (cutsX.length === 2 && cutsY.length === 2) {
      if (cells.columns > 1) cutsX.splice(1, 0, cells.columns >> 1);
      else cutsY.splice(1, 0, cells.rows >> 1);
    }
    for (let b = 1; b < cutsY.length; b++) {
      for (let a = 1; a < cutsX.length; a++) {
        const [i, j] = [cutsX[a - 1], cutsY[b - 1]];
        const part = {
          level,
          column: column + i,
          row: row + j,
          columns: cutsX[a] - i,
          rows: cutsY[b] - j,
        };
        this.cellMeans(surface, part, { ...into, at: into.at + j * into.stride + i });
      }
    }
  }

  private cuts(ends: Box['x'], count: number, edge: (n: number) => number): number[] {
    const cuts = [0];
    const place = (n: number): number => (edge(n) < ends[0] ? 0 : edge(n) > ends[1] ? 2 : 1);
    for (let n = 1; n < count; n++) {
      if (place(n - 1) !== place(n) || place(n) !== place(n + 1)) cuts.push(n);
    }
    return [...cuts, count];
  }

  private mixedMean(surface: LayeredGrid, whole: Box): number {
    let [base, sum, total] = [NaN, 0, 0];
    const add = (box: Box): void => {
      const layer = surface.find((candidate) => boxesOverlap(candidate.box, box)) as Layer;
      const part = boxIntersection(box, layer.box);
      const { x, y } = part;
      this.gridMeans(
        layer.grid,
        1,
        (n) => x[n],
        1,
        (n) => y[n],
        this.single,
      );
      const half = ((y[1] - y[0]) * Math.PI) / 360;
      const height = this.spherical
        ? Math.sin(half) * Math.cos(((y[0] + y[1]) * Math.PI) / 360)
        : half;
      if (Number.isNaN(base)) base = this.single.words[0];
      sum += (x[1] - x[0]) * height * (this.single.words[0] - base);
      total += (x[1] - x[0]) * height;
      boxesAround(box, part).forEach(add);
    };
    add(whole);
    return base + sum / total;
  }

  /** Along x first, then along y. Each mean is a base plus differences, so flat stays flat. */
  private gridMeans(
    grid: Samples,
    columns: number,
    edgeX: (i: number) => number,
    rows: number,
    edgeY: (j: number) => number,
    { words, at, stride }: Planes,
  ): void {
    const { alongX, alongY } = this;
    const x = { origin: grid.x0, step: grid.dx, count: grid.columns, isAveraged: grid.averaged?.x };
    const y = { origin: grid.y0, step: grid.dy, count: grid.rows, isAveraged: grid.averaged?.y };
    alongX.set(x, columns, edgeX, false);
    alongY.set(y, rows, edgeY, this.spherical);
    const firstRow = alongY.first[0];
    const rowCount =
      alongY.first[rows - 1] + alongY.start[rows] - alongY.start[rows - 1] - firstRow;
    if (this.rowMeans.length < rowCount * columns)
      this.rowMeans = new Float64Array(rowCount * columns);
    const { rowMeans } = this;
    for (let r = 0; r < rowCount; r++) {
      meansAlong(
        alongX,
        columns,
        grid.values,
        (firstRow + r) * grid.columns,
        1,
        rowMeans,
        r * columns,
        1,
      );
    }
    for (let i = 0; i < columns; i++) {
      meansAlong(alongY, rows, rowMeans, i - firstRow * columns, columns, words, at + i, stride);
    }
  }
}

function meansAlong(
  { first, start, weights }: Weights,
  count: number,
  values: Float32Array | Float64Array,
  from: number,
  fromStep: number,
  into: Float64Array,
  to: number,
  toStep: number,
): void {
  for (let n = 0; n < count; n++) {
    let at = from + first[n] * fromStep;
    const base = values[at];
    let sum = 0;
    for (let w = start[n] + 1; w < start[n + 1]; w++)
      sum += weights[w] * (values[(at += fromStep)] - base);
    into[to + n * toStep] = base + sum;
  }
}

/** A plane of its own for a range of cells. */
export function planeFor({ columns, rows }: CellRange): Planes {
  return { words: new Float64Array(columns * rows), at: 0, stride: columns, plane: columns * rows };
}
