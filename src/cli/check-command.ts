import type { Command } from 'commander';
import { caseOrBuiltIn, say, setOption, warn } from './common.js';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('read every input of a case and say how it is understood; run nothing')
    .argument('[case]', 'a YAML or JSON case file; with none, the built-in case')
    .addOption(setOption())
    .action(async (file: string | undefined, { set }: { set?: string[] }) => {
      const [{ prepare }, { describePlan }] = await Promise.all([
        import('../prepare.js'),
        import('../plan/describe.js'),
      ]);
      const prepared = await prepare(caseOrBuiltIn(file), { set });
      const { warnings } = prepared.plan;
      describePlan(prepared).forEach(say);
      warnings.forEach(warn);
      const count = `${warnings.length} warning${warnings.length > 1 ? 's' : ''}`;
      say(`The case can run${warnings.length > 0 ? `, with ${count}` : ''}.`);
    });
}
