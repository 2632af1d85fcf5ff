/** Puts what went wrong in a run into words, with a remedy. */
import { ThreadFailure } from '../workers/team.js';
import { InputError, RunError } from './errors.js';
import { brief } from './plan/places.js';

const OUT_OF_MEMORY = /out of memory|allocation failed|could not allocate|ENOMEM/i;
const SMALLER_MESH =
  'Lower the levels, raise refine.waveHeight, shrink the regions, or use more MPI ranks.';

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
  if (kind === 'Breakdown') return error.message;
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
  const mayResume = savedAt !== undefined && (error as ThreadFailure).kind !== 'Breakdown';
  const lines = [explain(error, out, when), ...(mayResume ? [resumeHint(savedAt)] : [])];
  return new RunError(lines.join('\n'), { cause: error });
}
