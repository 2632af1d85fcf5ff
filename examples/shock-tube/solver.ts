import type { Place } from 'forestwave/solver';
import euler, { gasOf, type EulerParameters, type Gas } from 'forestwave/solvers/euler';

/** Two states meet at the origin, along a direction `angle` degrees from the x axis. */
const TUBE = {
  left: { density: 1, velocity: 0, pressure: 1 },
  right: { density: 0.125, velocity: 0, pressure: 0.1 },
  angle: 0,
};

export default {
  ...euler,
  parameters: { ...euler.parameters, ...TUBE },
  initial({ x, y }: Place, p: EulerParameters & typeof TUBE): Gas {
    const [cosine, sine] = [Math.cos, Math.sin].map((part) => part((p.angle * Math.PI) / 180));
    const { density, velocity, pressure } = x * cosine + y * sine < 0 ? p.left : p.right;
    return gasOf({ density, u: velocity * cosine, v: velocity * sine, pressure }, p.gamma);
  },
};
