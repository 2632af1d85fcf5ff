import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/needs.js';

const SOLVERS = join(root, 'solvers');
/** The folders that built-ins of one family share. */
const FAMILIES = {
  dispersive: ['sgn', 'madsen-sorensen', 'lannes-marche', 'hyperbolic-sgn'],
  gas: ['euler', 'two-gases'],
  'mucilage-layers': ['mucilage', 'mucilage-3d'],
};

const folderOf = (file) => file.split('/')[0];
const isInToolkit = (file) => !file.includes('/') || folderOf(file) === 'schemes';

/** Pairs of a file and what it imports, as paths from solvers/. */
const IMPORTS = readdirSync(SOLVERS, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => name.replaceAll(sep, '/'))
  .flatMap((file) =>
    [...readFileSync(join(SOLVERS, file), 'utf8').matchAll(/\bfrom '([^']+)\.js'/g)].map(
      ([, name]) => [file, posix.join(posix.dirname(file), `${name}.ts`)],
    ),
  );

test('only the toolkit imports the engine', () => {
  const leaving = IMPORTS.filter(([, target]) => target.startsWith('..'));
  expect(new Set(leaving.map(String))).toEqual(new Set(['toolkit.ts,../amr/api/index.ts']));
});

test('built-ins use only the public interface, and their own family', () => {
  const isPublic = (target) =>
    target === 'toolkit.ts' || (target.endsWith('/index.ts') && existsSync(join(SOLVERS, target)));
  const isAllowed = ([file, target]) =>
    isPublic(target) ||
    folderOf(target) === folderOf(file) ||
    FAMILIES[folderOf(target)]?.includes(folderOf(file));
  const ofBuiltIns = IMPORTS.filter(([file]) => !isInToolkit(file));
  expect(ofBuiltIns.length).toBeGreaterThan(100);
  expect(ofBuiltIns.filter((pair) => !isAllowed(pair))).toEqual([]);
});
