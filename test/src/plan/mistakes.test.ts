import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { asInputError } from '#src/run/failure';
import { prepare } from '#src/run/prepare';
import { compileKernels } from '#workers/compiler/compile';
import {
  adding,
  BY_FLUX,
  BY_RIEMANN,
  BY_STAGES,
  BY_STEP,
  edited,
  squareCase,
  writePlugIn,
} from '../../support/plug-ins.js';
import { forestwave, runCase } from '../../support/runs.js';

/** Marks the line that must be named. */
const HERE = '/*!*/';

/** All that comes before a run, without starting its threads. */
async function vet(file, more) {
  const { plan, layout } = await prepare(squareCase(file, more), {});
  return compileKernels({ ...plan, layout }, 'js').catch((error) =>
    Promise.reject(asInputError(error)),
  );
}

async function expectBlamed(failing, file, name, words) {
  const error = await failing.then(
    () => new Error('nothing failed'),
    (thrown) => thrown,
  );
  const line =
    readFileSync(file, 'utf8')
      .split('\n')
      .findIndex((text) => text.includes(HERE)) + 1;
  expect(error.message.slice(0, `${file}:${line}: `.length), error.message).toBe(
    `${file}:${line}: `,
  );
  expect(error.message).toMatch(words);
  expect(error.message).not.toMatch(/data:|file:|\n\s+at /);
  expect(error.name).toBe(name);
}

const swap = (from, to) => [from, `${HERE}${to}`];
const add = (parts) => adding(`${HERE}${parts}`);
const mark = (text) => swap(text, text);
const INITIAL = 'initial: ({ x }) => ({ q: 1 + x })';
const AUX = adding("auxiliary: () => ['kappa'], auxiliaryAt: () => ({ kappa: 1 })");
const WATER = `import water from 'forestwave/solvers/shallow-water';\nexport default {\n  ...water,\n  // more\n};`;

describe('a mistake is refused before the run, at its line', () => {
  test.for([
    ['syntax', /syntax error: Unexpected token/, BY_FLUX, swap('p: c * speed,', 'p: c * * speed,')],
    [
      'an enum',
      /only types can be removed/,
      BY_STEP,
      swap('const flux', 'enum A { a }; const flux'),
    ],
    [
      'a missing module',
      /"forestwave\/solvers" cannot be found/,
      BY_FLUX,
      swap("'forestwave/solver'", "'forestwave/solvers'"),
    ],
    [
      'a missing export',
      /does not export "fromFlx"\nDid you mean "fromFlux"/,
      BY_FLUX,
      swap('fromFlux }', 'fromFlx as fromFlux }'),
    ],
    ['a throw on loading', /of undefined/, BY_STEP, swap('const flux', '[][0].a; const flux')],
    [
      'no maker',
      /pass the solver to fromFlux/,
      BY_FLUX,
      swap('export default fromFlux', 'export default '),
    ],
    [
      'a misspelt part',
      /`intial` is not a part of the solver\nDid you mean "initial"/,
      BY_FLUX,
      swap('initial', 'intial'),
    ],
    [
      'a misspelt part of a stage',
      /of `stages\[1\]`\nDid you mean "at"/,
      BY_STAGES,
      swap('at: 1', 'att: 1'),
    ],
    [
      'a part of the wrong kind',
      /`auxiliary` must be a function, not a list/,
      BY_STEP,
      add("auxiliary: ['a']"),
    ],
    [
      'a function as a parameter',
      /`parameters.f` is a function/,
      BY_STEP,
      add('parameters: { f: () => 1 }'),
    ],
    ['a misspelt choice', /Did you mean "minmod"/, BY_FLUX, add("limiter: 'minmd'")],
    ['a flat list of vectors', /up to three fields/, BY_FLUX, swap("[['u', 'v']]", "['u', 'v']")],
    [
      'no rate',
      /needs `rate`/,
      BY_STEP,
      mark('export default'),
      ['rate: (cell) => 4 * cell.perWidth,', ''],
    ],
    [
      'no speed',
      /has no "speed"/,
      BY_FLUX,
      mark('export default'),
      ['speed: (cell, face, { c }) => c,', ''],
    ],
    [
      'an unknown conserved field',
      /`conserved` names "pp".*\nDid you mean "p"/,
      BY_FLUX,
      add("conserved: ['pp']"),
    ],
    [
      'an unknown capacity',
      /not an auxiliary field\nDid you mean "kappa"/,
      BY_FLUX,
      AUX,
      add("capacity: 'kapa'"),
    ],
    ['an unknown staggered field', /`staggered` names "w"/, BY_FLUX, AUX, add("staggered: ['w']")],
    [
      'a misspelt field in a read',
      /no "uu" here\nDid you mean "u"/,
      BY_FLUX,
      swap('state.u *', 'state.uu *'),
    ],
    [
      'the same, used on a later line',
      /no "cc" here/,
      BY_FLUX,
      swap('{ normal }, { c }', '{ normal }, { cc: c }'),
    ],
    ['a misspelt metric', /Did you mean "perArea"/, BY_STEP, swap('cell.perArea', 'cell.perarea')],
    [
      'a misspelt variable',
      /sped is not defined\nDid you mean "speed"/,
      BY_FLUX,
      swap('c * speed', 'c * sped'),
    ],
    [
      'a misspelt function of Math',
      /Did you mean "sqrt"/,
      BY_FLUX,
      swap('c * speed', 'Math.sqr(c) * speed'),
    ],
    [
      'a misspelt field in a flux',
      /no "v"\nIs "vv" meant to be "v"/,
      BY_FLUX,
      swap('v: c *', 'vv: c *'),
    ],
    [
      'a field left out of a flux',
      /record has no "u"/,
      BY_FLUX,
      mark('return {'),
      ['u: c * state.p * normal.x,', ''],
    ],
    [
      'the same, in one arm',
      /record has no "v"/,
      BY_FLUX,
      swap('const speed', 'if (state.p < 0) return { p: 0, u: 0 }; const speed'),
    ],
    [
      'a flux as a list',
      /this is a list, where a record/,
      BY_FLUX,
      swap('const speed', 'return [1, 2, 3]; const speed'),
    ],
    [
      'a function with no result',
      /returns nothing/,
      BY_FLUX,
      swap('{ c }) => c', '{ c }) => { c; }'),
    ],
    [
      'a misspelt field in a wave',
      /no "p"\nIs "pp" meant/,
      BY_RIEMANN,
      swap('{ p: size', '{ pp: size'),
    ],
    [
      'a misspelt entry of a solution',
      /Is "speed" meant to be "speeds"/,
      BY_RIEMANN,
      swap('speeds:', 'speed:'),
    ],
    [
      'a misspelt optional entry',
      /Did you mean "leftGoing"/,
      BY_RIEMANN,
      swap('speeds:', 'leftgoing: wave(-1), speeds:'),
    ],
    ['too few speeds', /list of 1 is too short/, BY_RIEMANN, swap('[-c, c]', '[c]')],
    [
      'a misspelt field in a step',
      /"Q" is not a field\nDid you mean "q"/,
      BY_STEP,
      swap('{ q },', '{ Q: q },'),
    ],
    [
      'a misspelt rate',
      /"rates" has no meaning here\nDid you mean "rate"/,
      BY_STEP,
      swap('      rate: 4', 'rates: 4'),
    ],
    [
      "a misspelt field in a source's rate",
      /"pp" is not a field/,
      BY_FLUX,
      add('source: { rate: () => ({ pp: 1 }) }'),
    ],
    [
      "and in a source's result",
      /"pp" is not a field/,
      BY_FLUX,
      add('source: { advance: () => ({ pp: 1 }) }'),
    ],
    [
      'an outflow too long',
      /list of 1, not 2: one for each of \[q\]/,
      BY_STEP,
      swap('[outflowThrough(cell, side, flux)]', '[outflowThrough(cell, side, flux), 0]'),
    ],
    [
      'too few children',
      /refine must give a list of 4, not 1/,
      BY_STEP,
      add('refine: (parent) => [parent.state]'),
    ],
    [
      'reading too far',
      /reads 3 cells away, but may reach only 2/,
      BY_STEP,
      swap('cell.state.q - (w', 'cell.at(3, 0).state.q - (w'),
    ],
    ['the same through `once`', /reads 3 cells away/, BY_STAGES, swap('k + d)', 'k + 2 * d)')],
    [
      'a throw in initial',
      /no data/,
      BY_STEP,
      swap(INITIAL, "initial() { throw new Error('no data'); }"),
    ],
    [
      'NaN in initial',
      /initial gives NaN for "q"/,
      BY_STEP,
      swap(INITIAL, 'initial: () => ({ q: Math.sqrt(-1) })'),
    ],
    [
      'a misspelt field in initial',
      /unknown "qq"\nDid you mean "q"/,
      BY_STEP,
      swap('{ q: 1 + x }', '{ qq: 1 }'),
    ],
    [
      'a misspelt parameter in initial',
      /no "size" here/,
      BY_STEP,
      [INITIAL, `initial: (_, p) => ({\n${HERE}q: 2 * p.size })`],
    ],
    [
      'an auxiliary field left out',
      /auxiliaryAt gives no "a"/,
      BY_STEP,
      add("auxiliary: () => ['a'], auxiliaryAt: () => ({})"),
    ],
    [
      "a tsunami without water's fields",
      /`fields` must start with eta, hu, hv/,
      BY_STEP,
      adding("model: 'tsunami'"),
      mark('fields:'),
    ],
    [
      'a tsunami without its ground',
      /`auxiliary` must start with bed, still/,
      WATER,
      add("auxiliary: () => ['bed']"),
    ],
  ])('%s', async ([name, words, source, ...edits]) => {
    const file = writePlugIn({ 'solver.ts': edited(source, ...edits) });
    const more = name.includes('tsunami') ? { topography: -1 } : {};
    await expectBlamed(vet(file, more), file, 'InputError', words);
  });

  test('in a module that the solver imports', async () => {
    const file = writePlugIn({
      'solver.ts': edited(`import { tag } from './parts/tag.js';\n${BY_STEP}`, adding('tag')),
      'parts/tag.ts': `type Cell = { state: { z: number } };\nexport const tag = (cell: Cell): number =>\n  ${HERE}2 * cell.state.z;`,
    });
    await expectBlamed(vet(file), join(dirname(file), 'parts/tag.ts'), 'InputError', /no "z" here/);
  });

  test('the command line exits with status 2, from `run` and from `check`', () => {
    const file = writePlugIn({ 'solver.js': edited(BY_FLUX, ['v: c *', 'vv: c *']) });
    const caseFile = join(dirname(file), 'case.json');
    writeFileSync(caseFile, JSON.stringify(squareCase('./solver.js')));
    for (const words of [['check'], ['run', '--threads', '1']]) {
      const { status, stderr } = forestwave([...words, caseFile], { cwd: dirname(file) });
      expect([status, stderr]).toEqual([
        2,
        `error: ${file}:12: this record has no "v"\nIs "vv" meant to be "v"?\n`,
      ]);
    }
  });
});

describe('a mistake that shows only in the run is reported at its line too', () => {
  const asWritten = ['step(cell, p) {', 'step(cell, p) { Date.now();'];
  test.for([
    [
      'a throw in boundary',
      /^.*: too late at t = .* near \(/,
      add(
        "boundary({ time, nearest }) { if (time > 0) throw new Error('too late'); return nearest; }",
      ),
    ],
    ['NaN in boundary', /boundary gives NaN for "q" at t = /, add('boundary: () => ({ q: NaN })')],
    [
      'NaN in uniform',
      /update gives NaN for "q" after t = 0/,
      adding(`uniform: { probes: () => [],\n${HERE}update: () => ({ q: NaN }) }`),
    ],
    [
      'a throw in code that runs as written',
      /too big/,
      swap('const q =', "if (cell.x > 0.5) throw new Error('too big'); const q ="),
    ],
    [
      'a misspelt read there',
      /no "qq" here at t = .*\nDid you mean "q"/,
      asWritten,
      swap('cell.state.q - (w', 'cell.state.qq - (w'),
    ],
    [
      'NaN there',
      /step gives NaN for "q"/,
      asWritten,
      mark('step(cell'),
      ['{ q },', '{ q: Math.sqrt(-q) },'],
    ],
  ])('%s', async ([name, words, ...edits]) => {
    const file = writePlugIn({ 'solver.js': edited(BY_STEP, ...edits) });
    const boundary = name.includes('boundary') ? 'custom' : 'open';
    await expectBlamed(
      runCase(squareCase(file, { domain: { boundary } }), { backend: 'js' }),
      file,
      'RunError',
      words,
    );
  });
});

test('the usual TypeScript compiles, with helper modules and no installation', async () => {
  const file = writePlugIn({
    'solver.ts': `import { fromFlux, Point, FluxEquations } from 'forestwave/solver';
      import * as laws from './laws';
      import table from './table.json' with { type: 'json' };
      import { State } from './types.ts';
      const FIELDS = ['q'] as const;
      let scale = table.scale;
      const along = <T extends Point>({ x, y }: T): number => (x + y) * scale;
      const equations = {
        fields: FIELDS,
        flux: ({ state }, face) => ({ q: laws.square(state.q!) * along(face.normal as Point) }),
        speed: ({ state }) => Math.hypot(state.q, 0),
      } satisfies FluxEquations<State, object, object>;
      export default fromFlux(equations);`,
    'laws/index.ts':
      'export function square(q: number): number;\nexport function square(q: number) { return q ** 2; }',
    'table.json': '{ "scale": 0.4375 }',
    'types.ts': 'export interface State { q: number }',
  });
  const { warnings, js } = await vet(file);
  expect(warnings).toEqual([]);
  expect(js.step0).toContain('0.4375');
});

test.for([
  [{ cc: 2 }, /physics.parameters.cc: unknown key\nDid you mean "c"/],
  [{ c: 'fast' }, /physics.parameters.c: must be a number, not text/],
])("a case's parameters must be the solver's: %o", async ([parameters, words]) => {
  await expect(
    vet(writePlugIn({ 'solver.js': BY_FLUX }), { physics: { parameters } }),
  ).rejects.toThrow(words);
});
