/** The heat equation, at steps that a made-up speed sets. `implicitness` is 1 for Euler's rule. */
import { along, faceOf } from 'forestwave/solver';

const solveBy = (smoother) => ({
  name: 'heat',
  timing: 'afterStep',
  unknown: 'q',
  isConservative: true,
  smoother,
  when: (p) => p.smoother === smoother,
  tolerance: (p) => p.tolerance,
  face(cell, p, axis) {
    const apart = axis === 'x' ? along(cell, axis, -1).width : cell.height;
    const isFlawed = Math.abs(cell.x - p.flaw.x) + Math.abs(cell.y - p.flaw.y) < cell.width;
    const diffusivity = isFlawed ? p.flaw.above / p.flaw.below : p.diffusivity;
    const spread = p.implicitness * cell.dt * diffusivity;
    return { conductance: (spread * faceOf(cell, axis).length) / apart };
  },
  cell: ({ area, state }) => ({ own: area, right: area * state.q }),
  finish: ({ state }, p, solution) => ({
    q: state.q + (solution(0, 0) - state.q) / p.implicitness,
  }),
});

export default {
  fields: ['q'],
  parameters: {
    diffusivity: 0.01,
    speed: 1,
    tolerance: 1e-9,
    implicitness: 0.5,
    smoother: 'chebyshev',
    // A spot whose diffusivity is a quotient, so that a case can make it no number.
    flaw: { x: 1e9, y: 1e9, above: 0, below: 0 },
  },
  initial: ({ x, y }) => ({ q: 1 + Math.cos(2 * Math.PI * x) * Math.cos(2 * Math.PI * y) }),
  boundary: ({ x, y }) => ({ q: x + 2 * y }),
  rate: (cell, p) => p.speed * cell.perWidth,
  step: (cell, p) => ({ state: cell.state, rate: p.speed * cell.perWidth }),
  outflow: () => [0],
  elliptic: [solveBy('chebyshev'), solveBy('red-black')],
};
