import type { CheckOptions, SolverReport } from './types.js';

/**
 * Tests a solver, given as the path of its file or the name of a built-in one, for conservation,
 * constant states, symmetry and agreement of the back ends. Throws `InputError` if it cannot be loaded.
 */
export async function checkSolver(
  solver: string,
  options: CheckOptions = {},
): Promise<SolverReport> {
  return (await import('./checks.js')).runChecks(solver, options);
}
