/** Equations with no ground beneath them: each field starts from a grid, or from the solver. */
import type { Geometry } from '../../amr/geometry.js';
import type { Solver } from '../../amr/solver.js';
import type { Plan } from '../plan/plan.js';
import { Averager } from '../surface/surface.js';
import { Between, type Model } from './model.js';

export function plainModel(plan: Plan, geometry: Geometry, solver: Solver): Model {
  const averager = new Averager(geometry);
  const { fields } = solver;
  return {
    initial(patch) {
      const { words, state, stride, plane, level } = patch;
      for (let j = 0; j < patch.rows; j++) {
        const y = geometry.y(level, patch.row + j + 0.5);
        for (let i = 0; i < patch.columns; i++) {
          const given = solver.initial?.(
            geometry.x(level, patch.column + i + 0.5),
            y,
            plan.parameters,
          );
          for (let k = 0; k < fields.length; k++) {
            words[state + k * plane + j * stride + i] = given ? given[fields[k]] : 0;
          }
        }
      }
      fields.forEach((name, k) => {
        const surface = plan.initial[name];
        if (surface)
          averager.cellMeans(surface, patch, { words, at: state + k * plane, stride, plane });
      });
    },

    sampleGauge(patch, u, v, row) {
      const point = new Between(patch, u, v);
      fields.forEach((_, k) => (row[k] = point.value(patch.state + k * patch.plane)));
    },
  };
}
