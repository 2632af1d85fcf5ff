import type { Command } from 'commander';
import type { Summary } from '../output/summary.js';
import type { RunOptions } from '../run.js';
import { backendOption, caseOrBuiltIn, say, setOption, warn, wholeNumber } from './common.js';
import { ProgressDisplay, showDuration } from './progress.js';

const LISTED_GAUGES = 12;

function describe(summary: Summary, out: string): string[] {
  const { name, endTime, wallSeconds, cellUpdates, threads, backend } = summary;
  const three = (value: number): number => Number(value.toPrecision(3));
  const gauges = Object.entries(summary.gauges).slice(0, LISTED_GAUGES);
  return [
    `${name}: ${showDuration(endTime)} simulated in ${showDuration(wallSeconds)} ` +
      `(${three(cellUpdates / 1e6)} million cell updates, ${backend}, ${threads} thread${threads > 1 ? 's' : ''})`,
    ...gauges.map(([gauge, { maxEta, timeOfMax }]) =>
      maxEta === null
        ? `  gauge ${gauge}: never wet`
        : `  gauge ${gauge}: highest ${three(maxEta)} at ${showDuration(timeOfMax ?? 0)}`,
    ),
    ...Object.entries(summary.maxima).map(([grid, { floodedArea, maxRunup }]) => {
      const area =
        floodedArea < 1e4 ? `${three(floodedArea)} m²` : `${three(floodedArea / 1e6)} km²`;
      return `  grid ${grid}: ${maxRunup === null ? 'no land flooded' : `${area} flooded, run-up ${three(maxRunup)} m`}`;
    }),
    `Results are in ${out}`,
  ];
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
    .option('--quiet', 'print only warnings and errors')
    .action(
      async (file: string | undefined, flags: RunOptions & { out: string; quiet?: boolean }) => {
        const { run } = await import('../run.js');
        const display = new ProgressDisplay(process.stderr);
        const onProgress: RunOptions['onProgress'] = flags.quiet
          ? undefined
          : (progress) => display.show(progress);
        const summary = await run(caseOrBuiltIn(file), {
          ...flags,
          onProgress,
          onWarning: warn,
        }).finally(() => display.clear());
        if (!flags.quiet) describe(summary, flags.out).forEach(say);
      },
    );
}
