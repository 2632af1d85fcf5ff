/** From a case, as a file or an object, to a plan. */
import { Geometry, kindOf, layoutOf } from '../../amr/index.js';
import type { KernelSource } from '../../workers/compiler/trace.js';
import { checkCase } from '../case/check.js';
import { applySetting, loadCase, type CaseText } from '../case/load.js';
import type { Case } from '../case/schema.js';
import { InputError } from '../errors.js';
import { planDomain } from '../plan/domain.js';
import { dryRun } from '../plan/dry-run.js';
import { planEquations } from '../plan/equations.js';
import { makePlan } from '../plan/make-plan.js';
import type { Prepared } from '../plan/plan.js';
import type { StepOptions } from '../steps.js';
import { asInputError } from './failure.js';
import { MODELS } from './models.js';

export interface CaseOptions {
  /** Changes to the case, each as `key.path=VALUE` with a YAML value. */
  set?: readonly string[];
  /** What the paths of a case object are relative to; by default, the working directory. */
  folder?: string;
}

function objectCase(given: Case, { set = [], folder = '.' }: CaseOptions): CaseText {
  const data = typeof given === 'object' && given ? { ...given } : given;
  for (const setting of set) applySetting(data, setting);
  return { data, folder, locate: (error) => error };
}

/** `solverKnown` is called before any data file is read, so that compiling can go on meanwhile. */
export async function prepare(
  given: Case | string,
  options: CaseOptions & StepOptions & { ranks?: number; edition?: number },
  solverKnown?: (source: KernelSource) => void,
): Promise<Prepared> {
  const text =
    typeof given === 'string' ? await loadCase(given, options.set) : objectCase(given, options);
  try {
    const checked = checkCase(text.data);
    const geometry = new Geometry(planDomain(checked));
    const equations = await planEquations(checked, geometry.domain, text.folder, MODELS);
    const { solver, model, solverUrl, moduleUrl, parameters } = equations;
    const layout = layoutOf(solver, parameters, geometry.domain.patch, kindOf(geometry.domain));
    solverKnown?.({ solverUrl, moduleUrl, parameters, layout });
    const plan = await makePlan(checked, text.folder, geometry, equations, layout, options);
    if (moduleUrl)
      plan.warnings.push(...dryRun({ ...equations, parameters: plan.parameters }, geometry));
    return { plan, geometry, layout, solver, model };
  } catch (error) {
    throw error instanceof InputError ? text.locate(error) : asInputError(error);
  }
}
