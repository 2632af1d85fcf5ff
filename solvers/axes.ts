/** The two directions, so that a scheme is written once for both. */
import type { Axis, Cell, Fields, Point, Side } from './toolkit.js';

export const AXES = ['x', 'y'] as const;

export interface Face<A = Fields> {
  readonly axis: Axis;
  /** A unit vector, towards the cell after the face. */
  readonly normal: Point;
  readonly length: number;
  /** The auxiliary fields of that cell, which hold any that are staggered. */
  readonly aux: A;
  readonly time: number;
}

export const across = (axis: Axis): Axis => (axis === 'x' ? 'y' : 'x');

/** The cell `count` cells further along an axis. A face goes by the name of the cell after it. */
export function along<S, A, P>(cell: Cell<S, A, P>, axis: Axis, count: number): Cell<S, A, P> {
  return axis === 'x' ? cell.at(count, 0) : cell.at(0, count);
}

/** The face before a cell. */
export function faceOf<S, A, P>(cell: Cell<S, A, P>, axis: Axis): Face<A> {
  const { aux, time } = cell;
  return axis === 'x'
    ? { axis, normal: cell.westNormal, length: cell.westLength, aux, time }
    : { axis, normal: cell.southNormal, length: cell.southLength, aux, time };
}

/** 1 / (area × capacity), or 0 in a cell that holds nothing. */
export function perVolumeOf<S, P>(cell: Cell<S, Fields, P>, capacity?: string): number {
  if (capacity === undefined) return cell.perArea;
  return cell.aux[capacity] > 0 ? cell.perArea / cell.aux[capacity] : 0;
}

/** 1 over the cell's size along an axis. */
export function perSize<S, A, P>(cell: Cell<S, A, P>, axis: Axis): number {
  return axis === 'x' ? cell.perWidth : cell.perHeight;
}

/** dt over the cell's size along an axis. */
export function stepPerSize<S, A, P>(cell: Cell<S, A, P>, axis: Axis): number {
  return cell.dt * perSize(cell, axis);
}

/** What leaves a cell through one side in a step, given the flux through any face. */
export function outflowThrough<S, A, P>(
  cell: Cell<S, A, P>,
  side: Side,
  flux: (face: Cell<S, A, P>, axis: Axis) => number,
): number {
  const axis = side === 'west' || side === 'east' ? 'x' : 'y';
  const isFar = side === 'east' || side === 'north';
  const face = isFar ? along(cell, axis, 1) : cell;
  const length = axis === 'x' ? face.westLength : face.southLength;
  return (isFar ? cell.dt : -cell.dt) * length * flux(face, axis);
}

/** The net outflow along an axis in a step, per unit area, from the fluxes before and after. */
export function divergence<S, A, P>(
  cell: Cell<S, A, P>,
  axis: Axis,
  spherical: boolean,
  before: number,
  after: number,
): number {
  if (axis === 'x' || !spherical) return stepPerSize(cell, axis) * (after - before);
  const scale = cell.dt * cell.perArea;
  return scale * cell.at(0, 1).southLength * after - scale * cell.southLength * before;
}
