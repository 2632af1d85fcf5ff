import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../errors.js';

/** Writes a text file and its folder. Returns false if the file exists and must be kept. */
export function writeText(file: string, text: string, existing: 'keep' | 'replace'): boolean {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: existing === 'keep' ? 'wx' : 'w' });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open') return false;
    const remedy = 'Check that its folder is a folder, and may be written to.';
    throw new InputError(`cannot be written (${code})`, { file }, remedy);
  }
}
