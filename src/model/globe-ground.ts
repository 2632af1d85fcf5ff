/** The ground under cells of the globe. The rules are those of `Ground`, and the means are the chart's. */
import type { CellRange, Geometry } from '../../amr/geometry.js';
import type { Roughness, WaterPlan } from '../plan/plan.js';
import { centresUnder } from '../records/chart.js';
import { ChartMeans, Charts, type Centres } from '../surface/chart-means.js';
import { cellDisplacement } from '../surface/displacement.js';
import { touchesBasin, touchesSea } from '../surface/sea.js';
import { planeFor, valueAt, type Surface } from '../surface/surface.js';

/** One value for each of the cells, in their order. */
export class GlobeCells {
  private readonly means: ChartMeans;

  constructor(
    private readonly centres: Centres,
    charts: Charts,
    private readonly water: WaterPlan,
  ) {
    this.means = new ChartMeans(centres, charts);
  }

  /** Before any source acts. */
  undisturbed(): { bed: Float64Array; still: Float64Array } {
    const { relief, sea, parameters } = this.water;
    const bed = this.meansOf(relief);
    const mayBeCutOff = this.means.boxes.some((box) => touchesBasin(sea, relief, box));
    const still = bed.map((height, k) => {
      if (!mayBeCutOff || height >= parameters.seaLevel) return parameters.seaLevel;
      const boxes = this.means.boxesOf(k);
      const isCutOff =
        !boxes.some((box) => touchesSea(sea, relief, box)) &&
        boxes.some((box) => touchesBasin(sea, relief, box));
      return isCutOff && !this.isGiven(k) ? height : parameters.seaLevel;
    });
    return { bed, still };
  }

  lift(time: number): Float64Array {
    return this.means.of((cells, { geometry, averager }) =>
      cellDisplacement(this.water.sources, time, cells, geometry, averager),
    );
  }

  manning(roughness: Roughness, bed: Float64Array): Float64Array {
    if ('field' in roughness) return this.meansOf(roughness.field);
    return bed.map((height) => roughness.bands.find(({ below }) => height < below)?.n ?? NaN);
  }

  initialSurface(bed: Float64Array, still: Float64Array, surface?: Surface): Float64Array {
    const given = surface && this.meansOf(surface);
    return bed.map((height, k) =>
      Math.max(height, given && (still[k] !== height || this.isGiven(k)) ? given[k] : still[k]),
    );
  }

  private meansOf(surface: Surface): Float64Array {
    return this.means.of((cells, { averager }) => {
      const plane = planeFor(cells);
      averager.cellMeans(surface, cells, plane);
      return plane;
    });
  }

  private isGiven(k: number): boolean {
    const { givenSurface } = this.water;
    const { x, y } = this.centres;
    return givenSurface !== undefined && !Number.isNaN(valueAt([givenSurface], x[k], y[k]));
  }
}

export class GlobeGround {
  private readonly charts: Charts;

  constructor(
    private readonly water: WaterPlan,
    private readonly geometry: Geometry,
  ) {
    this.charts = new Charts(geometry);
  }

  at(centres: Centres): GlobeCells {
    return new GlobeCells(centres, this.charts, this.water);
  }

  /** A pixel stands for the cell of its own level that lies under its centre. */
  under(pixels: CellRange): GlobeCells {
    return this.at(centresUnder(pixels, this.geometry));
  }
}
