/** Roe's average of two states (LeVeque 2002, §15.3.4). */
import { flowOf, type Gas } from './gas.js';

export interface RoeAverage {
  u: number;
  v: number;
  enthalpy: number;
  sound: number;
}

export function roeAverage(left: Gas, right: Gas, gamma: number): RoeAverage {
  const [l, r] = [flowOf(left, gamma), flowOf(right, gamma)];
  const share = l.density / (l.density + Math.sqrt(l.density * r.density));
  const mean = (a: number, b: number): number => b + share * (a - b);
  const [u, v] = [mean(l.u, r.u), mean(l.v, r.v)];
  const enthalpy = mean(
    (left.energy + l.pressure) / l.density,
    (right.energy + r.pressure) / r.density,
  );
  return { u, v, enthalpy, sound: Math.sqrt((gamma - 1) * (enthalpy - 0.5 * (u * u + v * v))) };
}
