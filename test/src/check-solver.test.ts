import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { checkSolver } from '#src/index';
import {
  adding,
  BY_FLUX,
  BY_RIEMANN,
  BY_STAGES,
  BY_STEP,
  DEPTHS,
  edited,
  writePlugIn,
} from '../support/plug-ins.js';

// The tutorial's test covers the C compiler, which is slow.
beforeEach(() => void vi.stubEnv('FORESTWAVE_CC', 'none'));
afterEach(() => void vi.unstubAllEnvs());

const ALL = ['conservation', 'constant', 'mirror', 'transposition', 'backends'];
const check = (source, options) => checkSolver(writePlugIn({ 'solver.js': source }), options);
const only = (name) => ({ skip: ALL.filter((other) => other !== name) });
const statuses = ({ checks }) => checks.map(({ status }) => status);

test.for(Object.keys(DEPTHS))('a sound solver passes, written as %s', async (depth) => {
  const report = await check(DEPTHS[depth], { skip: ['backends'] });
  expect(statuses(report), JSON.stringify(report)).toEqual([...Array(4).fill('passed'), 'skipped']);
  expect(report).toMatchObject({ passed: true, warnings: [] });
});

test('water is tried in a basin', async () => {
  const report = await checkSolver('shallow-water', { skip: ['backends'] });
  expect(statuses(report), JSON.stringify(report)).toEqual([...Array(4).fill('passed'), 'skipped']);
});

test.for([
  [
    'conservation',
    /"q" changes by .* on a uniform mesh/,
    BY_STEP,
    ['(w + e + s + n)', '(w + e + s + n) * cell.state.q'],
  ],
  [
    'conservation',
    /where levels meet. `outflow`/,
    BY_STEP,
    ['  outflow,', '  outflow: () => [0],'],
  ],
  [
    'conservation',
    /at the sides. `outflow`/,
    BY_RIEMANN,
    adding('flux: () => ({ p: 0, u: 0, v: 0 })'),
  ],
  ['conservation', /needs `outflow`/, BY_STAGES, ['      outflow,', ''], ['      outflow,', '']],
  [
    'conservation',
    /in regridding/,
    BY_FLUX,
    adding('coarsen: (aux, children) => children[0].state'),
  ],
  [
    'conservation',
    /in refluxing/,
    BY_STEP,
    adding('correct: ({ state }) => ({ state, applied: [0] })'),
  ],
  [
    'constant',
    /"q" departs from a constant state/,
    BY_STEP,
    ['-1).state.q -', '-1).state.q * (1 + 0.001 * cell.i) -'],
  ],
  ['mirror', /mirrored in x give another result/, BY_FLUX, ["vectors: [['u', 'v']],", '']],
  [
    'mirror',
    /mirrored in y/,
    BY_FLUX,
    ['p: c * speed', 'p: c * speed + 1e-4 * state.p * normal.y'],
  ],
  [
    'transposition',
    /x and y swapped/,
    BY_FLUX,
    ['state.v * normal.y', '0.999 * state.v * normal.y'],
  ],
  ['transposition', /the run broke down: .*NaN/, BY_STEP, ['{ q },', '{ q: Math.sqrt(-q) },']],
  [
    'backends',
    /wasm and js differ in "q".*pure function/,
    BY_STEP,
    ['{ q },', '{ q: q + 1e-9 * Math.random() },'],
  ],
  [
    'backends',
    /compiled step and its source differ/,
    BY_STEP,
    ['const flux', 'const K = [1]; const raised = (K[0] = 2); const flux'],
    ['{ q },', '{ q: K[0] * q },'],
  ],
])('%s fails a broken solver: %s', async ([name, cause, source, ...edits]) => {
  const boundary = cause.source.includes('at the sides') ? 'open' : 'periodic';
  const options = { ...only(name), case: { domain: { x: [0, 1], y: [0, 1], boundary } } };
  const { passed, checks } = await check(edited(source, ...edits), options);
  expect(checks.find((one) => one.name === name)).toMatchObject({
    status: 'failed',
    message: expect.stringMatching(cause),
  });
  expect(passed).toBe(false);
});

test('a state and a case steer it', async () => {
  const source = edited(
    BY_STEP,
    ['{ q },', '{ q: q + 0 * Math.sqrt(q - p.least) },'],
    adding('parameters: { least: 5 }'),
  );
  const passes = async (options) =>
    (await check(source, { ...only('constant'), ...options })).passed;
  expect(await passes({})).toBe(false);
  expect(await passes({ state: { q: 6 } })).toBe(true);
  expect(await passes({ case: { physics: { parameters: { least: 1 } } } })).toBe(true);
  await expect(passes({ state: { Q: 6 } })).rejects.toThrow(/state.Q: is not a field/);
  await expect(passes({ skip: ['mirrors'] })).rejects.toThrow(/Did you mean "mirror"/);
});

test('on a disk it checks what it can', async () => {
  const report = await check(BY_FLUX, {
    case: { domain: { shape: 'disk', radius: 1, boundary: 'wall' } },
    skip: ['backends'],
  });
  expect(statuses(report), JSON.stringify(report)).toEqual(['passed', ...Array(4).fill('skipped')]);
});
