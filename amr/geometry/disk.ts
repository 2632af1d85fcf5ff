/**
 * A disk of five blocks: a square, and round it four that blend its sides into the circle. In those,
 * u runs clockwise and v outwards, so the circle is the north side of each.
 */
import type { Four, Point } from '../api/cell.js';
import { childOf, glued, type Connectivity, type Quadrant } from '../forest/connectivity.js';
import { boxRound, rangeOf, type Box } from './box.js';
import { cornersOf, numberedCorners, type BlockPoint, type Mapping } from './mapping.js';

/** Half the square's side, in radii. */
const HALF_SIDE = 0.4;
const QUARTER = Math.PI / 4;
/** The nodes and weights of four-point Gauss-Legendre quadrature, on one side of the middle. */
const GAUSS = [
  [0.3399810435848563, 0.6521451548625461],
  [0.8611363115940526, 0.3478548451374538],
];

/** The point of the circle for a from -1 to 1, in the block above the square. */
function onCircle(a: number): [number, number] {
  if (Math.abs(a) === 1) return [a * Math.SQRT1_2, Math.SQRT1_2];
  return [Math.sin(QUARTER * a), Math.cos(QUARTER * a)];
}

function turned(x: number, y: number, turns: number): [number, number] {
  for (let turn = 0; turn < turns; turn++) [x, y] = [-y, x];
  return [x, y];
}

/** The area in square radii for a unit of a and of v. It is linear in v. */
function jacobian(a: number, v: number): number {
  const [sine, cosine] = onCircle(a);
  const [alongX, alongY] = [(1 - v) * HALF_SIDE + v * QUARTER * cosine, -v * QUARTER * sine];
  return alongX * (cosine - HALF_SIDE) - alongY * (sine - HALF_SIDE * a);
}

export class Disk implements Mapping {
  readonly connectivity: Connectivity;
  private readonly radius: number;
  private readonly centre: [number, number];

  constructor({ x, y }: Box) {
    this.radius = (x[1] - x[0]) / 2;
    this.centre = [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2];
    this.connectivity = glued(numberedCorners(this, 5));
  }

  point(block: number, u: number, v: number): Point {
    const a = 2 * u - 1;
    const [sine, cosine] = onCircle(a);
    const [x, y] =
      block === 0
        ? [HALF_SIDE * a, HALF_SIDE * (2 * v - 1)]
        : turned((1 - v) * (HALF_SIDE * a) + v * sine, (1 - v) * HALF_SIDE + v * cosine, block - 1);
    return { x: this.centre[0] + this.radius * x, y: this.centre[1] + this.radius * y, z: 0 };
  }

  coordinates({ x, y }: Point): [number, number] {
    return [x, y];
  }

  locate(atX: number, atY: number): BlockPoint {
    const [east, north] = [atX, atY].map((at, axis) => (at - this.centre[axis]) / this.radius);
    if (Math.max(Math.abs(east), Math.abs(north)) <= HALF_SIDE)
      return { block: 0, u: 0.5 + (0.5 * east) / HALF_SIDE, v: 0.5 + (0.5 * north) / HALF_SIDE };
    const turns = Math.abs(north) >= Math.abs(east) ? (north > 0 ? 0 : 2) : east < 0 ? 1 : 3;
    const [x, y] = turned(east, north, (4 - turns) & 3);
    let [low, high, v] = [-1, 1, 0];
    for (let halving = 0; halving < 52; halving++) {
      const a = 0.5 * (low + high);
      const [sine, cosine] = onCircle(a);
      v = (y - HALF_SIDE) / (cosine - HALF_SIDE);
      if ((1 - v) * HALF_SIDE * a + v * sine < x) low = a;
      else high = a;
    }
    return { block: turns + 1, u: 0.5 + 0.25 * (low + high), v };
  }

  boundsOf(quadrant: Quadrant): Box {
    if (quadrant.level === 0)
      return boxRound([0, 1, 2, 3].map((k) => this.boundsOf(childOf(quadrant, k))));
    const corners = cornersOf(this, quadrant);
    return { x: rangeOf(corners.map(({ x }) => x)), y: rangeOf(corners.map(({ y }) => y)) };
  }

  area(_: Four<Point>, { block, u, v }: BlockPoint, side: number): number {
    const a = 2 * u - 1;
    let mean = 0;
    for (const [node, weight] of GAUSS)
      mean += 0.5 * weight * (jacobian(a - node * side, v) + jacobian(a + node * side, v));
    return (this.radius * side) ** 2 * (block === 0 ? 4 * HALF_SIDE ** 2 : 2 * mean);
  }

  /** The chord stands for a curved face: a constant flux through the two is the same. */
  face(from: Point, to: Point): { length: number; normal: Point } {
    const [x, y] = [to.x - from.x, to.y - from.y];
    const length = Math.sqrt(x * x + y * y);
    return { length, normal: { x: -y / length, y: x / length, z: 0 } };
  }

  up(): Point {
    return { x: 0, y: 0, z: 1 };
  }
}
