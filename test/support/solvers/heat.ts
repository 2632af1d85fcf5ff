/** The heat equation by the implicit midpoint rule, at steps that a made-up speed sets. */
import { along, faceOf } from 'forestwave/solver';

export default {
  fields: ['q'],
  parameters: { diffusivity: 0.01, speed: 1, tolerance: 1e-9 },
  initial: ({ x, y }) => ({ q: 1 + Math.cos(2 * Math.PI * x) * Math.cos(2 * Math.PI * y) }),
  rate: (cell, p) => p.speed * cell.perWidth,
  step: (cell, p) => ({ state: cell.state, rate: p.speed * cell.perWidth }),
  outflow: () => [0],
  elliptic: [
    {
      name: 'heat',
      timing: 'afterStep',
      unknown: 'q',
      isConservative: true,
      tolerance: (p) => p.tolerance,
      face(cell, p, axis) {
        const apart = axis === 'x' ? along(cell, axis, -1).width : cell.height;
        return { conductance: (0.5 * cell.dt * p.diffusivity * faceOf(cell, axis).length) / apart };
      },
      cell: ({ area, state }) => ({ own: area, right: area * state.q }),
      finish: ({ state }, _, solution) => ({ q: 2 * solution(0, 0) - state.q }),
    },
  ],
};
