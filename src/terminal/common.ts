/** What the commands share. */
import { InvalidArgumentError, Option } from 'commander';
import { BACKENDS } from '../../workers/compiler/compiled.js';
import type { Case } from '../case/schema.js';
import { tohokuCase } from '../case/tohoku.js';

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above zero.');
}

export const setOption = (): Option =>
  new Option('--set <key.path=VALUE>', 'change the case; repeatable, with YAML values').argParser(
    (setting, earlier: string[] = []) => [...earlier, setting],
  );

export const backendOption = (): Option =>
  new Option('--backend <name>', 'how kernels run').choices(['auto', ...BACKENDS]).default('auto');

export const caseOrBuiltIn = (file?: string): Case | string => file ?? tohokuCase();

/** Users' text must not steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '�');

export const say = (text: string): void => void process.stdout.write(`${printable(text)}\n`);
export const warn = (text: string): void =>
  void process.stderr.write(`warning: ${printable(text)}\n`);
