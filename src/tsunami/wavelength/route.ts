/** The straight way from where a wave starts to where it is recorded, with its depths and cells. */
import { grownBox, LevelLimits, MAX_LEVEL, RADIANS, type LevelRules } from '../../../amr/index.js';
import type { Places } from '../../case/places.js';
import type { Position } from '../../grids/grid.js';
import { holds, valueAt } from '../../grids/layered.js';
import { quantile } from '../../grids/quantile.js';
import type { TsunamiInputs } from '../data.js';

const LEGS = 32;
/** Waves go round islands and shoals, so no leg counts as shallower than this share of the median. */
const SHALLOWEST = 0.5;

export interface Leg {
  length: number;
  depth: number;
  /** Of long waves. */
  speed: number;
  /** The finest that is allowed as the wave passes. */
  level: number;
  /** The metres along the way of a cell on level 0. */
  rootCell: number;
}

export interface Route {
  legs: Leg[];
  /** At the start: a unit vector, eastward and northward. */
  heading: Position;
  /** The median of the water's. */
  depth: number;
  arrival: number;
}

/** The point at a share of the way, along a great circle on the sphere. */
function between(from: Position, to: Position, share: number, places: Places): Position {
  const mixed = (a: number, b: number): number => a + share * (b - a);
  if (!places.geographic) return { x: mixed(from.x, to.x), y: mixed(from.y, to.y) };
  const [start, end] = [from, to].map(({ x, y }) => [
    Math.cos(y * RADIANS) * Math.cos(x * RADIANS),
    Math.cos(y * RADIANS) * Math.sin(x * RADIANS),
    Math.sin(y * RADIANS),
  ]);
  const angle =
    2 * Math.asin(Math.min(Math.hypot(...start.map((part, k) => part - end[k])) / 2, 1));
  const [a, b, c] = start.map(
    (part, k) => part * Math.sin((1 - share) * angle) + end[k] * Math.sin(share * angle),
  );
  return {
    x: places.nearest(Math.atan2(b, a) / RADIANS),
    y: Math.atan2(c, Math.hypot(a, b)) / RADIANS,
  };
}

/** In metres, eastward and northward. */
export function offsetOf(from: Position, to: Position, places: Places): Position {
  const scale = places.scaleAt((from.y + to.y) / 2);
  const turns = places.geographic ? Math.round((to.x - from.x) / 360) : 0;
  return { x: (to.x - from.x - 360 * turns) * scale.x, y: (to.y - from.y) * scale.y };
}

/** None if the two are one place, or if most of the way is land. */
export function routeOf(
  from: Position & { time: number },
  to: Position,
  { dems, parameters: { seaLevel, gravity } }: TsunamiInputs,
  levels: LevelRules,
  places: Places,
): Route | undefined {
  const { geometry } = places;
  const ends = Array.from({ length: LEGS + 1 }, (_, k) => between(from, to, k / LEGS, places));
  const middles = Array.from({ length: LEGS }, (_, k) =>
    between(from, to, (k + 0.5) / LEGS, places),
  );
  const offsets = middles.map((_, k) => offsetOf(ends[k], ends[k + 1], places));
  const lengths = offsets.map(({ x, y }) => Math.hypot(x, y));
  const depths = middles.map(({ x, y }) =>
    holds(geometry.domain, x, y) ? seaLevel - valueAt(dems, x, y) : 0,
  );
  const depth = quantile(depths, 0.5);
  if (!(depth > 0 && lengths.every((length) => length > 0))) return undefined;

  let time = from.time;
  const legs = middles.map(({ x, y }, k): Leg => {
    const own = Math.max(depths[k], SHALLOWEST * depth);
    const [length, speed] = [lengths[k], Math.sqrt(gravity * own)];
    const point = grownBox(
      { x: [x, x], y: [y, y] },
      geometry.dx(MAX_LEVEL),
      geometry.dy(MAX_LEVEL),
    );
    const level = new LevelLimits(levels, time).ceiling(point);
    time += length / speed;
    // The globe's cells do not narrow towards the poles.
    const scale = places.scaleAt(geometry.mapping ? 0 : y);
    const rootCell =
      Math.hypot(offsets[k].x * scale.x * geometry.dx(0), offsets[k].y * scale.y * geometry.dy(0)) /
      length;
    return { length, depth: own, speed, level, rootCell };
  });
  const heading = { x: offsets[0].x / lengths[0], y: offsets[0].y / lengths[0] };
  return { legs, heading, depth, arrival: time };
}
