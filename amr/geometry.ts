/** Where quadrants and cells lie: a rectangle of a plane, or of longitude and latitude. */
import { brick, type Connectivity, type Quadrant } from './connectivity.js';
import { ROW_METRICS } from './kernels.js';
import type { Metric } from './solver.js';

export interface Box {
  x: readonly [number, number];
  y: readonly [number, number];
}

/** `forced` is `open`, after which the problem rewrites the ghost cells. */
export type Boundary = 'open' | 'wall' | 'periodic' | 'forced';

export interface Domain extends Box {
  /** With a radius, x and y are degrees of longitude and latitude. */
  radius?: number;
  blocks: readonly [number, number];
  patch: number;
  /** In the order of `SIDES`. */
  boundaries: readonly Boundary[];
}

/** A range of the cells of one level, counted from the domain's lower left corner. */
export interface CellRange {
  level: number;
  column: number;
  row: number;
  columns: number;
  rows: number;
}

export const RADIANS = Math.PI / 180;

export function boxesOverlap(a: Box, b: Box): boolean {
  return a.x[0] < b.x[1] && b.x[0] < a.x[1] && a.y[0] < b.y[1] && b.y[0] < a.y[1];
}

export function boxContains(outer: Box, { x, y }: Box): boolean {
  return outer.x[0] <= x[0] && x[1] <= outer.x[1] && outer.y[0] <= y[0] && y[1] <= outer.y[1];
}

export function boxIntersection(a: Box, b: Box): Box {
  return {
    x: [Math.max(a.x[0], b.x[0]), Math.min(a.x[1], b.x[1])],
    y: [Math.max(a.y[0], b.y[0]), Math.min(a.y[1], b.y[1])],
  };
}

export function grownBox({ x, y }: Box, byX: number, byY: number): Box {
  return { x: [x[0] - byX, x[1] + byX], y: [y[0] - byY, y[1] + byY] };
}

export class Geometry {
  readonly connectivity: Connectivity;

  constructor(readonly domain: Domain) {
    const { blocks, boundaries } = domain;
    const [wrapX, wrapY] = [boundaries[0] === 'periodic', boundaries[2] === 'periodic'];
    this.connectivity = brick(blocks[0], blocks[1], wrapX, wrapY);
  }

  columns(level: number): number {
    return this.domain.blocks[0] * this.domain.patch * (1 << level);
  }

  rows(level: number): number {
    return this.domain.blocks[1] * this.domain.patch * (1 << level);
  }

  dx(level: number): number {
    return (this.domain.x[1] - this.domain.x[0]) / this.columns(level);
  }

  dy(level: number): number {
    return (this.domain.y[1] - this.domain.y[0]) / this.rows(level);
  }

  /** The coordinate of a cell edge; add 1/2 to the index for a centre. */
  x(level: number, column: number): number {
    return this.domain.x[0] + column * this.dx(level);
  }

  y(level: number, row: number): number {
    return this.domain.y[0] + row * this.dy(level);
  }

  /** The first column of the patch on a quadrant. */
  firstColumn(block: number, level: number, x: number): number {
    return ((block % this.domain.blocks[0]) * (1 << level) + x) * this.domain.patch;
  }

  firstRow(block: number, level: number, y: number): number {
    return (((block / this.domain.blocks[0]) | 0) * (1 << level) + y) * this.domain.patch;
  }

  cellsOf({ block, level, x, y }: Quadrant): CellRange {
    const { patch } = this.domain;
    const [column, row] = [this.firstColumn(block, level, x), this.firstRow(block, level, y)];
    return { level, column, row, columns: patch, rows: patch };
  }

  boxOf({ level, column, row, columns, rows }: CellRange): Box {
    return {
      x: [this.x(level, column), this.x(level, column + columns)],
      y: [this.y(level, row), this.y(level, row + rows)],
    };
  }

  /** The fewest cells of a level that cover the part of a box within the domain. */
  cellsCovering(box: Box, level: number): CellRange {
    const { x, y } = this.domain;
    // A box that ends on a cell edge, but for rounding, does not take in the next cell.
    const span = (ends: Box['x'], origin: number, size: number, count: number): number[] => {
      const first = Math.floor((ends[0] - origin) / size + 1e-6);
      const from = Math.min(Math.max(first, 0), count - 1);
      const to = Math.min(Math.ceil((ends[1] - origin) / size - 1e-6), count);
      return [from, Math.max(to - from, 1)];
    };
    const [column, columns] = span(box.x, x[0], this.dx(level), this.columns(level));
    const [row, rows] = span(box.y, y[0], this.dy(level), this.rows(level));
    return { level, column, row, columns, rows };
  }

  /**
   * The metric of a row of cells. Rows beyond the domain mirror those inside, so that a wall sees
   * the same cell on both sides and lets nothing through.
   */
  metricOf(level: number, row: number): Omit<Metric, 'x'> {
    const { radius } = this.domain;
    let width = this.dx(level);
    let height = this.dy(level);
    let [southLength, curvature, sinLatitude] = [width, 0, 0];
    if (radius !== undefined) {
      const count = this.rows(level);
      const latitude = (at: number): number =>
        RADIANS * this.y(level, at < 0 ? -at : at > count ? 2 * count - at : at);
      const centre = latitude(row + 0.5);
      const halfAngle = 0.5 * RADIANS * height;
      const atEquator = radius * RADIANS * width;
      width = (atEquator * Math.cos(centre) * Math.sin(halfAngle)) / halfAngle;
      height *= radius * RADIANS;
      southLength = atEquator * Math.cos(latitude(row));
      curvature = Math.tan(centre) / radius;
      sinLatitude = Math.sin(centre);
    }
    const area = width * height;
    return {
      y: this.y(level, row + 0.5),
      area,
      perArea: 1 / area,
      width,
      perWidth: 1 / width,
      height,
      perHeight: 1 / height,
      southLength,
      perSouthLength: 1 / southLength,
      curvature,
      sinLatitude,
    };
  }

  /** Writes the metrics of `count` rows as a table that kernels can read. */
  writeRows(level: number, firstRow: number, count: number, words: Float64Array, at: number): void {
    for (let row = 0; row < count; row++, at += ROW_METRICS.length) {
      const metric = this.metricOf(level, firstRow + row);
      words[at] = metric.y;
      words[at + 1] = metric.area;
      words[at + 2] = metric.perArea;
      words[at + 3] = metric.width;
      words[at + 4] = metric.perWidth;
      words[at + 5] = metric.height;
      words[at + 6] = metric.perHeight;
      words[at + 7] = metric.southLength;
      words[at + 8] = metric.perSouthLength;
      words[at + 9] = metric.curvature;
      words[at + 10] = metric.sinLatitude;
    }
  }
}
