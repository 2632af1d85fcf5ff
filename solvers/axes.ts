/** The two directions, so that a scheme is written once for both. */
import type { Cell, Side } from '../amr/index.js';

export type Axis = 'x' | 'y';

export const across = (axis: Axis): Axis => (axis === 'x' ? 'y' : 'x');

/** The cell `count` cells further along an axis. A face goes by the name of the cell after it. */
export function along<S, A, P>(cell: Cell<S, A, P>, axis: Axis, count: number): Cell<S, A, P> {
  return axis === 'x' ? cell.at(count, 0) : cell.at(0, count);
}

/** dt over the cell's size along an axis. */
export function stepPerSize<S, A, P>(cell: Cell<S, A, P>, axis: Axis): number {
  return cell.dt * (axis === 'x' ? cell.perWidth : cell.perHeight);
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
  const length = axis === 'x' ? face.height : face.southLength;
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
