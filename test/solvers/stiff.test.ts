import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stiffSource } from '#solvers/stiff/index';
import { shiftedSolver } from '#solvers/stiff/lu';
import { root, scratchFolder } from '../support/needs.js';
import { runIn } from '../support/long-runs.js';

const METHODS = ['ros2', 'rose2', 'bdf2v'];
const advance = (reaction, state, dt, stiff = {}) =>
  stiffSource(reaction).advance({ state, aux: {}, x: 0, y: 0, time: 0 }, { stiff }, dt);
const decay = { species: ['c'], rate: ({ state }) => ({ c: -state.c }) };

test('the elimination exchanges rows', () => {
  const jacobian = [
    [1, -2, 0],
    [-1, 1, -1],
    [-4, 0, -2],
  ];
  const solution = shiftedSolver(jacobian, 1)([4, 4, 13]);
  [1, 2, 3].forEach((value, k) => expect(solution[k]).toBeCloseTo(value, 14));
});

test.for(METHODS)('%s is of second order, with a rate that depends on time', (method) => {
  const reaction = { species: ['c'], rate: ({ state, time }) => ({ c: -2 * time * state.c ** 2 }) };
  const [coarse, fine] = [0.004, 0.002].map((step) => {
    const control = { method, shortestStep: step, longestStep: step };
    return Math.abs(advance(reaction, { c: 1 }, 2, control).c - 0.2);
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
});

test.for(METHODS)("%s follows Robertson's reactions in long steps, with no Jacobian", (method) => {
  const rate = ({ state: { a, b, c } }) => {
    const [slow, fast] = [0.04 * a - 1e4 * b * c, 3e7 * b * b];
    return { a: -slow, b: slow - fast, c: fast };
  };
  const start = { a: 1, b: 0, c: 0, steps: 0 };
  const end = advance({ species: ['a', 'b', 'c'], rate }, start, 40, { method, change: 1e-3 });
  expect(end.a).toBeCloseTo(0.7158271, 3);
  expect(end.b / 9.185535e-6).toBeCloseTo(1, 2);
  // a falls by a third, at 1e-4 a step or more. An explicit method would need 50,000 steps.
  expect(end.steps).toBeLessThan(3500);
});

test('a reaction that has no value ends, with no number', () => {
  expect(advance({ ...decay, rate: () => ({ c: NaN }) }, { c: 1 }, 1).c).toBeNaN();
});

test('a species may still change its sign', () => {
  const swing = { species: ['a', 'b'], rate: ({ state }) => ({ a: -state.b, b: state.a }) };
  expect(advance(swing, { a: 1, b: 0 }, Math.PI).a).toBeCloseTo(-1, 2);
});

test.for([
  [{ control: { longestStep: 9e-7 } }, /a million steps.*t = 0\.89/],
  [{ species: ['d'] }, /"d" is not a field/],
  [{ rate: () => ({}) }, /gives nothing for "c"/],
  [{ jacobian: () => [[1, 2]] }, /1 rows of 1/],
  [{ control: { method: 'euler' } }, /one of ros2, rose2, bdf2v, not euler/],
  [{ control: { change: 0 } }, /change must be a number above 0/],
  [{ control: { shortestStep: 2, longestStep: 1 } }, /exceeds/],
])('a mistake is named: %#', ([mistake, message]) => {
  expect(() => advance({ ...decay, ...mistake }, { c: 1 }, 1)).toThrow(message);
});

test('as the source of a flow, it keeps its invariants through levels, beside vector code', async () => {
  const set = ['time.end=4', 'frames.every=4'];
  const summary = await runIn(scratchFolder(), join(root, 'examples/smog/case.yaml'), { set });
  const { NO, NO2 } = summary.conserved;
  expect(summary).toMatchObject({ backend: 'wasm', warnings: [] });
  expect(summary.levels.length).toBeGreaterThan(1);
  expect(NO.final / NO2.initial).toBeCloseTo(1 - Math.exp(-4e-5 * Math.exp(7)), 3);
  expect(Math.abs((NO.final + NO2.final) / NO2.initial - 1)).toBeLessThan(1e-13);
});
