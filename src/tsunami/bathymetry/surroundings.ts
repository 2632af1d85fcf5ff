import { boxIntersection, grownBox, type Box } from '../../../amr/index.js';
import { centreOf, type Places } from '../../case/places.js';
import { sharedFloat64, type Lattice, type Position } from '../../grids/grid.js';
import { valueAt, type Layer, type LayeredGrid } from '../../grids/layered.js';
import { nearestChosen, type Nearest } from '../../grids/nearest.js';

/** A lattice round a DEM, within the domain, whose samples are about equally far apart both ways. */
export class Surroundings {
  readonly lattice: Lattice;
  readonly box: Box;
  /** In metres. */
  readonly step: Position;

  constructor(
    { dem, places }: { dem: Layer; places: Places },
    margin: number,
    spacing: number,
    mostAlong: number,
  ) {
    const { domain } = places.geometry;
    const own = boxIntersection(dem.box, domain);
    const scale = places.scaleAt(centreOf(own).y);
    const { x, y } = boxIntersection(grownBox(own, margin / scale.x, margin / scale.y), domain);
    const [width, height] = [(x[1] - x[0]) * scale.x, (y[1] - y[0]) * scale.y];
    const step = Math.max(spacing, Math.max(width, height) / mostAlong);
    const [nx, ny] = [Math.ceil(width / step), Math.ceil(height / step)];
    this.lattice = {
      columns: nx + 1,
      rows: ny + 1,
      x0: x[0],
      y0: y[0],
      dx: (x[1] - x[0]) / nx,
      dy: (y[1] - y[0]) / ny,
    };
    this.step = { x: width / nx, y: height / ny };
    const reaching = ([low, high]: Box['x'], [from, to]: Box['x']): Box['x'] => [
      low > from ? low : -Infinity,
      high < to ? high : Infinity,
    ];
    this.box = { x: reaching(x, domain.x), y: reaching(y, domain.y) };
  }

  /** Less `datum`, and NaN where the grids have no value. */
  sample(grids: LayeredGrid, datum = 0): Float64Array {
    const { columns, rows, x0, y0, dx, dy } = this.lattice;
    return Float64Array.from(
      { length: columns * rows },
      (_, k) => valueAt(grids, x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy) - datum,
    );
  }

  nearest(isChosen: (k: number) => boolean): Nearest {
    return nearestChosen(this.lattice, this.step, isChosen);
  }

  /** Whether a test holds for any of a sample's four neighbours. */
  isBeside(k: number, test: (other: number) => boolean): boolean {
    const { columns, rows } = this.lattice;
    const [i, j] = [k % columns, Math.floor(k / columns)];
    return (
      (i > 0 && test(k - 1)) ||
      (i < columns - 1 && test(k + 1)) ||
      (j > 0 && test(k - columns)) ||
      (j < rows - 1 && test(k + columns))
    );
  }

  /** Whether the sea meets the land between a sample and a neighbour. */
  isShore(heights: Float64Array, k: number): boolean {
    return this.isBeside(k, (other) =>
      heights[k] < 0 ? heights[other] >= 0 : heights[k] >= 0 && heights[other] < 0,
    );
  }

  layer(values: Float64Array, datum = 0): Layer {
    const shared = sharedFloat64(values.length);
    shared.set(values.map((value) => value + datum));
    return { grid: { ...this.lattice, values: shared }, box: this.box };
  }
}
