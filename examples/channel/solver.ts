/** A pulse flows down a channel that is askew to the mesh (Calhoun and LeVeque 2000, §6.1). */
import { cutCells } from 'forestwave/solvers/cut-cells';
import { pulse } from './pulse.js';

type Flow = { speed: number; diffusivity: number };

const [ANGLE, HALF_WIDTH] = [0.0754, 0.855];
const downstream = (x: number, y: number): number => x * Math.cos(ANGLE) + y * Math.sin(ANGLE);
const sideways = (x: number, y: number): number => y * Math.cos(ANGLE) - x * Math.sin(ANGLE);

/** Eq. 48. */
export const exact = (x: number, y: number, time: number, p: Flow): number =>
  pulse(downstream(x, y) - p.speed * (time - 3), 0.75, p.diffusivity * (1 + time));

const channel = cutCells<Flow>({
  parameters: { speed: 1, diffusivity: 0.01 },
  levelSet: (x, y) => HALF_WIDTH - Math.abs(sideways(x, y)),
  stream: (x, y, p) => p.speed * Math.min(Math.max(sideways(x, y), -HALF_WIDTH), HALF_WIDTH),
});

export default {
  ...channel,
  initial: ({ x, y }, p, { capacity, offsetX, offsetY }) => ({
    q: capacity > 0 ? exact(x + offsetX, y + offsetY, 0, p) : 0,
  }),
} satisfies typeof channel;
