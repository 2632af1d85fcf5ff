/**
 * The equiangular cubed sphere (Ronchi, Iacono and Paolucci 1996), whose cell edges are great circles.
 * Blocks 0 to 3 are centred on the equator at 0, 90, 180 and 270 degrees east; 4 and 5 on the poles.
 */
import type { Four, Point } from '../api/cell.js';
import { cross, dot, minus, times } from '../api/vectors.js';
import { childOf, glued, type Connectivity, type Quadrant } from '../forest/connectivity.js';
import { boxRound, rangeOf, type Box } from './box.js';
import { cornersOf, numberedCorners, type BlockPoint, type Mapping } from './mapping.js';

const DEGREES = 180 / Math.PI;

/** Per block: its centre, and the directions of u and of v there. */
const FRAMES: Point[][] = [
  [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  [
    [0, 1, 0],
    [-1, 0, 0],
    [0, 0, 1],
  ],
  [
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, 1],
  ],
  [
    [0, -1, 0],
    [1, 0, 0],
    [0, 0, 1],
  ],
  [
    [0, 0, 1],
    [0, 1, 0],
    [-1, 0, 0],
  ],
  [
    [0, 0, -1],
    [0, 1, 0],
    [1, 0, 0],
  ],
].map((frame) => frame.map(([x, y, z]) => ({ x, y, z })));

/** Exact at the two ends, and odd about the middle. */
function tangentAt(share: number): number {
  const offset = 2 * share - 1;
  return Math.abs(offset) === 1
    ? offset
    : Math.sign(offset) * Math.tan((Math.PI / 4) * Math.abs(offset));
}

export class CubedSphere implements Mapping {
  readonly connectivity: Connectivity;

  constructor(private readonly radius: number) {
    this.connectivity = glued(numberedCorners(this, FRAMES.length));
  }

  point(block: number, u: number, v: number): Point {
    const [centre, alongU, alongV] = FRAMES[block];
    const [a, b] = [tangentAt(u), tangentAt(v)];
    const scale = this.radius / Math.sqrt(1 + (a * a + b * b));
    return {
      x: scale * (centre.x + a * alongU.x + b * alongV.x),
      y: scale * (centre.y + a * alongU.y + b * alongV.y),
      z: scale * (centre.z + a * alongU.z + b * alongV.z),
    };
  }

  coordinates({ x, y, z }: Point): [number, number] {
    return [DEGREES * Math.atan2(y, x), DEGREES * Math.atan2(z, Math.sqrt(x * x + y * y))];
  }

  locate(longitude: number, latitude: number): BlockPoint {
    const [east, north] = [longitude / DEGREES, latitude / DEGREES];
    const cosine = Math.cos(north);
    const point = { x: cosine * Math.cos(east), y: cosine * Math.sin(east), z: Math.sin(north) };
    let block = 0;
    for (let other = 1; other < FRAMES.length; other++)
      if (dot(point, FRAMES[other][0]) > dot(point, FRAMES[block][0])) block = other;
    const [centre, alongU, alongV] = FRAMES[block];
    const share = (along: Point): number =>
      0.5 + (2 / Math.PI) * Math.atan(dot(point, along) / dot(point, centre));
    return { block, u: share(alongU), v: share(alongV) };
  }

  /** Below the roots, a quadrant's extreme longitudes and latitudes are all at its corners. */
  boundsOf(quadrant: Quadrant): Box {
    if (quadrant.level === 0)
      return boxRound([0, 1, 2, 3].map((k) => this.boundsOf(childOf(quadrant, k))));
    const corners = cornersOf(this, quadrant);
    const side = Math.sign(corners[0].y + corners[1].y + corners[2].y + corners[3].y);
    const offPole = corners.filter(({ x, y }) => x !== 0 || y !== 0);
    return {
      x: rangeOf(offPole.map((corner) => side * Math.abs(this.coordinates(corner)[0]))),
      y: rangeOf(corners.map((corner) => this.coordinates(corner)[1])),
    };
  }

  area([a, b, c, d]: Four<Point>): number {
    return this.triangle(a, b, d) + this.triangle(a, d, c);
  }

  face(from: Point, to: Point): { length: number; normal: Point } {
    const normal = cross(from, minus(to, from));
    const size = Math.sqrt(dot(normal, normal));
    return {
      length: this.radius * Math.atan2(size, dot(from, to)),
      normal: times(1 / size, normal),
    };
  }

  up(point: Point): Point {
    return times(1 / this.radius, point);
  }

  /** Van Oosterom and Strackee (1983), on differences so that a small triangle keeps its digits. */
  private triangle(a: Point, b: Point, c: Point): number {
    const { radius } = this;
    const volume = dot(a, cross(minus(b, a), minus(c, a)));
    const spread = radius * (radius * radius + dot(a, b) + dot(b, c) + dot(c, a));
    return 2 * radius * radius * Math.atan2(volume, spread);
  }
}
