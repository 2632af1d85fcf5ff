// Positions on a fault: distances between them, a subfault's middle, and a rectangle from corners.
import { RADIANS } from '../../../amr/index.js';
import {
  eastScale,
  isTriangle,
  nearest,
  northScale,
  REFERENCE_POINTS,
  type Ground,
  type Point,
  type Rectangle,
  type Subfault,
} from './subfault.js';

type Plane = Pick<Rectangle, 'strike' | 'dip'>;

/** Rounded corners cannot show which way a plane leans if it is this near vertical, in degrees. */
const NEAR_VERTICAL = 0.5;

export function meanPoint(points: readonly Point[], ground: Ground): Point {
  const mean = (part: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + part(point), 0) / points.length;
  return {
    x: mean(({ x }) => nearest(ground, x, points[0].x)),
    y: mean(({ y }) => y),
    depth: mean(({ depth }) => depth),
  };
}

/** Metres east, north and down. */
function offset(from: Point, to: Point, ground: Ground): [number, number, number] {
  const east = (nearest(ground, to.x, from.x) - from.x) * eastScale(ground, (from.y + to.y) / 2);
  return [east, (to.y - from.y) * northScale(ground), to.depth - from.depth];
}

export const separation = (from: Point, to: Point, ground: Ground): number =>
  Math.hypot(...offset(from, to, ground));

/** Metres along a plane's strike, down its dip, and out of it. */
export function offsetInPlane(
  from: Point,
  to: Point,
  { strike, dip }: Plane,
  ground: Ground,
): { along: number; down: number; normal: number } {
  const [east, north, deeper] = offset(from, to, ground);
  const [sin, cos] = [Math.sin(strike * RADIANS), Math.cos(strike * RADIANS)];
  const [sinDip, cosDip] = [Math.sin(dip * RADIANS), Math.cos(dip * RADIANS)];
  const right = east * cos - north * sin;
  return {
    along: east * sin + north * cos,
    down: right * cosDip + deeper * sinDip,
    normal: right * sinDip - deeper * cosDip,
  };
}

export function centroidOf(subfault: Subfault, ground: Ground): Point {
  if (isTriangle(subfault)) return meanPoint(subfault.vertices, ground);
  const { x, y, depth, length, width } = subfault;
  const [strike, dip] = [subfault.strike * RADIANS, subfault.dip * RADIANS];
  const point = REFERENCE_POINTS[subfault.reference];
  const [along, right] = [(0.5 - point.along) * length, (0.5 - point.down) * width * Math.cos(dip)];
  return {
    x: x + (along * Math.sin(strike) + right * Math.cos(strike)) / eastScale(ground, y),
    y: y + (along * Math.cos(strike) - right * Math.sin(strike)) / northScale(ground),
    depth: depth + (0.5 - point.depthAt) * width * Math.sin(dip),
  };
}

/**
 * The rectangle with a level top that four corners outline, placed by its centroid. `misfit` is the
 * furthest that a corner lies from the rectangle's, in metres. A vertical one strikes the way that
 * the corners run along its top.
 */
export function rectangleThrough(
  corners: readonly Point[],
  ground: Ground,
): Point & Plane & { length: number; width: number; misfit: number } {
  const edgeDepth = (k: number): number => corners[k].depth + corners[(k + 1) % 4].depth;
  const top = [0, 1, 2, 3].reduce((best, k) => (edgeDepth(k) < edgeDepth(best) ? k : best));
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => corners[(top + k) % 4]);
  const middle = (...points: Point[]): Point => meanPoint(points, ground);
  const [east, north] = offset(middle(a, d), middle(b, c), ground);
  const heading = Math.atan2(east, north) / RADIANS;
  const level = { strike: heading, dip: 0 };
  const { down: right, normal } = offsetInPlane(middle(a, b), middle(c, d), level, ground);
  const lean = Math.atan2(Math.abs(normal), right) / RADIANS;
  const reversed = lean > 90 + NEAR_VERTICAL;
  const plane = {
    strike: (heading + (reversed ? 180 : 360)) % 360,
    dip: reversed ? 180 - lean : Math.min(lean, 90),
  };
  const [length, width] = [Math.hypot(east, north), Math.hypot(right, normal)];
  const centre = middle(a, b, c, d);
  const misfits = corners.map((corner) => {
    const { along, down, normal } = offsetInPlane(centre, corner, plane, ground);
    return Math.hypot(Math.abs(along) - length / 2, Math.abs(down) - width / 2, normal);
  });
  return { ...centre, ...plane, length, width, misfit: Math.max(...misfits) };
}
