import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { say } from './common.js';
import { writeText } from './write-file.js';

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a commented starter case')
    .argument('<dir>', 'the folder for case.yaml; it is made if need be')
    .action(async (folder: string) => {
      const [{ STARTER_CASE }, { caseJsonSchema, SCHEMA_FILE }] = await Promise.all([
        import('../case/starter.js'),
        import('../case/json-schema.js'),
      ]);
      const file = join(folder, 'case.yaml');
      if (!writeText(file, STARTER_CASE, 'keep')) {
        throw new InputError('already exists', { file }, 'Choose another folder, or remove it.');
      }
      writeText(join(folder, SCHEMA_FILE), caseJsonSchema(), 'keep');
      say(`Wrote ${file}. Next: forestwave run ${file}`);
    });
}
