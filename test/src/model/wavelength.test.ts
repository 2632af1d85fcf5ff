import { expect, test } from 'vitest';
import { tohokuCase } from '#src/case/tohoku';
import { prepare } from '#src/run/prepare';
import { waveMaker } from '../../../dist/examples/flume.js';
import { ring } from '../../support/exact-crests.js';
import { runCase } from '../../support/runs.js';

const warningsOf = async (given) => (await prepare(given, {})).plan.warnings;
const lossIn = (warning) => Number(/about (\d+) %/.exec(warning)[1]) / 100;
const levelIn = (warning) => Number(/level (\d+)/.exec(warning)[1]);
const FAR = { kilometres: 400 };

test('a damped crest is foretold, and the resolution that is named does keep it', async () => {
  const lossOf = async (maxLevel) => {
    const { given, exact } = ring({ maxLevel }, { kilometres: 200 });
    const { summary } = await runCase(given);
    const losses = Object.keys(exact).map(
      (name) => 1 - summary.gauges[name].maxEta / exact[name].maxEta,
    );
    return { warnings: summary.warnings, loss: (losses[0] + losses[1]) / 2 };
  };
  const coarse = await lossOf(1);
  expect(coarse.warnings).toEqual([
    expect.stringMatching(/cells to its length.*resolution of 1 km/),
  ]);
  expect(Math.abs(lossIn(coarse.warnings[0]) - coarse.loss)).toBeLessThan(0.06);
  const fine = await lossOf(levelIn(coarse.warnings[0]));
  expect(fine.warnings).toEqual([]);
  expect(fine.loss).toBeLessThan(0.1);
});

test('only a wave that reaches a record matters, and a flattened source is told of once', async () => {
  const { given } = ring({ maxLevel: 3 }, FAR);
  expect(await warningsOf({ ...given, gauges: [] })).toEqual([]);
  expect(await warningsOf({ ...given, time: { end: 600 } })).toEqual([]);
  expect(await warningsOf({ ...given, refine: { maxLevel: 0 } })).toEqual([
    expect.stringMatching(/flatten/),
  ]);
});

test('the same wave needs sgn in deep water alone', async () => {
  const over = (depth, physics) =>
    warningsOf(ring({ maxLevel: 5 }, { ...FAR, depth, physics }).given);
  expect(await over(200)).toEqual([]);
  expect(await over(2000)).toEqual([expect.stringMatching(/disperse.*sgn/)]);
  expect(await over(2000, { equations: 'sgn' })).toEqual([]);
});

test("a side's waves are judged by their period", async () => {
  const flume = (period) => ({
    domain: { x: [0, 6400], y: [0, 400], boundary: { west: waveMaker(0.01, period, 4000) } },
    time: { end: 4000 },
    topography: -1,
    refine: { maxLevel: 0 },
    gauges: [{ name: 'far', x: 6000, y: 200 }],
  });
  expect(await warningsOf(flume(50))).toEqual([
    expect.stringMatching(/west side has about 1\d cells/),
  ]);
  expect(await warningsOf(flume(400))).toEqual([]);
});

test('Tohoku at 7.5 arcmin is too coarse', async () => {
  expect(await warningsOf(tohokuCase())).toContainEqual(
    expect.stringMatching(/cells to its length/),
  );
});
