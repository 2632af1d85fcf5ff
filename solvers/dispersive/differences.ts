/** Second-order differences. On the sphere they leave out terms of the order of depth over radius. */
import { across, along, AXES, perSize, type Axis, type Cell, type Vector } from '../toolkit.js';

type Reader<S, A, P> = (cell: Cell<S, A, P>) => number;

export function slope<S, A, P>(cell: Cell<S, A, P>, axis: Axis, valueOf: Reader<S, A, P>): number {
  return (
    0.5 * perSize(cell, axis) * (valueOf(along(cell, axis, 1)) - valueOf(along(cell, axis, -1)))
  );
}

export function gradient<S, A, P>(cell: Cell<S, A, P>, valueOf: Reader<S, A, P>): Vector {
  return { x: slope(cell, 'x', valueOf), y: slope(cell, 'y', valueOf) };
}

export function curvatures<S, A, P>(
  cell: Cell<S, A, P>,
  valueOf: Reader<S, A, P>,
): { xx: number; xy: number; yy: number } {
  const [xx, yy] = AXES.map(
    (axis) =>
      perSize(cell, axis) ** 2 *
      (valueOf(along(cell, axis, 1)) + valueOf(along(cell, axis, -1)) - 2 * valueOf(cell)),
  );
  const diagonals =
    valueOf(cell.at(1, 1)) +
    valueOf(cell.at(-1, -1)) -
    (valueOf(cell.at(1, -1)) + valueOf(cell.at(-1, 1)));
  return { xx, xy: 0.25 * cell.perWidth * cell.perHeight * diagonals, yy };
}

/** The next three are at the face before a cell. */
export function faceMean<S, A, P>(
  face: Cell<S, A, P>,
  axis: Axis,
  valueOf: Reader<S, A, P>,
): number {
  return 0.5 * (valueOf(along(face, axis, -1)) + valueOf(face));
}

export function normalSlope<S, A, P>(
  face: Cell<S, A, P>,
  axis: Axis,
  valueOf: Reader<S, A, P>,
): number {
  return perSize(face, axis) * (valueOf(face) - valueOf(along(face, axis, -1)));
}

export function tangentSlope<S, A, P>(
  face: Cell<S, A, P>,
  axis: Axis,
  valueOf: Reader<S, A, P>,
): number {
  return faceMean(face, axis, (cell) => slope(cell, across(axis), valueOf));
}
