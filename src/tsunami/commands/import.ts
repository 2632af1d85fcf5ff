import { dirname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { say } from '../../terminal/common.js';
import { writeText } from '../../terminal/write-file.js';

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description("turn a folder of GeoClaw's *.data files into a case")
    .argument('<dir>', 'the folder that holds claw.data')
    .option('--out <file>', 'the case file to write (default: case.yaml, if there is none yet)')
    .action(async (folder: string, { out }: { out?: string }) => {
      const [{ importGeoclaw }, { caseText, remarksOn }] = await Promise.all([
        import('../geoclaw/import.js'),
        import('../geoclaw/case-text.js'),
      ]);
      const file = out ?? 'case.yaml';
      const imported = await importGeoclaw(folder, dirname(file));
      if (!writeText(file, caseText(imported, file), out ? 'replace' : 'keep')) {
        throw new InputError('already exists', { file }, 'Name the file to write with --out.');
      }
      remarksOn(imported).forEach(say);
      say(`Wrote ${file}. Next: forestwave check ${file}`);
    });
}
