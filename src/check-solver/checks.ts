/** Runs each check that is not skipped. */
import { NumericalFailure } from '../../amr/index.js';
import { SolverError } from '../../workers/loader/solver-error.js';
import { suggestion } from '../case/check.js';
import { InputError } from '../errors.js';
import { asInputError } from '../run/failure.js';
import { backends } from './backends.js';
import { conservation } from './conservation.js';
import { samplesFor } from './samples.js';
import { subjectOf } from './subject.js';
import { constant, mirror, transposition } from './symmetry.js';
import {
  CHECK_NAMES,
  type CheckName,
  type CheckOptions,
  type CheckResult,
  type SolverReport,
} from './types.js';
import { skipped, type Check, type Verdict } from './verdict.js';

const CHECKS: Record<CheckName, Check> = {
  conservation,
  constant,
  mirror,
  transposition,
  backends,
};

function brokeDown(error: unknown): Verdict {
  if (!(error instanceof NumericalFailure || error instanceof SolverError)) throw error;
  const remedy =
    "If the state that it tried is not one of your equations', give a typical `state`.";
  return { status: 'failed', message: `the run broke down: ${error.message}. ${remedy}` };
}

/** `set` changes a case file, as on the command line. */
export async function runChecks(
  solver: string,
  options: CheckOptions,
  set?: readonly string[],
): Promise<SolverReport> {
  const { skip = [], state } = options;
  if (typeof solver !== 'string')
    throw new InputError("must be the path of a solver's file, or the name of a built-in one", {
      key: 'solver',
    });
  for (const name of skip.filter((name) => !CHECK_NAMES.includes(name)))
    throw new InputError(
      `"${name}" is not a check`,
      { key: 'skip' },
      suggestion(name, CHECK_NAMES),
    );
  try {
    const subject = await subjectOf(solver, options.case, set);
    const samples = await samplesFor(subject, state);
    const checks: CheckResult[] = [];
    for (const name of CHECK_NAMES) {
      const verdict = skip.includes(name)
        ? skipped('as asked')
        : await CHECKS[name](subject, samples).catch(brokeDown);
      checks.push({ name, ...verdict });
    }
    const passed = checks.every(({ status }) => status !== 'failed');
    return { passed, checks, warnings: subject.compiled.warnings };
  } catch (error) {
    // Outside the checks, only the solver's own initial data have run.
    throw error instanceof NumericalFailure ? new InputError(error.message) : asInputError(error);
  }
}
