/** Solvers are loaded by module path, on each thread. */
import type { Solver } from '../../amr/index.js';
import { watched } from './ordinary-code.js';

/** The export by which a plug-in's `data:` module names the file that it was made from. */
export const SOURCE_EXPORT = 'forestwaveSource';

const sources = new WeakMap<Solver, string>();

/** The file that a loaded solver is written in. */
export const sourceOf = (solver: Solver): string => sources.get(solver) as string;

export async function loadSolver(url: string): Promise<Solver> {
  const module = await import(url);
  const source = module[SOURCE_EXPORT] ?? url;
  const exported: Solver = module.default;
  const solver = watched(exported.rebuild?.(exported) ?? exported, source);
  sources.set(solver, source);
  return solver;
}
