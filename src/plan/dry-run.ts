/** Tries a user's solver, so that most mistakes in its ordinary code stop a run before it starts. */
import { solvesOf, type Geometry } from '../../amr/index.js';
import { parameterValues } from '../../workers/compiler/parameters.js';
import { thrownBy } from '../../workers/loader/solver-error.js';
import { brief } from '../show.js';
import type { Equations } from './equations.js';
import { SolverShape } from './solver-shape.js';

/** Returns warnings. */
export function dryRun(
  { solver, solverUrl, model, parameters }: Equations,
  geometry: Geometry,
): string[] {
  try {
    const shape = new SolverShape(solverUrl);
    shape.checkWith(solver, parameters);
    parameterValues(parameters);
    for (const solve of solvesOf(solver, parameters)) solve.tolerance(parameters);
    const outside = solver.uniform
      ?.probes(parameters)
      .filter(({ x, y }) => !geometry.contains(x, y));
    const objection = model.objection(solver, parameters, geometry.domain);
    if (objection) shape.refuse([objection.part], objection.problem, objection.remedy);
    return (outside ?? []).map(
      ({ x, y }) =>
        `The probe of \`uniform\` at (${brief(x)}, ${brief(y)}) lies outside the domain, so it reads the nearest cell inside.`,
    );
  } catch (error) {
    throw thrownBy(error, () => ({ url: solverUrl }));
  }
}
