import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Skips the running test with a visible notice, or fails it when CI=true. */
function lacking(context, what) {
  if (process.env.CI === 'true') throw new Error(`${what} is required when CI=true`);
  console.warn(`SKIPPED "${context.task.name}": needs ${what}`);
  context.skip(`needs ${what}`);
}

/** The path of a file in the reference folder beside the checkout. */
export function needShared(context, path) {
  const file = join(root, '..', 'shared', path);
  if (!existsSync(file)) lacking(context, `../shared/${path}`);
  return file;
}

export function needProgram(context, name) {
  if (spawnSync(name, ['--version']).error) lacking(context, `the program ${name}`);
}

/** An empty folder that is removed after the running test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'forestwave-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
