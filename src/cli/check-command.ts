import { fileURLToPath } from 'node:url';
import { Option, type Command } from 'commander';
import { CHECK_NAMES, type CheckName } from '../check-solver/types.js';
import type { Prepared } from '../plan/plan.js';
import { caseOrBuiltIn, say, setOption, warn } from '../terminal/common.js';
import { TaskDisplay } from '../terminal/task-display.js';

interface Flags {
  set?: string[];
  solver?: boolean;
  skip?: CheckName[];
}

/** A user's kernels are compiled too, which finds their mistakes. */
async function solverWarnings({ plan, layout }: Prepared): Promise<string[]> {
  const { solverUrl, moduleUrl, parameters } = plan;
  if (!moduleUrl) return [];
  const { compileKernels } = await import('../../workers/compiler/compile.js');
  try {
    return (await compileKernels({ solverUrl, moduleUrl, parameters, layout }, 'js')).warnings;
  } catch (error) {
    throw (await import('../run/failure.js')).asInputError(error);
  }
}

async function testSolver(
  { plan }: Prepared,
  file: string | undefined,
  { set, skip }: Flags,
): Promise<boolean> {
  const { runChecks } = await import('../check-solver/checks.js');
  const { solverIdentity, solverUrl } = plan;
  const solver = typeof solverIdentity === 'string' ? solverIdentity : fileURLToPath(solverUrl);
  const { passed, checks } = await runChecks(solver, { case: file, skip }, set);
  say('Checks of the solver');
  for (const { name, status, message } of checks) say(`  ${name} ${status}: ${message}`);
  return passed;
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('read every input of a case and say how it is understood; run nothing')
    .argument('[case]', 'a YAML or JSON case file; with none, the built-in case')
    .addOption(setOption())
    .option('--solver', 'also test its solver, in short runs that write nothing')
    .addOption(
      new Option('--skip <checks...>', 'tests that do not apply')
        .choices(CHECK_NAMES)
        .implies({ solver: true }),
    )
    .action(async (file: string | undefined, flags: Flags) => {
      const [{ prepare }, { describePlan }] = await Promise.all([
        import('../run/prepare.js'),
        import('../plan/describe.js'),
      ]);
      const tasks = new TaskDisplay(process.stderr);
      const onPreparing = tasks.show.bind(tasks);
      const prepared = await prepare(caseOrBuiltIn(file), { set: flags.set, onPreparing });
      const warnings = [...prepared.plan.warnings, ...(await solverWarnings(prepared))];
      (await describePlan(prepared)).forEach(say);
      warnings.forEach(warn);
      if (flags.solver && !(await testSolver(prepared, file, flags)))
        throw new Error('the solver failed a check');
      const count = `${warnings.length} warning${warnings.length > 1 ? 's' : ''}`;
      say(`The case can run${warnings.length > 0 ? `, with ${count}` : ''}.`);
    });
}
