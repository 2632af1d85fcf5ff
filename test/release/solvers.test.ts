/**
 * What `forestwave/solvers/NAME` gives to users. Whatever `solvers.json` lists is a promise: a new
 * export must be added to it, and nothing is taken out.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { root } from '../support/needs.js';

const PINNED = JSON.parse(readFileSync(new URL('solvers.json', import.meta.url), 'utf8'));
const NAMES = Object.keys(PINNED);

const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const typesFile = (name) => join(root, exports['./solvers/*'].types.replace('*', name));
const load = (name) =>
  import(pathToFileURL(createRequire(import.meta.url).resolve(`forestwave/solvers/${name}`)).href);
const words = (list = []) => [...list].join(' ');

let program;
beforeAll(() => {
  program = ts.createProgram(NAMES.map(typesFile), {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
});

function declaredBy(name) {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(typesFile(name)));
  return checker.getExportsOfModule(module).map((symbol) => symbol.name);
}

/** The paths of an object's values, such as `layers.width`. */
const pathsOf = (value, prefix = '') =>
  Object.entries(value ?? {}).flatMap(([key, part]) =>
    part?.constructor === Object ? pathsOf(part, `${prefix}${key}.`) : [prefix + key],
  );

test('these are all the solvers that can be imported', () => {
  const folder = join(root, 'solvers');
  const found = readdirSync(folder).filter((name) => existsSync(join(folder, name, 'index.ts')));
  expect(found.sort()).toEqual(NAMES.toSorted());
});

test.for(NAMES)('%s exports these values and types, and no others', async (name) => {
  const values = Object.keys(await load(name)).sort();
  const declared = declaredBy(name).sort();
  expect({
    values: words(values),
    types: words(declared.filter((exported) => !values.includes(exported))),
  }).toEqual({ values: PINNED[name].values, types: PINNED[name].types });
  expect(declared).toEqual(expect.arrayContaining(values));
});

test.for(NAMES)('%s keeps its shape for those who spread it', async (name) => {
  const solver = { ...(await load(name)).default };
  const { functions, otherKeys, parameters, lists } = PINNED[name];
  const lost = (pinned, present) =>
    pinned.split(' ').filter((key) => key && !present.includes(key));
  const keys = Object.keys(solver).filter((key) => solver[key] !== undefined);
  expect({
    functions: lost(
      functions,
      keys.filter((key) => typeof solver[key] === 'function'),
    ),
    otherKeys: lost(otherKeys, keys),
    parameters: lost(parameters, pathsOf(solver.parameters)),
  }).toEqual({ functions: [], otherKeys: [], parameters: [] });
  // Their order matters too: `outflow`, `tallies` and `measure` give lists that follow them.
  for (const [key, names] of Object.entries(lists)) expect(words(solver[key]), key).toBe(names);
});
