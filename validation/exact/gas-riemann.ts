/** The exact Riemann problem between two ideal gases that leave no vacuum (LeVeque 2002, §14.11). */

export interface GasState {
  density: number;
  velocity: number;
  pressure: number;
  gamma: number;
}

const soundOf = ({ density, pressure, gamma }: GasState): number =>
  Math.sqrt((gamma * pressure) / density);

/** The speed that a gas gains, away from the contact, in the wave that brings it to a pressure. */
function gainOf(gas: GasState, to: number): number {
  const { density, pressure, gamma } = gas;
  if (to > pressure)
    return (to - pressure) / Math.sqrt(0.5 * density * ((gamma + 1) * to + (gamma - 1) * pressure));
  return ((2 * soundOf(gas)) / (gamma - 1)) * ((to / pressure) ** (0.5 - 0.5 / gamma) - 1);
}

export function starOf(left: GasState, right: GasState): { pressure: number; velocity: number } {
  let [low, high] = [1e-30, 1e30];
  for (let halving = 0; halving < 70; halving++) {
    const middle = Math.sqrt(low * high);
    if (left.velocity - gainOf(left, middle) > right.velocity + gainOf(right, middle)) low = middle;
    else high = middle;
  }
  return { pressure: low, velocity: left.velocity - gainOf(left, low) };
}

/** The solution as a function of x / t. */
export function gasRiemann(left: GasState, right: GasState): (ray: number) => GasState {
  const star = starOf(left, right);
  return (ray) => {
    const [gas, way] = ray < star.velocity ? [left, -1] : [right, 1];
    const { density, velocity, pressure, gamma } = gas;
    const outwards = way * (ray - velocity);
    if (star.pressure > pressure) {
      const gain = gainOf(gas, star.pressure);
      const shock = (star.pressure - pressure) / (density * gain);
      return outwards > shock
        ? gas
        : { ...star, gamma, density: (density * shock) / (shock - gain) };
    }
    const sound = soundOf(gas);
    const inFan = (2 + ((gamma - 1) * outwards) / sound) / (gamma + 1);
    const share = Math.min(1, Math.max(inFan, (star.pressure / pressure) ** (0.5 - 0.5 / gamma)));
    return {
      gamma,
      density: density * share ** (2 / (gamma - 1)),
      velocity: velocity + (way * 2 * sound * (share - 1)) / (gamma - 1),
      pressure: pressure * share ** ((2 * gamma) / (gamma - 1)),
    };
  };
}
