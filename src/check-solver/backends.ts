/** All back ends must give the same bits, and the compiled step must mean what its source means. */
import { compileKernels } from '../../workers/compiler/compile.js';
import type { Backend, CompiledKernels } from '../../workers/compiler/compiled.js';
import { NativeUnavailable } from '../../workers/compiler/native.js';
import { runTrial, type Subject } from './trial.js';
import {
  agreementLimit,
  BASE_LEVEL,
  discrepancy,
  failed,
  passed,
  showError,
  STEPS,
  type Check,
} from './verdict.js';

export function compileFor(
  { plan, layout }: Pick<Subject, 'plan' | 'layout'>,
  backend: Backend,
): Promise<CompiledKernels> {
  const { solverUrl, moduleUrl, parameters } = plan;
  return compileKernels({ solverUrl, moduleUrl, parameters, layout }, backend);
}

function withStepsAsWritten(compiled: CompiledKernels): CompiledKernels {
  const others = Object.entries(compiled.js).filter(([name]) => !name.startsWith('step'));
  return { ...compiled, js: Object.fromEntries(others) };
}

export const backends: Check = async (subject, samples) => {
  const trial = {
    domain: subject.plan.domain,
    level: BASE_LEVEL,
    refinement: 'moving',
    steps: STEPS / 2,
    state: samples.disturbed,
  } as const;
  const wasm = await compileFor(subject, 'wasm');
  const native = await compileFor(subject, 'native').catch((error) => {
    if (!(error instanceof NativeUnavailable)) throw error;
  });
  const reference = await runTrial(subject, trial);
  for (const [name, compiled] of Object.entries({ wasm, native })) {
    if (!compiled) continue;
    const { cells, checksum } = await runTrial({ ...subject, compiled }, trial);
    if (checksum === reference.checksum) continue;
    const { field, error } = discrepancy(
      subject,
      samples,
      cells,
      (_, k) => reference.cells[k].state,
    );
    return failed(
      error,
      `${name} and js differ in "${field}", by ${showError(error)} of its size. A solver must be a pure function of its cells: no random numbers, no clock, and no variable that outlives a call.`,
    );
  }
  // As written it is slow, so this mesh is small.
  const small = { ...trial, level: 1, refinement: undefined };
  const compiled = await runTrial(subject, small);
  const written = await runTrial(
    { ...subject, compiled: withStepsAsWritten(subject.compiled) },
    small,
  );
  const { field, error } = discrepancy(
    subject,
    samples,
    compiled.cells,
    (_, k) => written.cells[k].state,
  );
  if (!(error <= agreementLimit(subject)))
    return failed(
      error,
      `the compiled step and its source differ in "${field}", by ${showError(error)} of its size. A kernel's Math.min and Math.max may drop a NaN, and a module's constants must not change after they are declared.`,
    );
  return passed(
    error,
    `js${native ? ', wasm and native' : ' and wasm'} give the same bits, and agree with the source`,
  );
};
