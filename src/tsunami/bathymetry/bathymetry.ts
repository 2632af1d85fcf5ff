/** The ground under any cells at any time: the bed, the level of the water at rest, and the roughness. */
import { grownBox, type Box, type CellRange, type Geometry } from '../../../amr/index.js';
import { CellSets, type CellSet } from '../../grids/cell-set.js';
import type { TsunamiInputs } from '../data.js';
import { cellDisplacement } from '../earthquake/displacement.js';
import { isSurfaceGiven } from './given-surface.js';
import { touchesBasin, touchesSea, touchesVastBasin, vastShare } from './sea.js';

/** In metres above sea level: above any wave that cells so coarse can carry. */
const ISTHMUS_HEIGHT = 50;
/** A cell with less of its water in a vast basin, and the rest in the sea, stays sea. */
const BASIN_SHARE = 0.1;
/** In cells. A ghost takes water from its parent's neighbours, which may hold sea this far off. */
const ISTHMUS_REACH = 3;

export interface Undisturbed {
  bed: Float64Array;
  /** Sea level, or the bed itself in low land that the sea cannot reach. */
  still: Float64Array;
}

export class Bathymetry {
  readonly sets: CellSets;

  constructor(
    private readonly data: TsunamiInputs,
    geometry: Geometry,
  ) {
    this.sets = new CellSets(geometry);
  }

  /** Before any source acts. */
  undisturbed(cells: CellSet): Undisturbed {
    const { dems, sea, parameters } = this.data;
    const bed = cells.means(dems);
    const still = new Float64Array(cells.count).fill(parameters.seaLevel);
    const hasBasin = (box: Box): boolean => touchesBasin(sea, dems, box);
    const hasSea = (box: Box): boolean => touchesSea(sea, dems, box);
    if (!cells.someBox(hasBasin)) return { bed, still };
    if (this.data.keepsIsthmuses) this.raiseIsthmuses(cells, bed);
    for (let k = 0; k < bed.length; k++) {
      if (bed[k] >= parameters.seaLevel || cells.someBox(hasSea, k)) continue;
      if (cells.someBox(hasBasin, k) && !isSurfaceGiven(this.data, cells.centre(k)))
        still[k] = bed[k];
    }
    return { bed, still };
  }

  /** How far the sources have moved each cell by a time; nothing if they have moved none. */
  uplift(cells: CellSet, time: number): Float64Array | undefined {
    return cells.meansBy((range, { geometry, averager }) =>
      cellDisplacement(this.data.sources, time, range, geometry, averager),
    );
  }

  /** Nothing if Manning's n is the same everywhere. */
  manning(cells: CellSet, bed: Float64Array): Float64Array | undefined {
    const { roughness } = this.data;
    if (!roughness) return undefined;
    if ('field' in roughness) return cells.means(roughness.field);
    return bed.map((height) => roughness.bands.find(({ below }) => height < below)?.n ?? NaN);
  }

  initialSurface(cells: CellSet, { bed, still }: Undisturbed): Float64Array {
    const { surface } = this.data.initial;
    const given = surface && cells.means(surface);
    return bed.map((height, k) => {
      const isGiven = given && (still[k] !== height || isSurfaceGiven(this.data, cells.centre(k)));
      return Math.max(height, isGiven ? given[k] : still[k]);
    });
  }

  /** The bed and the depth under some pixels before any source acts, row by row. */
  atStart(pixels: CellRange): { bed: Float64Array; depth: Float64Array } {
    const cells = this.sets.under(pixels);
    const ground = this.undisturbed(cells);
    const depth = this.initialSurface(cells, ground);
    for (let k = 0; k < depth.length; k++) depth[k] -= ground.bed[k];
    return { bed: ground.bed, depth };
  }

  /**
   * A cell wider than the land between the sea and a vast basin may average to water, through which
   * the sea would fill the basin. Such a cell of the basin is made land.
   */
  private raiseIsthmuses(cells: CellSet, bed: Float64Array): void {
    const { dems, sea, parameters } = this.data;
    const hasBasin = (box: Box): boolean => touchesVastBasin(sea, dems, box);
    const isOfBasin = (box: Box): boolean => vastShare(sea, dems, box) >= BASIN_SHARE;
    const isBesideSea = ({ x, y }: Box): boolean =>
      touchesSea(
        sea,
        dems,
        grownBox({ x, y }, ISTHMUS_REACH * (x[1] - x[0]), ISTHMUS_REACH * (y[1] - y[0])),
      );
    if (!cells.someBox(hasBasin)) return;
    const crest = parameters.seaLevel + ISTHMUS_HEIGHT;
    for (let k = 0; k < bed.length; k++) {
      if (bed[k] >= parameters.seaLevel || !cells.someBox(isOfBasin, k)) continue;
      if (cells.someBox(isBesideSea, k) && !isSurfaceGiven(this.data, cells.centre(k)))
        bed[k] = crest;
    }
  }
}
