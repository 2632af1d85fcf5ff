/** A cell's limited slopes, which stay exact for a linear field where grid lines bend at a seam. */
import {
  dot,
  faceNeighbours,
  limited,
  minus,
  norm,
  plus,
  times,
  type Axis,
  type Cell,
  type Limiter,
  type Point,
} from '../toolkit.js';

export type Tracer = { q: number };
type TracerCell<P> = Cell<Tracer, object, P>;

/** No true neighbour is nearer than this, in cells. */
const LEAST = 0.25;

const middle = (a: Point, b: Point): Point => times(0.5, plus(a, b));

/** Where the four neighbours' centres lie, in units of the cell's own two axes. */
function offsets<P>(cell: TracerCell<P>): Record<Axis, number>[] {
  const [a, b, c, d] = [cell, cell.at(1, 0), cell.at(0, 1), cell.at(1, 1)].map((at) => at.corner);
  const [first, second] = [minus(middle(b, d), middle(a, c)), minus(middle(c, d), middle(a, b))];
  const [xx, xy, yy] = [dot(first, first), dot(first, second), dot(second, second)];
  const scale = (cell.isOnSphere ? norm(a) : 1) / (xx * yy - xy * xy);
  const centreOf = (at: TracerCell<P>): Point =>
    at.isOnSphere ? at.up : { x: at.x, y: at.y, z: 0 };
  return faceNeighbours(cell).map((other) => {
    const apart = minus(centreOf(other), centreOf(cell));
    const [p, q] = [dot(apart, first), dot(apart, second)];
    return { x: scale * (p * yy - q * xy), y: scale * (q * xx - p * xy) };
  });
}

/** The jumps to where the four neighbours would lie if the cell's axes went straight on. */
function straightened<P>(cell: TracerCell<P>, jumps: number[]): number[] {
  const [west, east, south, north] = offsets(cell);
  const [a, b, c, d] = [east.x - west.x, east.y - west.y, north.x - south.x, north.y - south.y];
  const [eastward, northward] = [jumps[1] - jumps[0], jumps[3] - jumps[2]];
  const alongX = (eastward * d - northward * b) / (a * d - b * c);
  const alongY = (northward * a - eastward * c) / (a * d - b * c);
  // Where three blocks meet, the ghost in the corner has no true place, nor perhaps any area.
  if (!(west.x < -LEAST && east.x > LEAST && south.y < -LEAST && north.y > LEAST))
    return [0, 0, 0, 0];
  return [
    (west.y * alongY - jumps[0]) / west.x,
    (jumps[1] - east.y * alongY) / east.x,
    (south.x * alongX - jumps[2]) / south.y,
    (jumps[3] - north.x * alongX) / north.y,
  ];
}

/** The change of q across the cell, for flow along each axis and against it. */
export function slopes<P extends { limiter: Limiter }>(
  cell: TracerCell<P>,
  { limiter }: P,
): Record<Axis, { forth: number; back: number }> {
  const plain = faceNeighbours(cell).map(({ state }) => state.q - cell.state.q);
  const jumps = cell.isMapped ? straightened(cell, plain) : plain;
  const slope = (upwind: number, downwind: number): number =>
    downwind * limited(limiter, (upwind * downwind) / (downwind * downwind + 1e-300));
  const [x, y] = [0, 2].map((k) => ({
    forth: slope(-jumps[k], jumps[k + 1]),
    back: slope(jumps[k + 1], -jumps[k]),
  }));
  return { x, y };
}
