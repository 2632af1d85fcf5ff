/** A wedge of dye goes once round an annulus (Calhoun and LeVeque 2000, §6.2). */
import annulus from 'forestwave/solvers/cut-cells';
import { pulse } from '../channel/pulse.js';

export default {
  ...annulus,
  initial({ x, y }, { centre, diffusivity }, { capacity, offsetX, offsetY }) {
    const fromNorth = Math.atan2(x + offsetX - centre[0], y + offsetY - centre[1]);
    return { q: capacity > 0 ? pulse(fromNorth, Math.PI / 6, diffusivity) : 0 };
  },
} satisfies typeof annulus;
