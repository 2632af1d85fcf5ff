/** The fields of the tube, and how its mesh moves (Fazio and LeVeque 2003, eq. 12). */
import { flowOf, type Gas } from '../gas/gas.js';
import type { Limiter, Sample } from '../toolkit.js';
import { atFace, contactOf, mirrored, type Material } from './contact.js';

export type Tube = {
  /** Per unit of ξ: the densities times the stretch dx/dξ. */
  mass: number;
  momentum: number;
  energy: number;
  /** The rest are the same in every cell. */
  interface: number;
  interfaceSpeed: number;
  piston: number;
  pistonSpeed: number;
  /** When the two speeds were set. */
  updated: number;
};

/** The ξ of a cell's two faces. */
export type Span = { from: number; to: number };

type Filling = { gamma: number; density: number; velocity: number; pressure: number };

export type TwoGasesParameters = {
  left: Filling;
  right: Filling;
  /** Its area over its mass, and the pressure outside. With no mobility there is no piston. */
  piston: { mobility: number; pressure: number };
  limiter: Limiter;
};

export const isLeft = ({ from, to }: Span): boolean => from + to < 1;

/** Whether a cell's first face is at this ξ. */
export const beginsAt = ({ from, to }: Span, xi: number): boolean =>
  Math.abs(from - xi) < 1e-6 * (to - from);

/** dx/dξ, a while after the state's own time. */
export function stretchOf({ state, aux }: Sample<Tube, Span>, later = 0): number {
  const middle = state.interface + later * state.interfaceSpeed;
  return 2 * (isLeft(aux) ? middle : state.piston + later * state.pistonSpeed - middle);
}

/** The speed of a cell's first face. */
export function driftOf({ state, aux }: Sample<Tube, Span>): number {
  const { interfaceSpeed, pistonSpeed } = state;
  if (isLeft(aux)) return 2 * aux.from * interfaceSpeed;
  return interfaceSpeed + (2 * aux.from - 1) * (pistonSpeed - interfaceSpeed);
}

export function gasIn(cell: Sample<Tube, Span>): Gas {
  const { mass, momentum, energy } = cell.state;
  const per = 1 / stretchOf(cell);
  return { density: per * mass, momentumX: per * momentum, momentumY: 0, energy: per * energy };
}

export function materialOf(cell: Sample<Tube, Span>, p: TwoGasesParameters): Material {
  const gamma = isLeft(cell.aux) ? p.left.gamma : p.right.gamma;
  return { ...flowOf(gasIn(cell), gamma), gamma };
}

const crossedIn = (cell: Sample<Tube, Span>, later: number): number =>
  later / (stretchOf(cell) * (cell.aux.to - cell.aux.from));

/** The contact in the middle of four cells, a while after their time. */
export function interfaceOf(
  cells: readonly Sample<Tube, Span>[],
  p: TwoGasesParameters,
  later: number,
): { pressure: number; speed: number } {
  const [a, b, c, d] = cells.map((cell) => materialOf(cell, p));
  return contactOf(
    atFace([a, b, c], 1, crossedIn(cells[1], later)),
    atFace([d, c, b], -1, crossedIn(cells[2], later)),
  );
}

/** The pressure on the piston, from the last two cells. */
export function pressureOnPiston(
  cells: readonly Sample<Tube, Span>[],
  p: TwoGasesParameters,
  later: number,
): number {
  const [a, b] = cells.map((cell) => materialOf(cell, p));
  const { pistonSpeed } = cells[1].state;
  const gas = atFace([a, b, mirrored(b, pistonSpeed)], 1, crossedIn(cells[1], later));
  return contactOf(gas, mirrored(gas, pistonSpeed)).pressure;
}
