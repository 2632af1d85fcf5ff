/** The heat equation by Crank and Nicolson's rule: an implicit half step, and an extrapolation. */
import { faceOf, type Elliptic, type Solver } from 'forestwave/solver';

type Heat = { q: number };
type Smoother = 'chebyshev' | 'red-black';
/** Steps are those of a wave at `speed`, so that they shrink with the cells. */
type Settings = { diffusivity: number; speed: number; tolerance: number; smoother: Smoother };

/** Between insulated sides, on the unit square. */
export function exact(x: number, y: number, spread: number): number {
  const decay = Math.exp(-5 * Math.PI ** 2 * spread);
  return 1 + decay * Math.cos(2 * Math.PI * x) * Math.cos(Math.PI * y);
}

const solveBy = (smoother: Smoother): Elliptic<Heat, object, Settings> => ({
  name: 'heat',
  timing: 'afterStep',
  unknown: 'q',
  isConservative: true,
  smoother,
  when: (p) => p.smoother === smoother,
  tolerance: (p) => p.tolerance,
  face(cell, p, axis) {
    const perGap = axis === 'x' ? cell.perWidth : cell.perHeight;
    return { conductance: 0.5 * cell.dt * p.diffusivity * faceOf(cell, axis).length * perGap };
  },
  cell: ({ area, state }) => ({ own: area, right: area * state.q }),
  finish: ({ state }, _, solution) => ({ q: 2 * solution(0, 0) - state.q }),
});

export default {
  fields: ['q'],
  parameters: { diffusivity: 0.1, speed: 2, tolerance: 1e-8, smoother: 'chebyshev' },
  choices: { smoother: ['chebyshev', 'red-black'] },
  initial: ({ x, y }) => ({ q: exact(x, y, 0) }),
  rate: (cell, p) => p.speed * cell.perWidth,
  step: (cell, p) => ({ state: cell.state, rate: p.speed * cell.perWidth }),
  outflow: () => [0],
  elliptic: [solveBy('chebyshev'), solveBy('red-black')],
} satisfies Solver<Heat, object, Settings>;
