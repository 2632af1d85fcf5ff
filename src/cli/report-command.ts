import type { Command } from 'commander';
import { say } from '../terminal/common.js';

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description("rebuild report.html from a run's output folder")
    .argument('<dir>', 'the output folder')
    .action(async (folder: string) => {
      const { rebuildReport } = await import('../report/rebuild.js');
      say(`Wrote ${rebuildReport(folder)}`);
    });
}
