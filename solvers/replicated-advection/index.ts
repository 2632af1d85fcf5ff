/**
 * The scaling problem of Calhoun and Burstedde's ForestClaw paper (§5.1): five disks of tracer on
 * each unit square, so that every block of a periodic brick does the same work.
 */
import type { Solver } from '../toolkit.js';
import advection, { type AdvectionParameters, type Tracer } from '../advection/index.js';

const RADIUS = 0.3;

const replicatedAdvection: Solver<Tracer, object, AdvectionParameters> = {
  ...advection,

  /** One disk at the centre of each square, and one on each of its corners. */
  initial({ x, y }) {
    const [u, v] = [Math.abs(x - Math.round(x)), Math.abs(y - Math.round(y))];
    const squared = Math.min(u * u + v * v, (0.5 - u) ** 2 + (0.5 - v) ** 2);
    return { q: squared < RADIUS * RADIUS ? 1 : 0 };
  },
};

export default replicatedAdvection;
