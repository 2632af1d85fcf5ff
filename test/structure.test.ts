import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import ts from 'typescript';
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

/** Each import of the files in a room, types too: a path from the root, or a package's name. */
function importsIn(room) {
  return sourcesOf(room).flatMap(({ file, text }) =>
    ts.preProcessFile(text).importedFiles.map(({ fileName: name }) => ({
      from: file.replaceAll(sep, '/'),
      to: name.startsWith('.') ? posix.join(dirname(file).replaceAll(sep, '/'), name) : name,
    })),
  );
}

/** Those that leave it. */
const importsOf = (room) =>
  importsIn(room)
    .map(({ to }) => to)
    .filter((target) => !target.startsWith(`${room}/`));

/** The parts of src/. Each may import only those before it. */
const LAYERS = [
  'errors',
  'steps',
  'show',
  'plot',
  'grids',
  'formats',
  'case',
  'terminal',
  'model',
  'tsunami',
  'plan',
  'checkpoint',
  'callbacks',
  'output',
  'report',
  'run',
  'check-solver',
  'scale',
  'converge',
  'cli',
  'index',
];
const layerOf = (path) => LAYERS.indexOf(path.split(/[/.]/)[1]);

function typesExportedBy(file) {
  const text = readFileSync(join(root, file), 'utf8');
  const names = [...text.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, allTypes, list]) =>
    allTypes ? list.match(/\w+/g) : (list.match(/(?<=type )\w+/g) ?? []),
  );
  return names.sort().join(' ');
}

test('imports go one way', () => {
  expect(importsOf('amr')).toEqual([]);
  expect(new Set(importsOf('solvers'))).toEqual(new Set(['amr/api/index.js']));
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

test('the folders of src/ import one way', () => {
  const inside = importsIn('src').filter(({ to }) => to.startsWith('src/'));
  expect(inside.length).toBeGreaterThan(500);
  expect(inside.filter(({ from }) => layerOf(from) < 0)).toEqual([]);
  expect(inside.filter(({ from, to }) => layerOf(to) > layerOf(from))).toEqual([]);
});

test('one table imports the tsunami, and only the tsunami imports a solver of water', () => {
  const importersOf = (target) =>
    importsIn('src')
      .filter(({ from, to }) => target.test(to) && !from.startsWith('src/tsunami/'))
      .map(({ from }) => from);
  expect(importersOf(/^src\/tsunami\//)).toEqual(['src/run/models.ts']);
  expect(importersOf(/^solvers\/(?!toolkit)/)).toEqual([]);
});

test('src/ and workers/ reach the engine through its index', () => {
  const targets = [...importsOf('src'), ...importsOf('workers')];
  expect(new Set(targets.filter((to) => to.startsWith('amr/')))).toEqual(new Set(['amr/index.js']));
});

test('the public exports are these, and each is a promise', () => {
  expect(Object.keys(api).sort()).toEqual([
    'InputError',
    'RunError',
    'checkSolver',
    'converge',
    'run',
  ]);
  expect(typesExportedBy('src/index.ts')).toBe(
    'Case CheckName CheckOptions CheckResult Convergence Estimate Progress RunOptions SolverReport Summary',
  );
  expect(Object.keys(toolkit).sort().join(' ')).toBe(
    'AXES LIMITERS TAG across along clamp cross divergence dot faceNeighbours faceOf flushed fromFlux ' +
      'fromRiemann halfLimited interpolate limited meanOfFour minus norm outflowThrough perSize plus ' +
      'stepPerSize sumOfFour tagByJump tagFor times waveletDetail',
  );
  expect(typesExportedBy('solvers/toolkit.ts')).toBe(
    'Axis Cell Child Description Elliptic Face Fields FluxEquations Four Ghost Limiter Parent Place ' +
      'Point RiemannEquations RiemannSolution Sample Side Solver Source SourceCell Stage StepResult Uniform Vector',
  );
});

test('the manual of solvers names every export of the toolkit, every part, and every built-in', () => {
  const read = (file) => readFileSync(join(root, file), 'utf8');
  const named = new Set(
    read('docs/solvers.md')
      .match(/`[^`\n]+`/g)
      .flatMap((code) => code.split(/[^\w-]+/)),
  );
  const parts = ['amr/api/solver.ts', 'amr/api/cell.ts'].flatMap((file) =>
    [...read(file).matchAll(/^ {2}(?:readonly )?(\w+)\??[(:]/gm)].map(([, name]) => name),
  );
  const names = [...Object.keys(toolkit), ...parts, ...builtInNames()];
  expect(names.filter((name) => !named.has(name))).toEqual([]);
});
