import type { Command } from 'commander';
import { findLaunch } from '../../workers/mpi/launcher.js';
import type { Summary } from '../output/summary.js';
import type { RunOptions } from '../run/run.js';
import {
  backendOption,
  caseOrBuiltIn,
  say,
  setOption,
  warn,
  wholeNumber,
} from '../terminal/common.js';
import { TaskDisplay } from '../terminal/task-display.js';
import { ProgressDisplay, showDuration } from './progress.js';

const LISTED_GAUGES = 12;
const REPEAT_MILLISECONDS = 2000;

function describe(summary: Summary, out: string): string[] {
  const { name, endTime, wallSeconds, cellUpdates, threads, ranks, backend } = summary;
  const three = (value: number): number => Number(value.toPrecision(3));
  const gauges = Object.entries(summary.gauges).slice(0, LISTED_GAUGES);
  return [
    `${name}: ${showDuration(endTime)} simulated in ${showDuration(wallSeconds)} ` +
      `(${three(cellUpdates / 1e6)} million cell updates, ${backend}, ${threads} thread${threads > 1 ? 's' : ''}${ranks > 1 ? ` on each of ${ranks} ranks` : ''})`,
    ...gauges.map(([gauge, { maxEta, timeOfMax, resolvedAt }]) =>
      maxEta === null
        ? `  gauge ${gauge}: ${resolvedAt === null ? 'never resolved by the mesh' : 'never wet'}`
        : `  gauge ${gauge}: highest ${three(maxEta)} at ${showDuration(timeOfMax ?? 0)}`,
    ),
    ...Object.entries(summary.maxima).map(([grid, { floodedArea, maxRunup, largest }]) => {
      const [name, most] = Object.entries(largest ?? {})[0] ?? [];
      if (largest)
        return `  grid ${grid}: largest ${name} ${typeof most === 'number' ? three(most) : 'unknown'}`;
      const area =
        floodedArea < 1e4 ? `${three(floodedArea)} m²` : `${three(floodedArea / 1e6)} km²`;
      return `  grid ${grid}: ${maxRunup === null ? 'no land flooded' : `${area} flooded, run-up ${three(maxRunup)} m`}`;
    }),
    `Results are in ${out}`,
  ];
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

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('run a case; with none, the built-in Tohoku 2011')
    .argument('[case]', 'a YAML or JSON case file')
    .option('--out <dir>', 'the output folder', 'out')
    .option('--threads <n>', 'how many threads (default: all cores)', wholeNumber)
    .addOption(backendOption())
    .addOption(setOption())
    .option('--resume', 'go on from the newest checkpoint in the output folder, if there is one')
    .option('--quiet', 'print only warnings and errors')
    .action(
      async (file: string | undefined, flags: RunOptions & { out: string; quiet?: boolean }) => {
        const { run } = await import('../run/run.js');
        const display = new ProgressDisplay(process.stderr);
        const { quiet, ...rest } = flags;
        const onProgress: RunOptions['onProgress'] = quiet
          ? undefined
          : (progress) => display.show(progress);
        const tasks = new TaskDisplay(process.stderr);
        const onPreparing = quiet || findLaunch()?.rank ? undefined : tasks.show.bind(tasks);
        const signal = stopOnSignals();
        const options = { ...rest, signal, onPreparing, onProgress, onWarning: warn };
        const summary = await run(caseOrBuiltIn(file), options).finally(() => {
          tasks.clear();
          display.clear();
        });
        if (!quiet && !findLaunch()?.rank) describe(summary, flags.out).forEach(say);
      },
    );
}
