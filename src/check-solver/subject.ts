/** From a solver and perhaps a case, the small case that the checks run. */
import { resolve } from 'node:path';
import type { DomainKind } from '../../amr/solver.js';
import { loadSolver } from '../../workers/solver-module.js';
import { loadCase, type CaseText } from '../case/load.js';
import type { Case } from '../case/schema.js';
import { InputError } from '../errors.js';
import { findSolver, isPath } from '../plan/solver-file.js';
import { prepare } from '../prepare.js';
import { compileFor } from './backends.js';
import type { Subject } from './trial.js';
import { BASE_LEVEL } from './verdict.js';

const DOMAINS: Record<DomainKind, Case['domain']> = {
  plane: { x: [0, 1], y: [0, 1] },
  'lon-lat': { lon: [0, 10], lat: [30, 40] },
  disk: { shape: 'disk', radius: 1 },
  globe: { shape: 'globe' },
};
/** Water is tried in a flat basin, since the checks bring their own waves. */
const basinOn = (kind: DomainKind): Partial<Case> => ({
  domain: kind === 'plane' ? { x: [0, 2000], y: [0, 2000] } : DOMAINS[kind],
  topography: -50,
  initial: undefined,
});
/** Trials end after a few steps, unless there are no waves to set a step. */
const USUAL_END = 1;

export async function subjectOf(
  name: string,
  given: Partial<Case> | string = {},
  set: readonly string[] = [],
): Promise<Subject> {
  const text: CaseText =
    typeof given === 'string'
      ? await loadCase(given, set)
      : { data: given, folder: '.', locate: (error) => error };
  const { domain, time, physics, initial } = text.data as Partial<Case>;
  const equations = isPath(name) ? resolve(name) : name;
  const { solver } = await findSolver(equations, '.');
  const kind = solver.domains?.[0] ?? 'plane';
  const small = {
    domain: domain ?? DOMAINS[kind],
    time: { end: solver.model ? '1h' : USUAL_END, ...time },
    physics: { ...physics, equations, ...(solver.model && { coriolis: false }) },
    initial,
    refine: { maxLevel: BASE_LEVEL + 1 },
    ...(solver.model && basinOn(kind)),
  };
  const { plan, layout } = await prepare(small as Case, {
    folder: text.folder,
    set: ['domain.patch=8'],
  }).catch((error) => {
    throw error instanceof InputError ? text.locate(error) : error;
  });
  const compiled = await compileFor({ plan, layout }, 'js');
  return { solver: await loadSolver(plan.moduleUrl ?? plan.solverUrl), plan, layout, compiled };
}
