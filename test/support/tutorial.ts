import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './needs.js';

const TEXT = readFileSync(join(root, 'docs/tutorial.md'), 'utf8');

export const blocksOf = (language) =>
  [...TEXT.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

/** Each names itself in its first line. */
export const TUTORIAL_FILES = Object.fromEntries(
  ['ts', 'js', 'yaml'].flatMap(blocksOf).map((code) => [code.match(/^\S+ (\S+)\n/)[1], code]),
);
