/** The folders that the first release wrote. Their README says what each holds. */
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratchFolder } from '../support/needs.js';

export const STORED = join(root, 'test/fixtures/format-1');

/** The names of the fixtures that hold all of these parts. */
export const storedWith = (...parts) =>
  readdirSync(STORED).filter((name) => parts.every((part) => existsSync(join(STORED, name, part))));

/** A copy for the running test to change. */
export function copyOf(name) {
  const folder = scratchFolder();
  cpSync(join(STORED, name), folder, { recursive: true });
  return folder;
}

export const summaryIn = (folder) => JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8'));
