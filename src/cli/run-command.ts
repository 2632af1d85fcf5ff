import type { Command } from 'commander';
import type { Summary } from '../output/summary.js';
import { addRunFlags, speaks, withRunFlags, type RunFlags } from '../run/flags.js';
import { showDuration } from '../run/progress.js';
import { caseOrBuiltIn, say } from '../terminal/common.js';

const LISTED_GAUGES = 12;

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

export function addRunCommand(program: Command): void {
  addRunFlags(program.command('run'))
    .description('run a case; with none, the built-in Tohoku 2011')
    .action(async (file: string | undefined, flags: RunFlags) => {
      const { run } = await import('../run/run.js');
      const summary = await withRunFlags(flags, (options) => run(caseOrBuiltIn(file), options));
      if (speaks(flags)) describe(summary, flags.out).forEach(say);
    });
}
