// Pieces of a fault, in SI units and degrees, with the angles of Aki and Richards.
import { RADIANS } from '../../../amr/index.js';

/**
 * Where a rectangle's position and depth are taken, as fractions of its length from the end where
 * strike starts, and of its width from the top edge.
 */
export const REFERENCE_POINTS = {
  'top-center': { along: 0.5, down: 0, depthAt: 0 },
  centroid: { along: 0.5, down: 0.5, depthAt: 0.5 },
  'bottom-center': { along: 0.5, down: 1, depthAt: 1 },
  sift: { along: 0.5, down: 1, depthAt: 0 },
  'top-start': { along: 0, down: 0, depthAt: 0 },
  'top-end': { along: 1, down: 0, depthAt: 0 },
  'bottom-start': { along: 0, down: 1, depthAt: 1 },
  'bottom-end': { along: 1, down: 1, depthAt: 1 },
} as const;

export type Reference = keyof typeof REFERENCE_POINTS;
export const REFERENCES = Object.keys(REFERENCE_POINTS) as [Reference, ...Reference[]];

/** Pascals, for subfaults that state none. It affects the magnitude, not the displacement. */
export const DEFAULT_RIGIDITY = 4e10;
export const EARTH_RADIUS = 6367500;

/** Longitude and latitude, or metres east and north; depth is positive below the seabed. */
export interface Point {
  x: number;
  y: number;
  depth: number;
}

export interface Slip {
  slip: number;
  /** The hanging wall's motion, anticlockwise from strike: 90 is a thrust. */
  rake: number;
  rigidity?: number;
  ruptureTime?: number;
  /** How long the slip takes in all. */
  riseTime?: number;
  /** The part of the rise time in which the slip speeds up; half of it by default. */
  accelerationTime?: number;
}

export interface Rectangle extends Point, Slip {
  /** Clockwise from north; the fault dips to the right. */
  strike: number;
  dip: number;
  length: number;
  width: number;
  reference: Reference;
}

export interface Triangle extends Slip {
  vertices: readonly [Point, Point, Point];
  /** Needed only by a vertical or level triangle, whose vertices leave the strike open. */
  strike?: number;
}

export type Subfault = Rectangle | Triangle;

/** The surface that positions lie on. */
export interface Ground {
  /** False if x and y are metres on a plane. */
  geographic: boolean;
  earthRadius?: number;
}

export function isTriangle(subfault: Subfault): subfault is Triangle {
  return 'vertices' in subfault;
}

export function pointsOf(subfault: Subfault): readonly Point[] {
  return isTriangle(subfault) ? subfault.vertices : [subfault];
}

/** Metres in one unit of y. */
export function northScale({ geographic, earthRadius = EARTH_RADIUS }: Ground): number {
  return geographic ? earthRadius * RADIANS : 1;
}

/** Metres in one unit of x. */
export function eastScale(ground: Ground, y: number): number {
  return ground.geographic ? northScale(ground) * Math.cos(y * RADIANS) : 1;
}

/** The same meridian as `x`, within half a turn of `centre`. On a plane, `x` itself. */
export function nearest(ground: Ground, x: number, centre: number): number {
  return ground.geographic ? x - 360 * Math.round((x - centre) / 360) : x;
}

/** A triangle's centroid, and its vertices as metres east and north of that. */
export function flatten({ vertices }: Triangle, ground: Ground): { centre: Point; local: Point[] } {
  const points = vertices.map((point) => ({
    ...point,
    x: nearest(ground, point.x, vertices[0].x),
  }));
  const mean = (key: keyof Point): number => points.reduce((sum, point) => sum + point[key], 0) / 3;
  const centre = { x: mean('x'), y: mean('y'), depth: mean('depth') };
  const local = points.map(({ x, y, depth }) => ({
    x: (x - centre.x) * eastScale(ground, y),
    y: (y - centre.y) * northScale(ground),
    depth,
  }));
  return { centre, local };
}

/** The normal (east, north, up) of three points in metres; its length is their triangle's area. */
export function areaVector([a, b, c]: readonly Point[]): [number, number, number] {
  const [ux, uy, uz] = [b.x - a.x, b.y - a.y, a.depth - b.depth];
  const [vx, vy, vz] = [c.x - a.x, c.y - a.y, a.depth - c.depth];
  return [(uy * vz - uz * vy) / 2, (uz * vx - ux * vz) / 2, (ux * vy - uy * vx) / 2];
}

export function areaOf(subfault: Subfault, ground: Ground): number {
  if (!isTriangle(subfault)) return subfault.length * subfault.width;
  return Math.hypot(...areaVector(flatten(subfault, ground).local));
}

export function topDepthOf({ depth, width, dip, reference }: Rectangle): number {
  return depth - REFERENCE_POINTS[reference].depthAt * width * Math.sin(dip * RADIANS);
}

/** Newton metres. Only triangles depend on `ground`. */
export function seismicMoment(
  subfaults: readonly Subfault[],
  ground: Ground = { geographic: true },
): number {
  let moment = 0;
  for (const subfault of subfaults) {
    const { rigidity = DEFAULT_RIGIDITY, slip } = subfault;
    moment += rigidity * Math.abs(slip) * areaOf(subfault, ground);
  }
  return moment;
}

/** Hanks and Kanamori's scale, with the constant that GeoClaw and SRCMOD use. */
export const magnitudeOf = (moment: number): number => (2 / 3) * (Math.log10(moment) - 9.05);

export function momentMagnitude(subfaults: readonly Subfault[], ground?: Ground): number {
  return magnitudeOf(seismicMoment(subfaults, ground));
}
