import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { converge, InputError, RunError } from '#src/index';
import { TANK } from '../../support/cases.js';
import { bell, bowl, ring, shock, soliton, sound } from '../../support/exact-crests.js';
import { scratchFolder } from '../../support/needs.js';
import { forestwave } from '../../support/runs.js';

const optionsIn = (out = scratchFolder()) => ({ out, threads: 1, backend: 'wasm' });

test.for([
  ['a ring in shallow water', () => ring({ maxLevel: 2 })],
  ['the same, tagged by wavelets', () => ring({ maxLevel: 2, waveHeight: false, wavelet: 1e-5 })],
  ['sound through an interface', () => sound(256)],
  ['a bell, tagged by jumps', () => bell({ maxLevel: 2 })],
  ['a shock', () => shock(128)],
  ['a soliton', () => soliton(256)],
])('the estimate is within 3 times the true error: %s', async ([, make]) => {
  const { given, exact } = make();
  const result = await converge(given, optionsIn());
  for (const [gauge, { maxEta }] of Object.entries(exact)) {
    const { values, error } = result.gauges[gauge].maxEta;
    expect(Math.abs(Math.log(error / Math.abs(values[2] - maxEta)))).toBeLessThan(Math.log(3));
  }
});

test('a stopped study resumes to the same result, and keeps what it did not write', async () => {
  const given = { ...bowl(128).given, name: '<b>bowl', maxima: [{ name: 'all' }] };
  given.refine = { maxLevel: 1 };
  const whole = await converge(given, optionsIn());
  expect(Object.keys(whole.maxima.all)).toEqual(['floodedArea', 'maxRunup', 'maxEta', 'maxSpeed']);

  const options = optionsIn();
  const read = (file) => readFileSync(join(options.out, file), 'utf8');
  writeFileSync(join(options.out, 'notes.txt'), 'mine');
  const stopper = new AbortController();
  const onProgress = () => existsSync(join(options.out, 'runs/coarse')) && stopper.abort();
  await expect(converge(given, { ...options, signal: stopper.signal, onProgress })).rejects.toThrow(
    RunError,
  );
  expect(await converge(given, { ...options, resume: true })).toEqual(whole);
  expect(JSON.parse(read('runs/coarsest/summary.json')).resumedFrom).toBeGreaterThan(0);
  expect(JSON.parse(read('convergence.json'))).toEqual(whole);
  expect(read('convergence.html')).not.toContain('<b>bowl');
  expect(read('notes.txt')).toBe('mine');
});

test('it refuses a file in its way, a case with no records, and a mesh with no room', async () => {
  const gauges = [{ name: 'a', x: 1, y: 1 }];
  for (const file of ['convergence.json', 'runs/coarsest/summary.json']) {
    const options = optionsIn();
    mkdirSync(join(options.out, 'runs/coarsest'), { recursive: true });
    writeFileSync(join(options.out, file), 'mine');
    await expect(converge({ ...TANK, gauges }, options)).rejects.toThrow(/in the way/);
    expect(readFileSync(join(options.out, file), 'utf8')).toBe('mine');
  }
  await expect(converge(TANK, optionsIn())).rejects.toThrow(InputError);
  await expect(converge({ ...TANK, gauges, refine: { maxLevel: 0 } }, optionsIn())).rejects.toThrow(
    /too coarse/,
  );
});

test("the command serves a user's own solver", () => {
  const cwd = scratchFolder();
  forestwave(['init', '.', '--solver'], { cwd });
  const flags = [
    '--threads=1',
    '--backend=wasm',
    '--set=refine.maxLevel=1',
    '--set=maxima=[{name: all}]',
  ];
  const { status, stdout } = forestwave(['converge', 'case.yaml', ...flags], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/gauges\.side\.maxEta .*\n/);
});
