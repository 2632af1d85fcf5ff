import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import * as api from '#src/index';
import * as toolkit from '#solvers/toolkit';
import { builtInNames } from '#src/plan/solver-file';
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

function typesExportedBy(file) {
  const text = readFileSync(join(root, file), 'utf8');
  const names = [...text.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, allTypes, list]) =>
    allTypes ? list.match(/\w+/g) : (list.match(/(?<=type )\w+/g) ?? []),
  );
  return names.sort().join(' ');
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
  expect(Object.keys(api).sort()).toEqual(['InputError', 'RunError', 'checkSolver', 'run']);
  expect(typesExportedBy('src/index.ts')).toBe(
    'Case CheckName CheckOptions CheckResult Progress RunOptions SolverReport Summary',
  );
  expect(Object.keys(toolkit).sort().join(' ')).toBe(
    'LIMITERS TAG across along faceNeighbours faceOf fromFlux fromRiemann halfLimited interpolate ' +
      'limited meanOfFour outflowThrough tagByJump tagFor',
  );
  expect(typesExportedBy('solvers/toolkit.ts')).toBe(
    'Axis Cell Child Description Elliptic Face Fields FluxEquations Four Ghost Limiter Parent Place ' +
      'Point RiemannEquations RiemannSolution Sample Side Solver Source SourceCell Stage StepResult Uniform',
  );
});

test('the manual of solvers names every export of the toolkit, every part, and every built-in', () => {
  const read = (file) => readFileSync(join(root, file), 'utf8');
  const named = new Set(
    read('docs/solvers.md')
      .match(/`[^`\n]+`/g)
      .flatMap((code) => code.split(/[^\w-]+/)),
  );
  const parts = ['amr/solver.ts', 'amr/cell.ts'].flatMap((file) =>
    [...read(file).matchAll(/^ {2}(?:readonly )?(\w+)\??[(:]/gm)].map(([, name]) => name),
  );
  const names = [...Object.keys(toolkit), ...parts, ...builtInNames()];
  expect(names.filter((name) => !named.has(name))).toEqual([]);
});
