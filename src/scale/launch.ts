/** Runs a case as an MPI job of its own. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Case } from '../case/schema.js';
import { InputError, RunError } from '../errors.js';
import type { Summary } from '../output/summary.js';

const CLI = fileURLToPath(new URL('../cli/main.js', import.meta.url));

export interface LaunchOptions {
  /** A program and its flags, to which `-n RANKS` is added. */
  launcher: string;
  ranks: number;
  threads: number;
  backend: string;
  set: readonly string[];
  /** A folder that all ranks can see. */
  out: string;
}

export function runLaunched(given: Case | string, options: LaunchOptions): Summary {
  const { launcher, ranks, threads, backend, set, out } = options;
  const file = typeof given === 'string' ? given : join(out, 'case.json');
  if (typeof given !== 'string') writeFileSync(file, JSON.stringify(given));
  const words = launcher.match(/"[^"]*"|\S+/g) ?? [launcher];
  const [program, ...flags] = words.map((word) => word.replace(/^"(.*)"$/, '$1'));
  const { error, status, stderr } = spawnSync(
    program,
    [
      ...[...flags, '-n', `${ranks}`, process.execPath, CLI, 'run', file, '--out', out, '--quiet'],
      ...['--threads', `${threads}`, '--backend', backend],
      ...set.flatMap((setting) => ['--set', setting]),
    ],
    { encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'] },
  );
  const origin = { key: '--launcher' };
  if (error) {
    const remedy = 'Install MPICH or Open MPI, or name another launcher.';
    throw new InputError(`${program} could not be started: ${error.message}`, origin, remedy);
  }
  if (status !== 0) throw new RunError(`${launcher} -n ${ranks} failed:\n${stderr.trimEnd()}`);
  const summary: Summary = JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));
  if (summary.ranks === ranks) return summary;
  const problem = `${ranks} ranks were asked for, but the run had ${summary.ranks}`;
  throw new InputError(problem, origin, 'Use mpirun or srun, and unset FORESTWAVE_MPI.');
}
