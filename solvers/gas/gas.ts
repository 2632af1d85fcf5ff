/** An ideal gas: its conserved fields, and the quantities that follow from them. */
import type { Point } from '../toolkit.js';

export type Gas = { density: number; momentumX: number; momentumY: number; energy: number };
export type Flow = { density: number; u: number; v: number; pressure: number };

export const NOTHING: Gas = { density: 0, momentumX: 0, momentumY: 0, energy: 0 };

/** The velocity is zero by default. */
export function gasOf(
  { density, u = 0, v = 0, pressure }: Partial<Flow> & Pick<Flow, 'density' | 'pressure'>,
  gamma: number,
): Gas {
  const energy = pressure / (gamma - 1) + 0.5 * density * (u * u + v * v);
  return { density, momentumX: density * u, momentumY: density * v, energy };
}

export function flowOf({ density, momentumX, momentumY, energy }: Gas, gamma: number): Flow {
  const [u, v] = [momentumX / density, momentumY / density];
  const pressure = (gamma - 1) * (energy - 0.5 * (momentumX * u + momentumY * v));
  return { density, u, v, pressure };
}

export const soundSpeed = ({ density, pressure }: Flow, gamma: number): number =>
  Math.sqrt((gamma * pressure) / density);

export const through = ({ u, v }: { u: number; v: number }, normal: Point): number =>
  u * normal.x + v * normal.y;

export function fluxOf(gas: Gas, normal: Point, gamma: number): Gas {
  const flow = flowOf(gas, gamma);
  const speed = through(flow, normal);
  return {
    density: gas.density * speed,
    momentumX: gas.momentumX * speed + flow.pressure * normal.x,
    momentumY: gas.momentumY * speed + flow.pressure * normal.y,
    energy: (gas.energy + flow.pressure) * speed,
  };
}

export const scaled = (gas: Gas, factor: number): Gas => ({
  density: factor * gas.density,
  momentumX: factor * gas.momentumX,
  momentumY: factor * gas.momentumY,
  energy: factor * gas.energy,
});

export const plus = (a: Gas, b: Gas): Gas => ({
  density: a.density + b.density,
  momentumX: a.momentumX + b.momentumX,
  momentumY: a.momentumY + b.momentumY,
  energy: a.energy + b.energy,
});

export const minus = (a: Gas, b: Gas): Gas => plus(a, scaled(b, -1));

export const combined = (waves: readonly Gas[], factors: readonly number[]): Gas =>
  waves.map((wave, k) => scaled(wave, factors[k])).reduce((sum, term) => plus(sum, term));

/** Whether its density and its pressure are positive. */
export const isPhysical = ({ density, momentumX, momentumY, energy }: Gas): boolean =>
  density > 0 && 2 * density * energy > momentumX * momentumX + momentumY * momentumY;
