/**
 * Where quadrants and cells lie: a rectangle of a plane, or of longitude and latitude.
 *
 * On a mapped domain the rectangle is only a chart, whose cells are about as large as the mesh's and
 * serve as pixels. A patch's column and row then only index it, and do not say where it lies.
 */
import { brick, type Connectivity, type Quadrant } from '../forest/connectivity.js';
import { ROW_METRICS } from '../patch/layout.js';
import { boxContains, type Box } from './box.js';
import { CubedSphere } from './cubed-sphere.js';
import { Disk } from './disk.js';
import type { BlockPoint, Mapping } from './mapping.js';
import type { DomainKind } from '../api/solver.js';

/** `extrapolate` repeats the last cells. So do `open` and `forced`, after which the problem may rewrite them. */
export type Boundary = 'open' | 'extrapolate' | 'wall' | 'periodic' | 'forced';

export interface Domain extends Box {
  /** With a radius, x and y are degrees of longitude and latitude. */
  radius?: number;
  /** The whole sphere, or the disk that fills the rectangle. */
  shape?: 'globe' | 'disk';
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

export const kindOf = ({ shape, radius }: Domain): DomainKind =>
  shape ?? (radius === undefined ? 'plane' : 'lon-lat');

export class Geometry {
  readonly connectivity: Connectivity;
  readonly mapping?: Mapping;

  constructor(readonly domain: Domain) {
    const { blocks, boundaries } = domain;
    const [wrapX, wrapY] = [boundaries[0] === 'periodic', boundaries[2] === 'periodic'];
    if (domain.shape === 'globe') this.mapping = new CubedSphere(domain.radius as number);
    if (domain.shape === 'disk') this.mapping = new Disk(domain);
    this.connectivity = this.mapping?.connectivity ?? brick(blocks[0], blocks[1], wrapX, wrapY);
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

  /** The least box that holds a quadrant. */
  boundsOf(quadrant: Quadrant): Box {
    return this.mapping?.boundsOf(quadrant) ?? this.boxOf(this.cellsOf(quadrant));
  }

  /** Whether a point lies in the domain, or on its edge. */
  contains(x: number, y: number): boolean {
    if (this.domain.shape === 'globe') return Math.abs(y) <= 90;
    if (this.mapping) return this.mapping.locate(x, y).v <= 1 + 1e-12;
    return boxContains(this.domain, { x: [x, x], y: [y, y] });
  }

  /** The block that holds a point, or the nearest. A point on an edge belongs to its east or north. */
  locate(x: number, y: number): BlockPoint {
    const { domain } = this;
    const inside = (share: number): number => Math.min(Math.max(share, 0), 1 - 2 ** -50);
    if (this.mapping) {
      const { block, u, v } = this.mapping.locate(x, y);
      return { block, u: inside(u), v: inside(v) };
    }
    const [columns, rows] = domain.blocks;
    const u = columns * inside((x - domain.x[0]) / (domain.x[1] - domain.x[0]));
    const v = rows * inside((y - domain.y[0]) / (domain.y[1] - domain.y[0]));
    return { block: Math.floor(v) * columns + Math.floor(u), u: u % 1, v: v % 1 };
  }

  /** A point as a column and a row of a level, with their fractions, as patches count them. */
  indexOf(level: number, x: number, y: number): [column: number, row: number] {
    const { domain } = this;
    if (!this.mapping)
      return [(x - domain.x[0]) / this.dx(level), (y - domain.y[0]) / this.dy(level)];
    const { block, u, v } = this.locate(x, y);
    return [
      this.firstColumn(block, level, u * 2 ** level),
      this.firstRow(block, level, v * 2 ** level),
    ];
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
  metricOf(level: number, row: number): Record<(typeof ROW_METRICS)[number], number> {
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
      south: this.y(level, row),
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
      words[at + 11] = metric.south;
    }
  }
}
