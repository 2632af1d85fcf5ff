/** Some cells of one level, on any geometry, and the values of grids over them. */
import {
  CELL_METRICS,
  GHOSTS,
  type Box,
  type CellRange,
  type Geometry,
  type Patch,
  type PatchRange,
  type Planes,
} from '../../amr/index.js';
import { ChartMeans, Charts, type Centres, type Chart } from './chart-means.js';
import { centresUnder } from './chart.js';
import type { Position } from './grid.js';
import { Averager, planeFor, valueAt, type LayeredGrid } from './layered.js';

type MeansOn = (cells: CellRange, chart: Chart) => Planes | undefined;

/** Every array has one value for each cell, in the set's order. */
export interface CellSet {
  readonly count: number;
  centre(k: number): Position;
  means(grid: LayeredGrid): Float64Array;
  /** The means of anything that `meansOn` can average over rectangles; nothing if it gives none. */
  meansBy(meansOn: MeansOn): Float64Array | undefined;
  /** The means on a rectangle. On a mapped domain, the values at the centres. */
  sample(grid: LayeredGrid): Float64Array;
  /** Whether a test holds for any of the boxes that count for cell k, or for the whole set. */
  someBox(test: (box: Box) => boolean, k?: number): boolean;
}

/** A set of a patch's cells, which moves values to and from the plane at an address. */
export interface PatchCells {
  cells: CellSet;
  read(address: number): Float64Array;
  write(address: number, values: Float64Array): void;
}

const meansOnRectangle =
  (grid: LayeredGrid): MeansOn =>
  (cells, { averager }) => {
    const plane = planeFor(cells);
    averager.cellMeans(grid, cells, plane);
    return plane;
  };

class RectangleCells implements CellSet {
  readonly count: number;
  private readonly box = { x: [0, 0] as [number, number], y: [0, 0] as [number, number] };

  constructor(
    private readonly range: CellRange,
    private readonly chart: Chart,
  ) {
    this.count = range.columns * range.rows;
  }

  centre(k: number): Position {
    const { level, column, row, columns } = this.range;
    const { geometry } = this.chart;
    return {
      x: geometry.x(level, column + (k % columns) + 0.5),
      y: geometry.y(level, row + Math.floor(k / columns) + 0.5),
    };
  }

  means(grid: LayeredGrid): Float64Array {
    return this.meansBy(meansOnRectangle(grid)) as Float64Array;
  }

  meansBy(meansOn: MeansOn): Float64Array | undefined {
    return meansOn(this.range, this.chart)?.words;
  }

  sample(grid: LayeredGrid): Float64Array {
    return this.means(grid);
  }

  someBox(test: (box: Box) => boolean, k?: number): boolean {
    const { range, box } = this;
    const { geometry } = this.chart;
    if (k === undefined) return test(geometry.boxOf(range));
    const i = range.column + (k % range.columns);
    const j = range.row + Math.floor(k / range.columns);
    for (let end = 0; end < 2; end++) {
      box.x[end] = geometry.x(range.level, i + end);
      box.y[end] = geometry.y(range.level, j + end);
    }
    return test(box);
  }
}

class MappedCells implements CellSet {
  readonly count: number;
  private made?: ChartMeans;

  constructor(
    private readonly centres: Centres,
    private readonly charts: Charts,
  ) {
    this.count = centres.x.length;
  }

  centre(k: number): Position {
    return { x: this.centres.x[k], y: this.centres.y[k] };
  }

  means(grid: LayeredGrid): Float64Array {
    return this.meansBy(meansOnRectangle(grid));
  }

  meansBy(meansOn: MeansOn): Float64Array {
    return this.chartMeans.of(meansOn);
  }

  /** East and north turn too fast near a pole for the mean of a component to be of use. */
  sample(grid: LayeredGrid): Float64Array {
    return this.centres.x.map((x, k) => valueAt(grid, x, this.centres.y[k]));
  }

  someBox(test: (box: Box) => boolean, k?: number): boolean {
    return (k === undefined ? this.chartMeans.boxes : this.chartMeans.boxesOf(k)).some(test);
  }

  private get chartMeans(): ChartMeans {
    return (this.made ??= new ChartMeans(this.centres, this.charts));
  }
}

function accessTo(
  { words, stride }: Patch,
  { offset, columns, rows }: Pick<PatchRange, 'offset' | 'columns' | 'rows'>,
): Omit<PatchCells, 'cells'> {
  return {
    read(address) {
      const values = new Float64Array(columns * rows);
      for (let j = 0, k = 0; j < rows; j++)
        for (let at = address + offset + j * stride, i = 0; i < columns; i++)
          values[k++] = words[at++];
      return values;
    },
    write(address, values) {
      for (let j = 0, k = 0; j < rows; j++)
        for (let at = address + offset + j * stride, i = 0; i < columns; i++)
          words[at++] = values[k++];
    },
  };
}

/** Makes the sets of one geometry. It has scratch memory, so each thread needs its own. */
export class CellSets {
  private readonly chart: Chart;
  private readonly charts: Charts;

  constructor(private readonly geometry: Geometry) {
    this.chart = { geometry, averager: new Averager(geometry) };
    this.charts = new Charts(geometry);
  }

  /** On a mapped domain, a pixel stands for the cell of its own level that lies under its centre. */
  under(pixels: CellRange): CellSet {
    return this.geometry.mapping
      ? new MappedCells(centresUnder(pixels, this.geometry), this.charts)
      : new RectangleCells(pixels, this.chart);
  }

  interiorOf(patch: Patch): PatchCells {
    if (this.geometry.mapping) return this.mappedSquare(patch, 0);
    const { level, column, row, columns, rows } = patch;
    return this.rectangle(patch, { level, column, row, columns, rows, offset: 0 });
  }

  /** The patch and its ghosts. Those beyond the domain's sides may be left out. */
  withGhostsOf(patch: Patch): PatchCells[] {
    if (this.geometry.mapping) return [this.mappedSquare(patch, GHOSTS)];
    return patch.rangesWithGhosts().map((range) => this.rectangle(patch, range));
  }

  private rectangle(patch: Patch, range: PatchRange): PatchCells {
    return { cells: new RectangleCells(range, this.chart), ...accessTo(patch, range) };
  }

  private mappedSquare(patch: Patch, rim: number): PatchCells {
    const { level, metrics, plane, stride } = patch;
    const side = patch.columns + 2 * rim;
    const access = accessTo(patch, { offset: -rim * (stride + 1), columns: side, rows: side });
    const [x, y] = [CELL_METRICS.x, CELL_METRICS.y].map((k) => access.read(metrics + k * plane));
    return { cells: new MappedCells({ level, x, y }, this.charts), ...access };
  }
}
