/** From a solver and perhaps a case, the small case that the checks run. */
import { resolve } from 'node:path';
import { loadCase, type CaseText } from '../case/load.js';
import type { Case } from '../case/schema.js';
import { InputError } from '../errors.js';
import { modelOf } from '../model/lookup.js';
import { TRIAL_DOMAINS } from '../model/model.js';
import { findSolver, isPath } from '../plan/solver-file.js';
import { MODELS } from '../run/models.js';
import { prepare } from '../run/prepare.js';
import { compileFor } from './backends.js';
import type { Subject } from './trial.js';
import { BASE_LEVEL } from './verdict.js';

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
  const { solver } = await findSolver(equations, '.', Object.keys(MODELS));
  const kind = solver.domains?.[0] ?? 'plane';
  const added = (await modelOf(solver, MODELS)).trialCase?.(kind);
  const small = {
    domain: domain ?? TRIAL_DOMAINS[kind],
    initial,
    refine: { maxLevel: BASE_LEVEL + 1 },
    ...added,
    time: { end: USUAL_END, ...added?.time, ...time },
    physics: { ...physics, equations, ...added?.physics },
  };
  const prepared = await prepare(small as Case, {
    folder: text.folder,
    set: ['domain.patch=8'],
  }).catch((error) => {
    throw error instanceof InputError ? text.locate(error) : error;
  });
  return { ...prepared, compiled: await compileFor(prepared, 'js') };
}
