/** The quick versions of the cheaper studies of dispersive waves, and the hyperbolic relaxation's hard cases. */
import { expect, test } from 'vitest';
import { run } from '#src/index';
import { profileAt } from '../../dist/examples/hyperbolic-soliton/profile.js';
import { standingWave } from '../../dist/examples/standing-wave/case.js';
import { harmonicsOf, periodOf } from '../../dist/validation/harmonics.js';
import { Output } from '../../dist/validation/output.js';
import { DISPERSIVE } from '../../dist/validation/studies/dispersive/index.js';
import { scratchFolder } from '../support/needs.js';
import { testQuickly } from '../support/studies.js';

const QUICK = ['hyperbolic-soliton', 'wall-reflection', 'submerged-bar'];
const equations = 'hyperbolic-sgn';

testQuickly(DISPERSIVE.filter(({ name }) => QUICK.includes(name)));

async function outputOf(given, options = {}) {
  const out = scratchFolder();
  return new Output(out, await run(given, { out, threads: 1, backend: 'wasm', ...options }));
}

const largest = ({ values }) => values.reduce((most, v) => Math.max(most, Math.abs(v) || 0), 0);

test('harmonics are fitted to a record with uneven samples and a mean', () => {
  const x = Array.from({ length: 35 }, (_, k) => 0.12 * k + 0.04 * Math.sin(k * k));
  const y = x.map((t) => 3 + 2 * Math.cos(Math.PI * (t - 0.3)) + 0.5 * Math.sin(2 * Math.PI * t));
  const [first, second, third] = harmonicsOf({ x, y }, 2);
  expect(first.amplitude).toBeCloseTo(2, 6);
  expect(first.delay).toBeCloseTo(0.3, 6);
  expect(second.amplitude).toBeCloseTo(0.5, 6);
  expect(third.amplitude).toBeCloseTo(0, 6);
});

test("the ODE of the relaxation's soliton gives the height that was worked out independently", () => {
  expect(profileAt(0).eta).toBeCloseTo(0.19967, 4);
});

test('the relaxation slows a wave by (kh)²/6 on cells wider than the depth, where it is stiff', async () => {
  const k = 0.04;
  const periodWith = async (minDepth, cfl) => {
    const given = standingWave({ physics: { equations }, k, amplitude: 1e-6, cells: 64 });
    const set = [`physics.minDepth=${minDepth}`, `time.cfl=${cfl}`];
    return periodOf((await outputOf(given, { set })).gauge('wall'));
  };
  // With equal steps, the scheme's own error in phase cancels.
  const delay = (await periodWith(0, 0.9)) / (await periodWith(2, 0.9 / Math.sqrt(26))) - 1;
  expect(delay / (k ** 2 / 6)).toBeCloseTo(1, 1);
});

test('the relaxation survives a rough bed, a cliff, a beach and refinement, alike on two threads', async () => {
  const bed = (x, y) =>
    x < 900 ? -300 + 80 * Math.sin(x / 11) * Math.cos(y / 13) : (x - 1400) / 20;
  const hump = (x, y) => 5 * Math.exp(-((x - 600) ** 2 + (y - 300) ** 2) / 150 ** 2);
  const given = {
    domain: { x: [0, 1600], y: [0, 800], blocks: [2, 1], patch: 8, boundary: 'wall' },
    time: { end: 60, cfl: 1 },
    physics: { equations, minDepth: 1, parameters: { soundRatio: 12 } },
    topography: { formula: bed, spacing: 10 },
    initial: { surface: { formula: hump, spacing: 10 } },
    refine: { minLevel: 1, maxLevel: 1, regions: [{ x: [850, 1500], y: [0, 300], minLevel: 2 }] },
    frames: { every: 60 },
  };
  const [one, two] = [await outputOf(given), await outputOf(given, { threads: 2 })];
  expect(one.summary.warnings.filter((warning) => warning.includes('kernel'))).toEqual([]);
  expect(two.summary.checksum).toBe(one.summary.checksum);
  const { unexplained, displaced } = one.summary.volume;
  expect(Math.abs(unexplained / displaced)).toBeLessThan(1e-12);
  expect(largest(await one.lastFrame('eta'))).toBeLessThan(2.5);
});

test('the relaxation refuses sound that is slower than the waves', async () => {
  const physics = { equations, parameters: { soundRatio: 0.5 } };
  const given = standingWave({ physics, k: 1, amplitude: 0.01, cells: 8 });
  await expect(outputOf(given)).rejects.toThrow('soundRatio must be at least 1');
});

test('sgn is stable in deep water on oblong cells', async () => {
  const [length, width] = [32 / 19, 64 / 19];
  const formula = (x, y) =>
    0.02 * Math.cos((2 * Math.PI * x) / length) * (1 + 0.01 * Math.sin((16 * Math.PI * y) / width));
  const output = await outputOf({
    domain: { x: [0, length], y: [0, width], blocks: [2, 1], patch: 8, boundary: 'periodic' },
    time: { end: 8 },
    physics: { equations: 'sgn', minDepth: 0, manning: 0 },
    topography: -1,
    initial: { surface: { formula, spacing: 0.02 } },
    refine: { minLevel: 1, maxLevel: 1 },
    frames: { every: 8 },
  });
  expect(largest(await output.lastFrame('eta'))).toBeLessThan(0.022);
});
