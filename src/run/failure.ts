/** Puts what went wrong in a run into words, with a remedy. */
import { fileURLToPath } from 'node:url';
import { SolverError } from '../../workers/loader/solver-error.js';
import { ThreadFailure } from '../../workers/threads/pool.js';
import { InputError, RunError } from '../errors.js';
import { brief } from '../show.js';

const OUT_OF_MEMORY = /out of memory|allocation failed|could not allocate|ENOMEM/i;
const SMALLER_MESH =
  'Lower the levels, raise refine.waveHeight or refine.error, shrink the regions, or use more MPI ranks.';

export interface Circumstances {
  out: string;
  /** Simulated seconds: how far it came, and its newest checkpoint. */
  reached: number;
  savedAt?: number;
  /** Only in a job of several. */
  rank?: number;
}

function explain(error: Error, out: string, when: string): string {
  const kind = error instanceof ThreadFailure ? error.kind : undefined;
  // The time and the place belong with the cause, and not after its remedy.
  if (kind === 'NumericalFailure') return error.message.replace(/(\n.*)( at t = .*)$/s, '$2$1');
  if (kind === 'SolverError') return error.message.replace(/$/m, ` ${when}`);
  if (kind === 'MeshTooLarge') return `${when}, ${error.message}\n${SMALLER_MESH}`;
  if (OUT_OF_MEMORY.test(error.message)) {
    const remedy = 'Give it more, lift any limit on address space (ulimit -v), or shrink the case.';
    return `memory ran out ${when}: ${error.message}\n${remedy}`;
  }
  if ('syscall' in error) {
    const remedy = 'Make room on its disk, and check its quota and permissions.';
    return `${out}: the output could not be written ${when}: ${error.message}\n${remedy}`;
  }
  return `${kind ? 'a worker failed' : 'the run stopped'} ${when}: ${error.message}`;
}

export const resumeHint = (savedAt: number): string =>
  `Its state at t = ${brief(savedAt)} s is saved: add --resume to go on.`;

export function asRunError(
  error: unknown,
  { out, reached, savedAt, rank }: Circumstances,
): unknown {
  if (error instanceof InputError || error instanceof RunError || !(error instanceof Error))
    return error;
  const when = `${rank === undefined ? '' : `on rank ${rank} `}after t = ${brief(reached)} s`;
  // A breakdown would only come again.
  const wouldRecur = ['NumericalFailure', 'SolverError'].includes((error as ThreadFailure).kind);
  const mayResume = savedAt !== undefined && !wouldRecur;
  const lines = [explain(error, out, when), ...(mayResume ? [resumeHint(savedAt)] : [])];
  return new RunError(lines.join('\n'), { cause: error });
}

/** A mistake in a solver that is found before the run is bad input. */
export function asInputError(error: unknown): unknown {
  if (!(error instanceof SolverError)) return error;
  const { problem, where, remedy, cause } = error;
  const origin = where
    ? { file: fileURLToPath(where.url), line: where.line }
    : { key: 'physics.equations' };
  return Object.assign(new InputError(problem, origin, remedy), cause !== undefined && { cause });
}
