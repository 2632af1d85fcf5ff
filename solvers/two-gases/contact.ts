/** The Riemann problem between two ideal gases, in the approximation by two shocks. */
import { gasOf, minus, type Flow, type Gas } from '../euler/gas.js';

export type Material = Flow & { gamma: number };

const ITERATIONS = 6;

/** The mass that passes through a shock to this pressure, in unit time. */
const massFlux = ({ density, pressure, gamma }: Material, behind: number): number =>
  Math.sqrt(0.5 * density * ((gamma + 1) * behind + (gamma - 1) * pressure));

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
