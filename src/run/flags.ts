/** What every command that runs a case shares: its flags, its display and its signals. */
import type { Command } from 'commander';
import { findLaunch } from '../../workers/mpi/launcher.js';
import { backendOption, setOption, warn, wholeNumber } from '../terminal/common.js';
import { TaskDisplay } from '../terminal/task-display.js';
import { ProgressDisplay } from './progress.js';
import type { RunOptions } from './run.js';

const REPEAT_MILLISECONDS = 2000;

export type RunFlags = RunOptions & { out: string; quiet?: boolean };

export function addRunFlags(command: Command): Command {
  return command
    .argument('[case]', 'a YAML or JSON case file')
    .option('--out <dir>', 'the output folder', 'out')
    .option('--threads <n>', 'how many threads (default: all cores)', wholeNumber)
    .addOption(backendOption())
    .addOption(setOption())
    .option('--resume', 'go on from the newest checkpoint in the output folder, if there is one')
    .option('--quiet', 'print only warnings and errors');
}

/** The first signal asks for a checkpoint and a stop. One that comes seconds later ends it at once. */
function stopOnSignals(): AbortSignal {
  const stopper = new AbortController();
  let firstAt = Infinity;
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.on(name, () => {
      // npm and launchers pass on a signal that this process has had already.
      if (performance.now() > firstAt + REPEAT_MILLISECONDS)
        process.removeAllListeners(name).kill(process.pid, name);
      firstAt = Math.min(firstAt, performance.now());
      stopper.abort(name);
    });
  }
  return stopper.signal;
}

/** Whether this process prints results. */
export const speaks = ({ quiet }: RunFlags): boolean => !quiet && !findLaunch()?.rank;

/** Does some work with the options that the flags stand for, and shows its progress. */
export function withRunFlags<T>(
  flags: RunFlags,
  work: (options: RunOptions) => Promise<T>,
): Promise<T> {
  const { quiet, ...rest } = flags;
  const display = new ProgressDisplay(process.stderr);
  const tasks = new TaskDisplay(process.stderr);
  return work({
    ...rest,
    signal: stopOnSignals(),
    onPreparing: speaks(flags) ? (task) => tasks.show(task) : undefined,
    onProgress: quiet ? undefined : (progress) => display.show(progress),
    onWarning(warning) {
      display.clear();
      warn(warning);
    },
  }).finally(() => {
    tasks.clear();
    display.clear();
  });
}
