/** Tries a user's solver, so that most mistakes in its ordinary code stop a run before it starts. */
import { solvesOf, type Domain } from '../../amr/index.js';
import { parameterValues } from '../../workers/compiler/parameters.js';
import { thrownBy } from '../../workers/loader/solver-error.js';
import type { Equations } from './equations.js';
import { SolverShape } from './solver-shape.js';

export function dryRun({ solver, solverUrl, model, parameters }: Equations, domain: Domain): void {
  try {
    const shape = new SolverShape(solverUrl);
    shape.checkWith(solver, parameters);
    parameterValues(parameters);
    for (const solve of solvesOf(solver, parameters)) solve.tolerance(parameters);
    solver.uniform?.probes(parameters);
    const objection = model.objection(solver, parameters, domain);
    if (objection) shape.refuse([objection.part], objection.problem, objection.remedy);
  } catch (error) {
    throw thrownBy(error, () => ({ url: solverUrl }));
  }
}
