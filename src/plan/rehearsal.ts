/** Tries a user's solver on one patch, so that most mistakes in its ordinary code stop a run before it starts. */
import type { Geometry } from '../../amr/geometry.js';
import { eachPlace } from '../../amr/places.js';
import type { Solver } from '../../amr/solver.js';
import { solvesOf } from '../../amr/stages.js';
import { parameterValues } from '../../workers/compiler/parameters.js';
import { thrownBy } from '../../workers/mistake.js';
import type { Plan } from './plan.js';
import { SolverShape } from './solver-shape.js';

export function rehearse(solver: Solver, plan: Plan, geometry: Geometry): void {
  const { solverUrl, moduleUrl, parameters, levels } = plan;
  if (!moduleUrl) return;
  try {
    new SolverShape(solverUrl).checkWith(solver, parameters, plan.domain.shape === 'globe');
    parameterValues(parameters);
    for (const solve of solvesOf(solver, parameters)) solve.tolerance(parameters);
    solver.uniform?.probes(parameters);
    if (solver.model) return;
    eachPlace(
      geometry,
      { block: 0, level: levels.minLevel, x: 0, y: 0 },
      false,
      (_i, _j, place) => {
        const aux = solver.auxiliaryAt?.(place, parameters) ?? {};
        solver.initial?.(place, parameters, aux);
      },
    );
  } catch (error) {
    throw thrownBy(error, () => ({ url: solverUrl }));
  }
}
