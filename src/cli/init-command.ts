import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { say } from '../terminal/common.js';
import { writeText } from '../terminal/write-file.js';

async function starterFiles(withSolver?: boolean): Promise<Record<string, string>> {
  if (!withSolver) return { 'case.yaml': (await import('../case/starter.js')).STARTER_CASE };
  const { STARTER_SOLVER, STARTER_SOLVER_CASE } = await import('../case/solver-starter.js');
  return { 'case.yaml': STARTER_SOLVER_CASE, 'solver.ts': STARTER_SOLVER };
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a commented starter case')
    .argument('<dir>', 'the folder for case.yaml; it is made if need be')
    .option('--solver', 'also write solver.ts, a solver of your own for the case to use')
    .action(async (folder: string, { solver }: { solver?: boolean }) => {
      const { caseJsonSchema, SCHEMA_FILE } = await import('../case/json-schema.js');
      const texts = await starterFiles(solver);
      const files = Object.keys(texts).map((name) => join(folder, name));
      // Neither is written if either is there.
      const taken =
        files.find(existsSync) ??
        files.find((file, k) => !writeText(file, Object.values(texts)[k], 'keep'));
      if (taken)
        throw new InputError(
          'already exists',
          { file: taken },
          'Choose another folder, or remove it.',
        );
      writeText(join(folder, SCHEMA_FILE), caseJsonSchema(), 'keep');
      const typed = /\s/.test(files[0]) ? `"${files[0]}"` : files[0];
      say(`Wrote ${files.join(' and ')}. Next: forestwave run ${typed}`);
    });
}
