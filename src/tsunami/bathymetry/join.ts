/**
 * Bends a coarse relief, outside a finer DEM, to meet it. The result is a grid that lies between the two
 * in the stack. It is made in two steps, since a blend of heights would raise islands between two shores:
 *
 * 1. The coast is moved. The coarse land is shifted by its misfit along the DEM's rim, which is carried
 *    outwards and fades to nothing at the join's width. What misfit is left is then taken out of the
 *    signed distance to the shore, close to the rim.
 * 2. Heights are interpolated on each side of that coast, between the rim, the shore, and those coarse
 *    samples that the DEM does not contradict.
 */
import { rangeOf } from '../../../amr/index.js';
import type { Places } from '../../case/places.js';
import { sampleGrid } from '../../grids/grid.js';
import { relaxHarmonic } from '../../grids/harmonic.js';
import type { Layer, LayeredGrid } from '../../grids/layered.js';
import type { Nearest } from '../../grids/nearest.js';
import { quantile } from '../../grids/quantile.js';
import { Surroundings } from './surroundings.js';

/**
 * The default width is the largest of these multiples: of a coarse cell, of the coast's largest move, and
 * of the distance to coarse water as deep as the rim's.
 */
const WIDTH_IN_CELLS = 4;
const WIDTH_IN_MOVES = 3;
const WIDTH_IN_GAPS = 2.5;
/** The rim's deep water is this quantile of its seabed. */
const DEEP_QUANTILE = 0.25;
/** The damping keeps the land from sliding along a straight coast, where the rim says nothing. */
const SHIFT_DAMPING = 0.1;
const SHIFT_PASSES = 2;
const SAMPLES_ACROSS_WIDTH = 64;
/** The join has two samples to a coarse cell, and its number along a side lies in this range. */
const SAMPLES_ALONG = [500, 1200];
/** Where the ramp is stated, the seabed takes this share of the width to reach the coarse relief's depth. */
const RAMP_SHARE = 0.75;
/** The rim's detail fades over this many samples of the join, on a finer grid of its own. */
const DETAIL_SAMPLES = 3;
const MOST_DETAIL_SAMPLES_ALONG = 800;
/** Ground is taken to be no steeper than this near the rim, to judge how far off the shore must lie. */
const STEEPEST_SHORE = 0.01;
/** Land that is made up rises from the shore at least so steeply. */
const FLATTEST_LAND = 0.002;
/** A coarse sample counts from this share of a coarse cell away from its own shore and from the DEM. */
const TRUSTED_BEYOND = 0.5;

export interface JoinRequest {
  dem: Layer;
  /** The DEMs that rank above the coarse relief, `dem` among them. They stay as they are. */
  kept: LayeredGrid;
  coarse: LayeredGrid;
  /** In metres: of the coarse relief's cells, and of the join if it is given. */
  coarseCell: number;
  width?: number;
  /** Metres along the DEM's longer side. */
  size: number;
  /** The coarse relief is a constant, so it says nothing of where the water deepens. */
  isFlat: boolean;
  seaLevel: number;
  places: Places;
}

export interface Joined {
  /** The one that wins first. */
  layers: Layer[];
  /** In metres. */
  width: number;
  /** How far the coast was moved at the most, in metres. */
  moved: number;
}

const largestOf = (values: Float64Array): number => Math.max(...rangeOf(values).map(Math.abs));

const fade = (share: number): number => (share < 1 ? 1 - share * share * (3 - 2 * share) : 0);

const samplesAlong = ({ size, coarseCell }: JoinRequest): number =>
  Math.min(Math.max((2 * size) / coarseCell, SAMPLES_ALONG[0]), SAMPLES_ALONG[1]);

/** In metres: the finest coarse cell, and the least width, that a join round a DEM can hold. */
export function joinLimits(request: JoinRequest): { cell: number; width: number } {
  const cell = request.size / samplesAlong(request);
  return { cell, width: WIDTH_IN_CELLS * cell };
}

/** The two reliefs on one lattice, as heights above sea level. */
class Join {
  readonly area: Surroundings;
  private readonly fine: Float64Array;
  private readonly coarse: Float64Array;
  private readonly toRim: Nearest;
  private readonly toDem: Float64Array;
  /** Metres to the coarse shoreline, negative at sea. */
  private readonly coarseShore: Float64Array;
  private readonly toCrossing: Float64Array;
  /** At the rim, how far that shoreline must move towards the sea. */
  readonly moves: Float64Array;

  constructor(
    private readonly request: JoinRequest,
    readonly width: number,
  ) {
    const { dem, kept, coarse, seaLevel } = request;
    const area = (this.area = new Surroundings(
      request,
      width,
      width / SAMPLES_ACROSS_WIDTH,
      samplesAlong(request),
    ));
    const fine = (this.fine = area.sample(kept, seaLevel));
    const own = area.sample([dem]);
    this.coarse = area.sample(coarse, seaLevel);
    const isKnown = (k: number): boolean => !Number.isNaN(fine[k]);
    const isRim = (k: number): boolean =>
      isKnown(k) && area.isBeside(k, (other) => !isKnown(other));
    this.toRim = area.nearest(isRim);
    this.toDem = area.nearest((k) => !Number.isNaN(own[k])).distance;
    const half = 0.5 * area.step.y;
    this.coarseShore = area
      .nearest((k) => area.isShore(this.coarse, k))
      .distance.map(
        (distance, k) => Math.min(distance + half, width) * (this.coarse[k] < 0 ? -1 : 1),
      );
    // An island within the DEM says nothing of the coast outside, so only a shore that crosses the rim counts.
    const toCrossing = area.nearest((k) => isRim(k) && area.isShore(fine, k)).distance;
    this.toCrossing = toCrossing.map((distance) => distance + half);
    this.moves = this.misfitOf(this.coarseShore);
  }

  /** At each sample of the rim, the least change in a distance to the shore that makes it fit the DEM. */
  private misfitOf(shore: Float64Array): Float64Array {
    const { toRim, toCrossing, request, area } = this;
    return this.fine.map((height, k) => {
      if (toRim.distance[k] > 0) return 0;
      const [sign, most] = [height < 0 ? -1 : 1, toCrossing[k]];
      const least = Math.min(
        most,
        request.coarseCell,
        Math.abs(height) / STEEPEST_SHORE + 0.5 * area.step.y,
      );
      return sign * Math.min(Math.max(sign * shore[k], least), most) - shore[k];
    });
  }

  /** The joined relief, above sea level. */
  heights(): Float64Array {
    const { area, fine, coarse, coarseShore, toRim } = this;
    const shifted = this.shiftedLand();
    const left = this.misfitOf(shifted.shore);
    const within = Math.min(this.width, WIDTH_IN_MOVES * Math.max(largestOf(left), area.step.y));
    const shore = this.carriedOut(left, within).map((move, k) => shifted.shore[k] + move);
    const shelf = this.shelfLikeRim(shore);
    const margin = TRUSTED_BEYOND * Math.min(this.request.coarseCell, this.width / WIDTH_IN_CELLS);
    const isRamped = this.request.isFlat || this.request.width !== undefined;
    const ramp = isRamped ? RAMP_SHARE * this.width : margin;
    /** Infinity where the coarse relief is not to be trusted. Shallower water than the rim's would be a sill. */
    const trusted = (k: number): number => {
      if (toRim.distance[k] <= (shore[k] < 0 ? ramp : margin)) return Infinity;
      if (shore[k] < 0)
        return coarseShore[k] < -margin && coarse[k] <= shelf[k] ? coarse[k] : Infinity;
      return shifted.heights[k] > 0 && shore[k] > 0.5 * shifted.shore[k]
        ? shifted.heights[k]
        : Infinity;
    };
    const values = coarse.map((height, k) => {
      if (!Number.isNaN(fine[k])) return fine[k];
      if (!this.isBent(k)) return height;
      return shore[k] >= 0 && area.isShore(shore, k) ? 0 : trusted(k);
    });
    const isFree = Uint8Array.from(values, (value) => Number(value === Infinity));
    const result = values.map((value) => (value === Infinity ? 0 : value));
    relaxHarmonic(area.lattice, result, (k) => isFree[k] === 1, this.span);
    // Interpolation sags towards the shores on either side, which would leave a sill, or land awash.
    return result.map((height, k) => {
      if (!isFree[k]) return height;
      const lacking =
        shore[k] < 0
          ? Math.min(shelf[k] - height, 0)
          : Math.max(FLATTEST_LAND * shore[k] - height, 0);
      return height + lacking * (1 - fade(toRim.distance[k] / margin));
    });
  }

  /**
   * The coarse relief, shifted to fit the rim by damped least squares (Gauss-Newton), with each sample
   * heeding the rim nearest to it. So an island is moved whole, and not shrunk.
   */
  private shiftedLand(): { heights: Float64Array; shore: Float64Array } {
    const { area, coarse, coarseShore } = this;
    const { columns, rows } = area.lattice;
    const [byX, byY] = [0, 1].map(() => new Float64Array(coarse.length));
    const shifted = (values: Float64Array, toX = 0, toY = 0): Float64Array => {
      const grid = { columns, rows, x0: 0, y0: 0, dx: area.step.x, dy: area.step.y, values };
      return values.map((_, k) =>
        sampleGrid(
          grid,
          (k % columns) * grid.dx + byX[k] + toX,
          Math.floor(k / columns) * grid.dy + byY[k] + toY,
        ),
      );
    };
    const span = this.request.coarseCell / 4;
    const slope = (x: number, y: number): Float64Array => {
      const behind = shifted(coarseShore, -x, -y);
      return shifted(coarseShore, x, y).map((ahead, k) => (ahead - behind[k]) / (2 * span));
    };
    for (let pass = 0; pass < SHIFT_PASSES; pass++) {
      const [misfit, x, y] = [this.misfitOf(shifted(coarseShore)), slope(span, 0), slope(0, span)];
      const [xx, xy, yy, mx, my] = [
        [x, x],
        [x, y],
        [y, y],
        [misfit, x],
        [misfit, y],
      ].map(([a, b]) =>
        this.carriedOut(
          a.map((value, k) => (misfit[k] === 0 ? 0 : value * b[k])),
          Infinity,
        ),
      );
      for (let k = 0; k < byX.length; k++) {
        const [a, b, c] = [xx[k] + SHIFT_DAMPING, xy[k], yy[k] + SHIFT_DAMPING];
        const share = this.shareAt(k) / (a * c - b * b);
        byX[k] += share * (c * mx[k] - b * my[k]);
        byY[k] += share * (a * my[k] - b * mx[k]);
      }
    }
    return { heights: shifted(coarse), shore: shifted(coarseShore) };
  }

  /** Metres from the DEM to the nearest coarse water that is as deep as the rim's; 0 if there is none. */
  get toLikeDepths(): number {
    const deep = quantile(
      this.rimSea.map((k) => this.fine[k]),
      DEEP_QUANTILE,
    );
    const nearest = this.toDem.reduce(
      (least, distance, k) => (this.coarse[k] <= deep ? Math.min(least, distance) : least),
      Infinity,
    );
    return nearest < Infinity ? nearest : 0;
  }

  /** A bed that slopes from the shore as the rim's does, down to the rim's deeper water, and fades. */
  private shelfLikeRim(shore: Float64Array): Float64Array {
    const { fine, rimSea } = this;
    if (rimSea.length === 0) return shore.map(() => 0);
    const deep = quantile(
      rimSea.map((k) => fine[k]),
      DEEP_QUANTILE,
    );
    const slope = quantile(
      rimSea.map((k) => fine[k] / shore[k]),
      0.5,
    );
    return shore.map(
      (distance, k) => Math.max(slope * Math.min(distance, 0), deep) * this.shareAt(k),
    );
  }

  private get rimSea(): number[] {
    return [...this.fine.keys()].filter((k) => this.toRim.distance[k] === 0 && this.fine[k] < 0);
  }

  /** How much of the rim's misfit is left at a sample. */
  private shareAt(k: number, width = this.width): number {
    return fade((this.toDem[k] / width) ** 2);
  }

  private get span(): number {
    return this.width / this.area.step.y;
  }

  private isBent(k: number): boolean {
    return Number.isNaN(this.fine[k]) && this.toDem[k] < this.width && this.toRim.index[k] >= 0;
  }

  /** Values on the rim, smoothed as they are carried outwards, and faded. */
  private carriedOut(onRim: Float64Array, width: number): Float64Array {
    const { index, distance } = this.toRim;
    const values = onRim.map((_, k) =>
      this.isBent(k) || distance[k] === 0 ? onRim[index[k]] : NaN,
    );
    relaxHarmonic(this.area.lattice, values, (k) => this.isBent(k), this.span);
    return values.map((value, k) => (Number.isNaN(value) ? 0 : value * this.shareAt(k, width)));
  }
}

/** Adds a small misfit at the rim to the ground outside, fading over a margin. */
export function fadedMisfit(request: JoinRequest, outside: LayeredGrid, margin: number): Layer {
  const { dem, kept, places } = request;
  const ownSpacing = dem.grid.dy * places.scaleAt(0).y;
  const area = new Surroundings(
    request,
    margin,
    Math.min(ownSpacing, margin / DETAIL_SAMPLES),
    MOST_DETAIL_SAMPLES_ALONG,
  );
  const [fine, smooth] = [area.sample(kept), area.sample(outside)];
  const { index, distance } = area.nearest((k) => !Number.isNaN(fine[k]));
  return area.layer(
    smooth.map((height, k) =>
      index[k] < 0
        ? height
        : height + fade(distance[k] / margin) * (fine[index[k]] - smooth[index[k]]),
    ),
  );
}

export function joinRelief(request: JoinRequest): Joined {
  let join = new Join(request, request.width ?? WIDTH_IN_CELLS * request.coarseCell);
  // A move that faded faster than the distance grows would leave a bar across the sea.
  const needed = Math.max(
    WIDTH_IN_MOVES * largestOf(join.moves),
    WIDTH_IN_GAPS * join.toLikeDepths,
  );
  if (request.width === undefined && needed > join.width) join = new Join(request, needed);
  const outer = join.area.layer(join.heights(), request.seaLevel);
  return {
    layers: [fadedMisfit(request, [outer], DETAIL_SAMPLES * join.area.step.y), outer],
    width: join.width,
    moved: largestOf(join.moves),
  };
}
