/** Positions, rectangles and sizes of a case, in the domain's own coordinates. */
import { boxesOverlap, MAX_LEVEL, RADIANS, type Box, type Geometry } from '../../amr/index.js';
import { InputError } from '../errors.js';
import { isBeyondDisk } from '../grids/chart.js';
import { shifted } from '../grids/date-line.js';
import type { Position } from '../grids/grid.js';
import { holds } from '../grids/layered.js';
import { brief, showBox, showPoint } from '../show.js';
import { extentsOf, type Size } from './units.js';

type Pair = [number, number];
export type Coordinates<T> = Partial<Record<'lon' | 'lat' | 'x' | 'y', T>>;

export const centreOf = ({ x, y }: Box): Position => ({
  x: (x[0] + x[1]) / 2,
  y: (y[0] + y[1]) / 2,
});

/** The two coordinates, which must be of the domain's kind. */
export function coordinatesOf<T>(given: Coordinates<T>, geographic: boolean, key: string): [T, T] {
  const [wanted, other] = geographic
    ? ([
        ['lon', 'lat'],
        ['x', 'y'],
      ] as const)
    : ([
        ['x', 'y'],
        ['lon', 'lat'],
      ] as const);
  const remedy = `The domain is in ${geographic ? 'degrees' : 'metres'}: give ${wanted.join(' and ')}.`;
  for (const name of other) {
    if (given[name] !== undefined)
      throw new InputError('does not fit the domain', { key: `${key}.${name}` }, remedy);
  }
  for (const name of wanted) {
    if (given[name] === undefined)
      throw new InputError('is required, but missing', { key: `${key}.${name}` }, remedy);
  }
  return [given[wanted[0]] as T, given[wanted[1]] as T];
}

/** A rectangle as written, with an east that is less than its west taken across the date line. */
export function rectangleOf(given: Coordinates<Pair>, geographic: boolean, key: string): Box {
  const [[west, end], y] = coordinatesOf(given, geographic, key);
  const [nameX, nameY] = geographic ? ['lon', 'lat'] : ['x', 'y'];
  if (geographic) {
    const slip = 'For metres, use x and y; and check that lon and lat are not swapped.';
    if (y.some((lat) => Math.abs(lat) > 90)) {
      throw new InputError('latitudes lie in -90 to 90', { key: `${key}.lat` }, slip);
    }
    if (Math.max(Math.abs(west), Math.abs(end)) > 720 || end - west > 360) {
      throw new InputError('longitudes span at most 360 degrees', { key: `${key}.lon` }, slip);
    }
  }
  // [170, -170] and [350, 10] cross a seam; [140, 130] is a slip.
  const crossesSeam = geographic && end < west && (west > 0 !== end > 0 || west - end > 180);
  const x: Pair = [west, crossesSeam ? end + 360 : end];
  for (const [name, [low, high]] of [
    [nameX, x],
    [nameY, y],
  ] as const) {
    if (high > low) continue;
    const remedy =
      name === 'lon'
        ? 'Give west, then east. Across the date line, write [170, -170] or [170, 190].'
        : undefined;
    throw new InputError('must run from low to high', { key: `${key}.${name}` }, remedy);
  }
  return { x, y };
}

export class Places {
  readonly geographic: boolean;

  constructor(readonly geometry: Geometry) {
    this.geographic = geometry.domain.radius !== undefined;
  }

  /** The same meridian, nearest the middle of the domain. */
  nearest(x: number): number {
    return this.geographic ? x - 360 * Math.round((x - centreOf(this.geometry.domain).x) / 360) : x;
  }

  /** The multiples of 360° by which a box can be moved to overlap the domain, the best first. */
  turnsInto(box: Box): number[] {
    const { x } = centreOf(box);
    const best = Math.round((this.nearest(x) - x) / 360) * 360;
    return (this.geographic ? [best, best - 360, best + 360] : [0]).filter((shift) =>
      boxesOverlap(shifted(box, shift), this.geometry.domain),
    );
  }

  point(given: Coordinates<number>, key: string): Position {
    const [x, y] = coordinatesOf(given, this.geographic, key);
    const { domain } = this.geometry;
    // Metres taken for degrees would otherwise wrap round to anywhere.
    const inside = holds(domain, x, y) || Math.abs(x) > 720 ? x : this.nearest(x);
    if (isBeyondDisk(domain, x, y)) {
      const problem = `${showPoint({ x, y })} lies outside the disk, whose radius is ${brief(domain.x[1])}`;
      throw new InputError(problem, { key }, 'Move it, or widen the domain.');
    }
    if (holds(domain, inside, y)) return { x: inside, y };
    throw this.outside(showPoint({ x, y }), holds(domain, this.nearest(y), x), key);
  }

  /** Each way in which a rectangle meets the domain: two, if it crosses a global domain's seam. */
  boxes(box: Box, key: string): Box[] {
    const turns = this.turnsInto(box);
    if (turns.length > 0) return turns.map((shift) => shifted(box, shift));
    throw this.outside(showBox(box), this.turnsInto({ x: box.y, y: box.x }).length > 0, key);
  }

  /** Metres in one unit of x and of y. */
  scaleAt(y: number): Position {
    const { radius } = this.geometry.domain;
    if (radius === undefined) return { x: 1, y: 1 };
    return { x: radius * RADIANS * Math.cos(y * RADIANS), y: radius * RADIANS };
  }

  /** A size as extents in x and y, at a latitude. */
  extents(size: Size, y: number, key: string): Position {
    return extentsOf(size, this.geographic ? this.scaleAt(y) : undefined, key);
  }

  /** The coarsest level whose cells in a box are at least this fine. */
  levelFor(resolution: Size, box: Box, key: string): number {
    const widest = Math.min(Math.max(0, box.y[0]), box.y[1]);
    const { x, y } = this.extents(resolution, widest, key);
    const ratio = Math.max(this.geometry.dx(0) / x, this.geometry.dy(0) / y);
    const level = Math.max(0, Math.ceil(Math.log2(ratio) - 1e-6));
    if (level <= MAX_LEVEL) return level;
    const problem = `needs level ${level}, and the limit is ${MAX_LEVEL}`;
    throw new InputError(problem, { key }, 'Check its unit, or use more blocks.');
  }

  /** The longer side of a level's cells, in metres. */
  cellMetres(level: number, y: number): number {
    const scale = this.scaleAt(y);
    return Math.max(this.geometry.dx(level) * scale.x, this.geometry.dy(level) * scale.y);
  }

  private outside(what: string, fitsSwapped: boolean, key: string): InputError {
    const problem = `${what} lies outside the domain, ${showBox(this.geometry.domain)}`;
    const remedy = fitsSwapped
      ? 'Its two coordinates seem to be swapped.'
      : 'Move it, or widen the domain.';
    return new InputError(problem, { key }, remedy);
  }
}

/** The finest level on which a box has at most so many cells; 0 if none. */
export function levelWithin(box: Box, most: number, { geometry }: Places): number {
  const cells = ((box.x[1] - box.x[0]) / geometry.dx(0)) * ((box.y[1] - box.y[0]) / geometry.dy(0));
  return Math.max(0, Math.floor(Math.log2(most / cells) / 2 + 1e-9));
}
