import { expect, test } from 'vitest';
import { builtInNames } from '#src/plan/solver-file';
import { BY_FLUX, BY_RIEMANN, edited, squareCase, writePlugIn } from '../support/plug-ins.js';
import { runCase } from '../support/runs.js';

const checksumOf = async (given) => (await runCase(given, { backend: 'js' })).summary.checksum;
const runFiles = (files) => checksumOf(squareCase(writePlugIn(files)));
const bases = new Map();
function unchanged(base) {
  if (!bases.has(base)) bases.set(base, runFiles({ 'solver.mjs': base }));
  return bases.get(base);
}
const spreading = (from, parts = '') =>
  `import base from '${from}';\nexport default { ...base, ${parts} };`;

const CAPACITY = "capacity: 'k', auxiliary: () => ['k'], auxiliaryAt: ({ x }) => ({ k: 1 + x })";
const ONE_FIELD =
  "fields: ['p'], vectors: [], flux: ({ state }, { normal }) => ({ p: state.p * normal.x })";

test.for([
  ['flux', BY_FLUX, 'flux: ({ state }, { normal }) => ({ p: -state.p * normal.x, u: 0, v: 0 })'],
  ['speed', BY_FLUX, 'speed: () => 2'],
  ['limiter', BY_FLUX, "limiter: 'minmod'"],
  ['capacity', BY_FLUX, CAPACITY],
  ['fields', BY_FLUX, ONE_FIELD],
  ['flux that runs as written', BY_FLUX, 'flux: ({ state }) => JSON.parse(JSON.stringify(state))'],
  ['capacity of a Riemann solver', BY_RIEMANN, CAPACITY],
  ['weights', BY_RIEMANN, 'weights: () => ({ p: 2, u: 1, v: 1 })'],
  [
    'riemann',
    BY_RIEMANN,
    'riemann: (l, r) => ({ waves: [{ p: r.state.p - l.state.p, u: 0, v: 0 }], speeds: [1] })',
  ],
])('a replaced %s gives what it would if written in', async ([, base, parts]) => {
  const spread = await runFiles({ 'solver.mjs': spreading('./base.mjs', parts), 'base.mjs': base });
  expect(spread).toBe(await runFiles({ 'solver.mjs': edited(base, ['// more', parts]) }));
  expect(spread).not.toBe(await unchanged(base));
});

const BUMP = { formula: (x, y) => 1 + Math.exp(-40 * ((x - 0.4) ** 2 + y * y)), spacing: 0.02 };
const WATER = { topography: -20, initial: { surface: BUMP }, time: { end: 0.01 } };
const NEEDS = {
  acoustics: { initial: { p: BUMP } },
  advection: { initial: { q: BUMP }, physics: { velocity: [1, 0] } },
  burgers: { initial: { u: BUMP } },
  'cut-cells': { initial: { q: BUMP } },
  euler: { initial: { energy: BUMP } },
  'hyperbolic-sgn': WATER,
  'lannes-marche': WATER,
  'madsen-sorensen': WATER,
  'replicated-advection': { physics: { velocity: [1, 0] } },
  sgn: WATER,
  'shallow-water': WATER,
  stiff: { initial: { c: 0.1 } },
  transport: { initial: { q: BUMP } },
};
const spreadOf = (name, parts) =>
  squareCase(
    writePlugIn({ 'solver.mjs': spreading(`forestwave/solvers/${name}`, parts) }),
    NEEDS[name],
  );

test.for(builtInNames())('a spread of %s runs, and compiles', async (name) => {
  const { summary } = await runCase(spreadOf(name), { backend: 'js' });
  expect(summary.cellUpdates).toBeGreaterThan(0);
  expect(summary.warnings.join()).not.toMatch(/as written/);
});

test.for(['euler', 'cut-cells'])(
  'a limiter given to %s is the default of its parameter',
  async (name) => {
    const physics = { parameters: { limiter: 'first-order' } };
    const spread = await checksumOf(spreadOf(name, "limiter: 'first-order'"));
    expect(spread).toBe(await checksumOf(squareCase(name, { ...NEEDS[name], physics })));
    expect(spread).not.toBe(await checksumOf(squareCase(name, NEEDS[name])));
  },
);

test('a solver that wraps the step to add a field keeps the scheme that it calls', async () => {
  const parts = `fields: [...base.fields, 'age'], conserved: base.fields, step(cell, p) {
    const { state, rate } = base.step(cell, p);
    return { state: { ...state, age: cell.state.age + cell.dt }, rate };
  }`;
  const file = writePlugIn({ 'solver.mjs': spreading('./base.mjs', parts), 'base.mjs': BY_FLUX });
  const { gauge } = await runCase(squareCase(file, { gauges: [{ name: 'g', x: 0.5, y: 0.5 }] }));
  expect(gauge('g').at(-1).age).toBeCloseTo(0.05, 12);
});
