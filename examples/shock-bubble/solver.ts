import euler, { gasOf } from 'forestwave/solvers/euler';

const BUBBLE = { x: 0.5, y: 0.5, radius: 0.2, density: 0.1 };
const SHOCK = { x: 0.2, pressure: 5 };

export default {
  ...euler,
  initial({ x, y }, { gamma }) {
    if (x > SHOCK.x) {
      const isInside = Math.hypot(x - BUBBLE.x, y - BUBBLE.y) < BUBBLE.radius;
      return gasOf({ density: isInside ? BUBBLE.density : 1, pressure: 1 }, gamma);
    }
    // The jump conditions, into gas of unit density and pressure at rest.
    const { pressure } = SHOCK;
    const speed = Math.sqrt(0.5 * ((gamma + 1) * pressure + gamma - 1));
    const u = (pressure - 1) / speed;
    return gasOf({ density: speed / (speed - u), u, pressure }, gamma);
  },
} satisfies typeof euler;
