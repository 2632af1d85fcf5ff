/** How fine the mesh must be to hold a source's shape. */
import {
  grownBox,
  LevelLimits,
  MAX_LEVEL,
  rangeOf,
  type Box,
  type Geometry,
  type LevelRules,
} from '../../amr/index.js';
import { centreOf, type Places } from '../case/places.js';
import { sampleGrid, type Position } from '../grids/grid.js';
import { holds, valueAt, type Samples } from '../grids/layered.js';
import type { FinerArea } from '../model/model.js';
import { withFineGrids, type Settings } from '../model/settings.js';
import { showMetres, showPoint } from '../show.js';
import type { TsunamiInputs } from './data.js';

/** Shares of a source's energy that the means over cells may lose. */
const LOSS = { thatRaisesDefault: 0.08, aimedAt: 0.01, thatWarns: 0.1 };
const MOST_SAMPLES = 40_000;
/** A source's area is refined this many of its own widths beyond it. */
const WIDTHS_AROUND = 5;
/** Its area is where it moves the water by this share of its peak. */
const AREA_SHARE = 0.05;

/** A displacement of the water's surface. */
export interface Disturbance {
  name: string;
  /** When it first acts. */
  time: number;
  /** The seconds that it takes. */
  duration: number;
  grid: Samples;
}

const energyOf = (values: Samples['values']): number => {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k] * values[k];
  return sum;
};

export function disturbancesOf({
  sources,
  givenSurface,
  dems,
  parameters,
}: TsunamiInputs): Disturbance[] {
  const found = sources.map((source): Disturbance => {
    const energies = source.snapshots.map(energyOf);
    const values = source.snapshots[energies.indexOf(rangeOf(energies)[1])];
    const time = Math.max(source.times[0], 0);
    const duration = Math.max(source.times[source.times.length - 1] - time, 0);
    return { name: 'The source', time, duration, grid: { ...source, values } };
  });
  if (!givenSurface || givenSurface.grid.values.length === 1) return found;
  const { columns, x0, y0, dx, dy, values: given } = givenSurface.grid;
  const values = Float64Array.from(given, (eta, k) => {
    const bed = valueAt(dems, x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy);
    return bed < Math.min(eta, parameters.seaLevel) ? eta - parameters.seaLevel : 0;
  });
  return [
    ...found,
    { name: 'initial.surface', time: 0, duration: 0, grid: { ...givenSurface.grid, values } },
  ];
}

class Shape {
  private readonly samples: (Position & { z: number })[] = [];
  /** Where it is highest, and the box of all its notable part. */
  readonly peak?: Box;
  readonly area?: Box;

  constructor(
    private readonly grid: Samples,
    private readonly geometry: Geometry,
  ) {
    const { columns, rows, x0, y0, dx, dy, values } = grid;
    const [low, high] = rangeOf(values);
    const least = AREA_SHARE * Math.max(high, -low);
    const notable = (k: number): boolean =>
      Math.abs(values[k]) > least &&
      holds(geometry.domain, x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy);
    const all = Uint32Array.from({ length: columns * rows }, (_, k) => k).filter(notable);
    for (let n = 0; n < all.length; n += Math.ceil(all.length / MOST_SAMPLES)) {
      const k = all[n];
      this.samples.push({
        x: x0 + (k % columns) * dx,
        y: y0 + Math.floor(k / columns) * dy,
        z: values[k],
      });
    }
    if (all.length === 0) return;
    const { x, y } = this.samples.reduce((a, b) => (Math.abs(b.z) > Math.abs(a.z) ? b : a));
    this.peak = grownBox({ x: [x, x], y: [y, y] }, dx / 2, dy / 2);
    const [xs, ys] = [this.samples.map(({ x }) => x), this.samples.map(({ y }) => y)];
    this.area = grownBox({ x: rangeOf(xs), y: rangeOf(ys) }, dx, dy);
  }

  /** A mean over a cell of size h loses (h ∇z)² / 12 of z², here from the correlation one cell apart. */
  lossOn(level: number): number {
    const { grid, geometry } = this;
    // Below the grid's own spacing, the corners between its samples would count, so the loss is scaled.
    const [hx, hy] = [Math.max(geometry.dx(level), grid.dx), Math.max(geometry.dy(level), grid.dy)];
    const [scaleX, scaleY] = [(geometry.dx(level) / hx) ** 2, (geometry.dy(level) / hy) ** 2];
    let [lost, all] = [0, 0];
    for (const { x, y, z } of this.samples) {
      const change = (toX: number, toY: number): number =>
        z * (z - sampleGrid(grid, x + toX, y + toY));
      lost +=
        (scaleX * (change(hx, 0) + change(-hx, 0)) + scaleY * (change(0, hy) + change(0, -hy))) /
        12;
      all += z * z;
    }
    return lost / all;
  }

  /** The coarsest level that holds it well, from some level on. */
  levelNeeded(from: number): number {
    let level = from;
    while (level < MAX_LEVEL && this.lossOn(level) > LOSS.aimedAt) level++;
    return level;
  }
}

const shapes = new WeakMap<Samples, Shape>();

/** A disturbance belongs to one domain, so its shape is worked out once. */
export function shapeOf(grid: Samples, geometry: Geometry): Shape {
  const shape = shapes.get(grid) ?? new Shape(grid, geometry);
  shapes.set(grid, shape);
  return shape;
}

const allowedAt = (box: Box, time: number, levels: LevelRules): number =>
  new LevelLimits(levels, time).ceiling(box);

/** The areas that the default limit would flatten, each with the level that it needs. */
export function finerAreas(
  disturbances: Disturbance[],
  levels: LevelRules,
  geometry: Geometry,
): FinerArea[] {
  return disturbances.flatMap(({ grid, time }) => {
    const shape = shapeOf(grid, geometry);
    if (!shape.peak || !shape.area) return [];
    const allowed = allowedAt(shape.peak, time, levels);
    if (shape.lossOn(allowed) <= LOSS.thatRaisesDefault) return [];
    const { x, y } = shape.area;
    const width = WIDTHS_AROUND * Math.min(x[1] - x[0], y[1] - y[0]);
    return [{ box: grownBox(shape.area, width, width), level: shape.levelNeeded(allowed) }];
  });
}

export function flatteningWarning(
  { name, grid, time }: Disturbance,
  settings: Settings,
  places: Places,
): string | undefined {
  const { geometry } = places;
  const levels = withFineGrids(settings, geometry);
  const shape = shapeOf(grid, geometry);
  if (!shape.peak) return undefined;
  const allowed = allowedAt(shape.peak, time, levels);
  if (shape.lossOn(allowed) <= LOSS.thatWarns) return undefined;
  const [centre, needed] = [centreOf(shape.peak), shape.levelNeeded(allowed)];
  const size = (level: number): string => showMetres(places.cellMetres(level, centre.y));
  return (
    `${name} is too small for cells of ${size(allowed)}, which flatten it near ${showPoint(centre)}, so its waves will be too low. ` +
    `It needs level ${needed}, of ${size(needed)}: raise refine.maxLevel, or add a region there.`
  );
}
