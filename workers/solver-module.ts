import type { Solver } from '../amr/solver.js';

/** Solvers are loaded by module path, on each thread. */
export async function loadSolver(url: string): Promise<Solver> {
  return (await import(url)).default;
}
