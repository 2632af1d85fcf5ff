import type { Command } from 'commander';
import { alignColumns } from '../plot/table.js';
import { addRunFlags, speaks, withRunFlags, type RunFlags } from '../run/flags.js';
import { caseOrBuiltIn, say } from '../terminal/common.js';
import { converge } from './index.js';
import { listOf, type Convergence } from './result.js';
import { conclusionOf, headingsOf, rowOf } from './table.js';

const LISTED = 40;

function describe(result: Convergence, out: string): string[] {
  const list = listOf(result);
  // A list that is cut keeps those that have not converged.
  if (list.length > LISTED) list.sort(([, a], [, b]) => Number(a.converged) - Number(b.converged));
  return [
    ...alignColumns([headingsOf(result), ...list.slice(0, LISTED).map(rowOf)], 2),
    ...(list.length > LISTED ? [`and ${list.length - LISTED} more`] : []),
    conclusionOf(result, list.length),
    `Results are in ${out}: open convergence.html`,
  ];
}

export function addConvergeCommand(program: Command): void {
  addRunFlags(program.command('converge'))
    .description('run a case at three resolutions, and estimate its error')
    .action(async (file: string | undefined, flags: RunFlags) => {
      const result = await withRunFlags(flags, (options) => converge(caseOrBuiltIn(file), options));
      if (speaks(flags)) describe(result, flags.out).forEach(say);
    });
}
