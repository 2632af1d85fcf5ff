import { expect, test } from 'vitest';
import { Output } from '../../../dist/validation/output.js';
import { globeRest } from '../../../dist/validation/studies/globe/rest.js';
import { planOf } from '../../support/cases.js';
import { runIn } from '../../support/long-runs.js';
import { scratchFolder } from '../../support/needs.js';
import { squareCase, writePlugIn } from '../../support/plug-ins.js';
import { runCase } from '../../support/runs.js';

const HUMP = { formula: (x, y) => 1e-3 * Math.exp(-40 * (x * x + y * y)), spacing: 0.02 };
const pond = (equations, scheme) =>
  squareCase(equations, { topography: -20, initial: { surface: HUMP }, physics: { scheme } });
const checksumOf = async (given) => (await runCase(given, { backend: 'js' })).summary.checksum;

test('the default is classic, and a spread of shallow water follows the key', async () => {
  const spread = writePlugIn({
    'solver.mjs': `import base from 'forestwave/solvers/shallow-water'; export default { ...base };`,
  });
  const classic = await checksumOf(pond('shallow-water', 'classic'));
  const fourthOrder = await checksumOf(pond('shallow-water', 'fourth-order'));
  expect(fourthOrder).not.toBe(classic);
  expect(await checksumOf(pond('shallow-water'))).toBe(classic);
  expect(await checksumOf(pond(spread, 'fourth-order'))).toBe(fourthOrder);
});

test('an extension with a force follows the key', async () => {
  const forced = writePlugIn({
    'solver.mjs': `import base, { extend } from 'forestwave/solvers/shallow-water';
      export default extend(base, { force: () => ({ x: 0, y: 0 }) });`,
  });
  expect(await checksumOf(pond(forced, 'fourth-order'))).toBe(
    await checksumOf(pond('shallow-water', 'fourth-order')),
  );
});

test('days with open sides are warned of at fourth order alone', async () => {
  const warningsOf = async (scheme, boundary, end) => {
    const domain = { x: [0, 1e5], y: [0, 1e5], boundary };
    return (await planOf({ domain, time: { end }, topography: -100, physics: { scheme } }))
      .warnings;
  };
  expect(await warningsOf('fourth-order', 'open', '2d')).toEqual([expect.stringMatching(/grow/)]);
  expect(await warningsOf('fourth-order', 'open', '12h')).toEqual([]);
  expect(await warningsOf('fourth-order', 'wall', '2d')).toEqual([]);
  expect(await warningsOf('classic', 'open', '2d')).toEqual([]);
});

test('a run is resumed only with its own scheme', async () => {
  const out = scratchFolder();
  const given = (scheme) => ({
    ...pond('shallow-water', scheme),
    time: { end: 0.5 },
    checkpoint: { every: 0.1 },
  });
  await runIn(out, given(), { backend: 'js' });
  const resume = (scheme) => runIn(out, given(scheme), { backend: 'js', resume: true });
  await expect(resume('fourth-order')).rejects.toThrow(/physics.scheme/);
  expect((await resume('classic')).resumedFrom).toBeGreaterThan(0);
});

test('a bad scheme, or one for equations without water, is refused', async () => {
  await expect(runCase(pond('shallow-water', 'fourth'))).rejects.toThrow(/fourth-order/);
  const sound = squareCase('acoustics', { physics: { scheme: 'fourth-order' } });
  await expect(runCase(sound)).rejects.toThrow(/has no meaning for acoustics/);
});

test('the globe stays at rest with refinement boundaries at the corners of the cube', async () => {
  const runner = async (_, given) => {
    const { out, summary } = await runCase(given, { set: ['physics.scheme=fourth-order'] });
    return new Output(out, summary);
  };
  const { checks } = await globeRest.perform(runner, true);
  expect(checks.map(({ value }) => value)).toEqual([5, 0, 0]);
});

test('threads change no bit', async () => {
  const given = {
    ...pond('shallow-water', 'fourth-order'),
    refine: { maxLevel: 2, waveHeight: 1e-4 },
  };
  const { summary } = await runCase(given, { backend: 'js', threads: 3 });
  expect(summary.checksum).toBe(await checksumOf(given));
});
