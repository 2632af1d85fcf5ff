import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Forest } from '#amr/forest/forest';
import { ARGS } from '#amr/kernels/kernels';
import { layoutOf } from '#amr/patch/layout';

import { compileKernels } from '#workers/compiler/compile';
import * as elementary from '#workers/compiler/elementary';
import { translate } from '#workers/compiler/translate';
import { loadSolver } from '#workers/loader/solver-module';
import { makeMesh, SHALLOW_WATER, simulate, unitSquare, waterParameters } from '../support/mesh.js';
import { needProgram, scratchFolder } from '../support/needs.js';
import { randomSolver } from './random-programs.js';

let folder;
let written = 0;
beforeEach(() => {
  folder = scratchFolder();
  vi.stubEnv('FORESTWAVE_CACHE', join(folder, 'cache'));
});
afterEach(() => vi.unstubAllEnvs());

function moduleOf(source, extension = 'mjs') {
  const file = join(folder, `solver-${written++}.${extension}`);
  writeFileSync(file, source);
  return pathToFileURL(file).href;
}

const noise = (x, y, k) =>
  Math.round(8 * Math.sin(1e4 * x + 731 * y * k + k)) / 4 + (k === 2 ? x : 0);

/** All that one step writes: the new state, the registers and the reductions. */
async function stepOnce(solverUrl, backend, patch) {
  const parameters = { k: 0.75, list: [1, -2], flag: true };
  const { mesh, worker, compiled } = await makeMesh({
    solverUrl,
    parameters,
    backend: backend === 'as written' ? 'js' : backend,
    domain: unitSquare('periodic', { patch }),
    state: (x, y) => [noise(x, y, 1), noise(x, y, 2)],
    aux: (x, y) => [noise(x, y, 3)],
    pages: 64,
    withoutKernel: backend === 'as written' && 'step0',
  });
  expect(compiled.warnings).toEqual([]);
  const { storage } = mesh;
  const { words, layout } = storage;
  mesh.reshape(new Forest(mesh.geometry.connectivity), true);
  const step = { dt: 0.125, blend: 0, isFirst: true, isRetake: false, stage: 0, from: 0, to: 1 };
  try {
    mesh.run('step', mesh.leaves, step);
  } catch (error) {
    if (error.name !== 'NumericalFailure') throw error;
  }
  const part = (from, count) => [...words.subarray(from, from + count)];
  return {
    cells: [
      ...part(storage.olderState(0), 2 * layout.plane),
      ...part(storage.registers(0), 4 * patch),
    ],
    reductions: part(worker.scratch.args + ARGS.results, 3).map((value) => value + 0),
  };
}

describe('random programs of the subset', () => {
  const patch = fc.constantFrom(8, 16);

  test('give the same bits in JavaScript and WebAssembly', async () => {
    const property = fc.asyncProperty(randomSolver(true), patch, async (source, size) => {
      const url = moduleOf(source);
      expect(await stepOnce(url, 'wasm', size)).toEqual(await stepOnce(url, 'js', size));
    });
    await fc.assert(property, { seed: 3, numRuns: 40, endOnFailure: true });
  });

  test('mean what their source means', async () => {
    // Math.min and Math.max tell the two zeros apart, and kernels do not.
    const values = ({ cells }) => cells.map((value) => value + 0);
    const property = fc.asyncProperty(randomSolver(false), async (source) => {
      const url = moduleOf(source);
      expect(values(await stepOnce(url, 'js', 8))).toEqual(
        values(await stepOnce(url, 'as written', 8)),
      );
    });
    await fc.assert(property, { seed: 4, numRuns: 40, endOnFailure: true });
  });

  test.for([
    ["the host's vectors", undefined, 6],
    ['the portable two-lane vectors', '-O1', 4],
  ])('give the same bits in C, with %s', async ([, flags, numRuns], context) => {
    needProgram(context, 'cc');
    if (flags) vi.stubEnv('FORESTWAVE_CFLAGS', flags);
    const property = fc.asyncProperty(randomSolver(true), patch, async (source, size) => {
      const url = moduleOf(source);
      expect(await stepOnce(url, 'native', size)).toEqual(await stepOnce(url, 'js', size));
    });
    await fc.assert(property, { seed: 5 + numRuns, numRuns, endOnFailure: true });
  });
});

test.for([
  ['const { a, ...rest } = cell.state; let r = a; for (const key in rest) r += rest[key];'],
  [
    'let r = a; for (let k = 0; k < 9; k++) { if (r > 1) break; r += 0.5; if (b < 0) continue; r += k; }',
  ],
  [
    'let r = 0; for (const v of [a, b, 1]) { for (const w of [a, b]) { if (w < v) break; r += w; } r *= 2; }',
  ],
  ['let r = 0; let k = 0; while (true) { if (k++ === 3) break; r += a * k; }'],
  [
    'let r = 1; switch (Math.sign(a)) { case 0: r += 2; case 1: { r *= b; break; } default: r = 7; }',
  ],
  [
    "const f = (side) => { switch (side) { case 'x': return a; default: return b; } }; const r = f('x') - f('y');",
  ],
  [
    'const r = (a % 0.75) + (cell.i % 2) + (a > b) * 2 + Number(b > 0) + +(a == b) + (p.none == null);',
  ],
  [
    'const v = new Array(3).fill(b); const w = new Float64Array(2); w[1] = a; const r = v.at(-1) + w[0] + w[1];',
  ],
  ['let r = 0; for (const [k, v] of [[a], [b]].flat().reverse().entries()) r += (k + 1) * v;'],
  [
    "const r = Object.assign({}, { a1: a })[`a${1}`] + (['x'].includes('x') ? b : 0) + Number.MIN_VALUE;",
  ],
  [
    "const { none = 3 } = p; const r = none * a + (p.none?.deep.er ?? b) + (typeof p.none === 'undefined');",
  ],
  [
    'const f = ({ state }) => { const up = state.a > 0; return { value: up ? -state.a : state.b, up }; }; const o = cell.once(f); const r = o.up ? o.value : 5;',
  ],
  ['const r = Math.round(1e9 * Math.pow(a, p.list[1] + 5));'],
])('the subset takes: %s', async ([body]) => {
  const head = body.startsWith('const { a,') ? '' : 'const { a, b } = cell.state;';
  const url = moduleOf(`export default {
    fields: ['a', 'b'], conserved: ['a'], auxiliary: () => ['c'], outflow: () => [0], rate: () => 1,
    step(cell, p) { ${head} ${body} return { state: { a: r, b: 0 }, rate: 1 }; },
  };`);
  const values = async (backend) =>
    (await stepOnce(url, backend, 8)).cells.map((value) => value + 0);
  const meant = await values('as written');
  expect(new Set(meant).size).toBeGreaterThan(3);
  expect(await values('js')).toEqual(meant);
});

test.runIf(process.arch === 'x64')('the C is valid for AVX-512 too', async (context) => {
  needProgram(context, 'cc');
  const parameters = waterParameters({ friction: 'constant' });
  const layout = layoutOf(await loadSolver(SHALLOW_WATER), parameters, 32);
  const { c } = await translate({ solverUrl: SHALLOW_WATER, parameters, layout }, 'native');
  const { status, stderr } = spawnSync('cc', ['-mavx512f', '-fsyntax-only', '-x', 'c', '-'], {
    input: c,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, '']);
});

describe("the kernels' own elementary functions", () => {
  const ranges = {
    cbrt: [-1e9, 1e9],
    exp: [-700, 700],
    log: [1e-300, 1e300],
    log2: [1e-9, 1e9],
    log10: [1e-9, 1e9],
    sin: [-1e4, 1e4],
    cos: [-1e4, 1e4],
    tan: [-1.5, 1.5],
    sinh: [-30, 30],
    cosh: [-30, 30],
    tanh: [-30, 30],
    atan: [-1e3, 1e3],
    asin: [-1, 1],
    acos: [-1, 1],
    expm1: [-30, 30],
    log1p: [-0.99, 1e3],
    asinh: [-1e3, 1e3],
    acosh: [1, 1e3],
    atanh: [-0.999, 0.999],
    sign: [-9, 9],
    ceil: [-9, 9],
    round: [-9, 9],
    trunc: [-9, 9],
  };
  test.for(Object.keys(ranges))('%s is good to a few units in the last place', (name) => {
    const [min, max] = ranges[name];
    const spread = fc
      .integer({ min: 0, max: 1e6 })
      .map((k) => Math.min(min + ((max - min) * k) / 1e6, max));
    const normal = fc
      .double({ min, max, noNaN: true })
      .filter((x) => x === 0 || Math.abs(x) > 1e-300);
    const property = fc.property(fc.oneof(spread, normal), (x) => {
      const exact = Math[name](x);
      expect(Math.abs(elementary[name](x) - exact)).toBeLessThanOrEqual(2e-15 * Math.abs(exact));
    });
    fc.assert(property, { seed: 6, numRuns: 1000 });
  });

  test('the ends of their ranges', () => {
    const { exp, log, cbrt, pow, atan2 } = elementary;
    expect([
      exp(-1e9),
      exp(1e9),
      exp(NaN),
      log(0),
      log(-1),
      cbrt(0),
      pow(0, 2.5),
      pow(0, 0),
    ]).toEqual([0, Infinity, NaN, -Infinity, NaN, 0, 0, 1]);
    for (const [y, x] of [
      [1, -2],
      [-1, -2],
      [3, 0],
      [-3, 4],
    ])
      expect(atan2(y, x)).toBeCloseTo(Math.atan2(y, x), 14);
  });
});

const decay = (body, head = '') => `${head}
export default {
  fields: ['q'], conserved: ['q'],
  step(cell) {
    ${body}
    return { state: { q }, rate: 1 };
  },
  outflow: () => [0], rate: () => 1, tag: () => 0,
};`;
const sourceOf = (solverUrl) => ({
  solverUrl,
  parameters: {},
  layout: layoutOf({ fields: ['q'], outflow: () => [0] }, {}, 8),
});

describe('code outside the subset', () => {
  test('runs as written, after one warning that names the line', async () => {
    const solverUrl = moduleOf(decay('let q = cell.state.q;\nwhile (q > 1) q /= 2;'));
    const { runTo, compiled } = await simulate({
      solverUrl,
      parameters: {},
      domain: unitSquare('open'),
      state: () => [12],
      levels: {},
    });
    expect(compiled.warnings).toEqual([
      expect.stringMatching(/solver-\d+\.mjs:6: a loop needs constant bounds/),
    ]);
    expect(compiled.backend).toBe('js');
    expect(runTo(0.5)[0].q).toBe(0.75);
  });

  test.for([
    ['const q = Math.random();', '', /:5: Math.random is not available/],
    [
      'const q = TABLE[Math.floor(cell.state.q)];',
      'const TABLE = [1, 2];',
      /an index must be a constant/,
    ],
    [
      'const q = TABLE[0];',
      'const TABLE = []; const fill = () => TABLE.push(2); fill();',
      /TABLE must be a constant/,
    ],
    ['const q = Number.isInteger(1);', '', /Number.isInteger is not available/],
    ['const q = count++;', 'let count = 0;', /count must be a constant/],
    ['const q = (SEEN.n += 1);', 'const SEEN = { n: 0 };', /cannot change its inputs/],
    [
      'const own = cell.state.q;\nconst q = cell.at(1, 0).once((other) => other.state.q + own);',
      '',
      /must read its own cell/,
    ],
  ])('is noticed in: %s', async ([body, head, message]) => {
    const { warnings } = await compileKernels(sourceOf(moduleOf(decay(body, head))), 'js');
    expect(warnings).toEqual([expect.stringMatching(message)]);
  });

  test('is reported at its own line in TypeScript', async () => {
    const head = 'interface Unused {\n  a: number;\n}';
    const { warnings } = await compileKernels(
      sourceOf(moduleOf(decay('const q: number = Date.now();', head), 'ts')),
      'js',
    );
    expect(warnings[0]).toMatch(/\.ts:7: Date is not available/);
  });
});

test.for([
  ['const q = cell.at(3, 0).state.q;', /reads 3 cells away/],
  ['const q = 2 * cell.state.misspelt;', /\.mjs:5: there is no "misspelt" here/],
])('a mistake in a solver is an error: %s', async ([body, message]) => {
  await expect(compileKernels(sourceOf(moduleOf(decay(body))), 'js')).rejects.toThrow(message);
});

describe('the cache', () => {
  test('notices an edit to a module that the solver imports', async () => {
    writeFileSync(join(folder, 'half.mjs'), 'export const HALF = 0.5;');
    const source = sourceOf(
      moduleOf(decay('const q = HALF * cell.state.q;', "import { HALF } from './half.mjs';")),
    );
    expect((await compileKernels(source, 'js')).js.step0).toContain('(0.5)');
    writeFileSync(join(folder, 'half.mjs'), 'export const HALF = 0.4;');
    expect((await compileKernels(source, 'js')).js.step0).toContain('(0.4)');
  });

  test('survives damage, and is not used if others can write to it', async () => {
    const source = sourceOf(moduleOf(decay('const q = cell.state.q;')));
    const { js } = await compileKernels(source, 'js');
    const cache = join(folder, 'cache');
    for (const name of readdirSync(cache)) writeFileSync(join(cache, name), 'damaged');
    expect((await compileKernels(source, 'js')).js).toEqual(js);
    chmodSync(cache, 0o777);
    expect((await compileKernels(source, 'wasm')).backend).toBe('wasm');
    expect(readdirSync(cache)).toHaveLength(1);
  });

  test('`auto` needs no C compiler, and `native` says that it does', async () => {
    vi.stubEnv('PATH', folder);
    const source = sourceOf(moduleOf(decay('const q = cell.state.q;')));
    expect((await compileKernels(source, 'auto')).backend).toBe('wasm');
    await expect(compileKernels(source, 'native')).rejects.toThrow(/no C compiler/);
  });
});
