/** The Riemann problem between two ideal gases, in the approximation by two shocks. */
import { gasOf, minus, soundSpeed, type Flow, type Gas } from '../gas/gas.js';

export type Material = Flow & { gamma: number };

const ITERATIONS = 6;

/** The mass that passes through a shock to this pressure, in unit time. */
const massFlux = ({ density, pressure, gamma }: Material, behind: number): number =>
  Math.sqrt(0.5 * density * ((gamma + 1) * behind + (gamma - 1) * pressure));

export const impedanceOf = (gas: Material): number => gas.density * soundSpeed(gas, gas.gamma);

export const mirrored = (gas: Material, speed: number): Material => ({
  ...gas,
  u: 2 * speed - gas.u,
});

/**
 * A cell's gas at its face towards `way`, a while later, from the slope of the sound that runs there.
 * `crossed` is that while over the cell's width. Without this the interface moves to first order.
 */
export function atFace([behind, gas, beyond]: Material[], way: number, crossed: number): Material {
  const impedance = impedanceOf(gas);
  const [far, own, next] = [behind, gas, beyond].map((at) => at.pressure + way * impedance * at.u);
  const [half, most] = [0.5 * (own - far), next - own];
  const limited = Math.min(Math.max(half, Math.min(most, 0)), Math.max(most, 0));
  const left = Math.max(1 - 2 * crossed * soundSpeed(gas, gas.gamma), 0);
  const rise = Math.max(0.5 * left * limited, -0.5 * gas.pressure);
  return { ...gas, pressure: gas.pressure + rise, u: gas.u + (way * rise) / impedance };
}

/** The pressure and the speed of the contact. Gases that part into a vacuum leave no pressure. */
export function contactOf(left: Material, right: Material): { pressure: number; speed: number } {
  let pressure = 0.5 * (left.pressure + right.pressure);
  let speed = 0;
  for (let k = 0; k < ITERATIONS; k++) {
    const [l, r] = [massFlux(left, pressure), massFlux(right, pressure)];
    speed = (l * left.u + r * right.u + left.pressure - right.pressure) / (l + r);
    pressure = Math.max(left.pressure - l * (speed - left.u), 0);
  }
  return { pressure, speed };
}

/** The jump from left to right over the wave that goes `way` and leaves this pressure behind. */
export function waveInto(gas: Material, pressure: number, way: number): Gas {
  const flux = massFlux(gas, pressure);
  const gain = (pressure - gas.pressure) / flux;
  const density = 1 / (1 / gas.density - gain / flux);
  const behind = gasOf({ density, u: gas.u + way * gain, pressure }, gas.gamma);
  const ahead = gasOf(gas, gas.gamma);
  return way < 0 ? minus(behind, ahead) : minus(ahead, behind);
}
