import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import * as api from '#src/index';
import { root } from './support/needs.js';

function sourcesOf(room) {
  if (!existsSync(join(root, room))) return [];
  const names = readdirSync(join(root, room), { recursive: true }).filter((name) =>
    name.endsWith('.ts'),
  );
  return names.map((name) => ({
    file: join(room, name),
    text: readFileSync(join(root, room, name), 'utf8'),
  }));
}

/** Each import of a room that leaves it: a path from the root, or a package's name. */
function importsOf(room) {
  return sourcesOf(room).flatMap(({ file, text }) =>
    [...text.matchAll(/^(?:import|export|\}).*?from '([^']+)'|import\('([^']+)'\)/gm)]
      .map((match) => match[1] ?? match[2])
      .map((name) =>
        name.startsWith('.')
          ? relative(root, join(root, dirname(file), name)).replaceAll(sep, '/')
          : name,
      )
      .filter((target) => !target.startsWith(`${room}/`)),
  );
}

test('imports go one way', () => {
  expect(importsOf('amr')).toEqual([]);
  expect(new Set(importsOf('solvers'))).toEqual(new Set(['amr/index.js']));
  expect(
    importsOf('workers').filter((target) => /^(src|solvers|bench|validation|test)\//.test(target)),
  ).toEqual([]);
  expect(
    importsOf('src').filter((target) => /^(bench|validation|test|examples)\//.test(target)),
  ).toEqual([]);
  expect(
    importsOf('examples').filter(
      (target) => !/^forestwave($|\/solver)/.test(target) && !target.startsWith('node:'),
    ),
  ).toEqual([]);
});

test('the mesh knows nothing of water, and solvers nothing of trees or threads', () => {
  const mentions = (room, words) =>
    sourcesOf(room)
      .filter(({ text }) => words.test(text))
      .map(({ file }) => file);
  expect(mentions('amr', /\b(water|tsunami|seabed|sea level)\b/i)).toEqual([]);
  expect(mentions('solvers', /\b(quadtree|forest|thread|slot)s?\b/i)).toEqual([]);
});

test('the public exports are these, and each is a promise', () => {
  expect(Object.keys(api).sort()).toEqual(['InputError', 'RunError', 'run']);
});
