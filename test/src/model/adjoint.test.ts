import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describePlan } from '#src/plan/describe';
import { decodeData } from '#src/report/store';
import { prepare } from '#src/run/prepare';
import { demFile } from '../../support/cases.js';
import { breakOff, guidedCase, resultsIn, runIn, unbroken } from '../../support/long-runs.js';
import { scratchFolder } from '../../support/needs.js';
import { etaAt, runCase } from '../../support/runs.js';

const unguided = (given) => ({ ...given, refine: { ...given.refine, adjoint: false } });

/** The guided run's misfit at each gauge, and its share of the unguided run's cell updates. */
async function compare(given) {
  const [guided, full] = [await runCase(given), await runCase(unguided(given))];
  const misfits = given.gauges.map(({ name }) => {
    const [rows, reference] = [guided.gauge(name), full.gauge(name)];
    const norm = (of) => Math.hypot(...reference.map(of));
    return norm(({ time, eta }) => etaAt(rows, time) - eta) / norm(({ eta }) => eta);
  });
  const share = guided.summary.cellUpdates / full.summary.cellUpdates;
  return { guided, misfit: Math.max(...misfits), share };
}

test('a gauge gets the wave and its echo, which sets out away from it, for less work', async () => {
  const { guided, misfit, share } = await compare(guidedCase());
  const echo = guided.gauge('east').filter(({ time }) => time > 1100);
  expect(Math.max(...echo.map(({ eta }) => eta))).toBeGreaterThan(0.04);
  expect(misfit).toBeLessThan(0.03);
  expect(share).toBeLessThan(0.85);
  expect(guided.summary.warnings).toEqual([]);
  const { contents } = decodeData(readFileSync(join(guided.out, 'report.data')), 'report.data');
  expect(contents.water.caveat).toMatch(/too low/);
});

test('a harbour that coarse cells take for land is served as well as a gauge with a far higher wave', async () => {
  const isHarbour = (x, y) => x < 262e3 && Math.abs(y - 200e3) < 3e3;
  const ground = (x, y) => (x < 240e3 ? -4000 : isHarbour(x, y) ? -200 : 3000);
  const given = guidedCase();
  const { misfit } = await compare({
    ...given,
    time: { end: 1500 },
    topography: { file: demFile([0, 400e3], [0, 400e3], 2000, ground), positive: 'up' },
    refine: {
      ...given.refine,
      regions: [{ x: [236e3, 264e3], y: [195e3, 205e3], minLevel: 5 }],
    },
    gauges: [
      { name: 'source', x: 60e3, y: 200e3 },
      { name: 'harbour', x: 255e3, y: 200e3 },
    ],
  });
  expect(misfit).toBeLessThan(0.05);
});

test('on the globe, it follows a wave over the pole to a gauge on the date line', async () => {
  const formula = (lon, lat) => Math.exp(-(((lon / 2) ** 2 + (lat - 60) ** 2) / 50));
  const { misfit, share } = await compare({
    domain: { shape: 'globe', patch: 8 },
    time: { end: '10h' },
    topography: -4000,
    initial: { surface: { formula, spacing: 1 } },
    refine: { minLevel: 1, maxLevel: 3, waveHeight: 0.002, adjoint: true },
    gauges: [{ name: 'beyond', lon: 180, lat: 65 }],
  });
  expect(misfit).toBeLessThan(0.05);
  expect(share).toBeLessThan(0.7);
});

test('threads and a restart change no bit, and the targets and the end cannot change', async () => {
  const [out, given] = [scratchFolder(), { ...guidedCase(), checkpoint: { every: 300 } }];
  await breakOff(out, given, 900, { threads: 2 });
  for (const changed of [
    unguided(given),
    { ...given, time: { end: 2000 } },
    { ...given, gauges: [...given.gauges, { name: 'more', x: 1e3, y: 1e3 }] },
  ])
    await expect(runIn(out, changed, { resume: true })).rejects.toThrow(/refine\.adjoint/);
  expect((await runIn(out, given, { resume: true })).resumedFrom).toBeGreaterThan(600);
  expect(resultsIn(out)).toEqual(await unbroken('guided', guidedCase()));
});

test('many gauges share a few solves, which `check` shows, and frames earn a warning', async () => {
  const gauges = Array.from({ length: 100 }, (_, k) => ({
    name: `g${k}`,
    x: 20e3 + 40e3 * (k % 10),
    y: 20e3 + 40e3 * Math.floor(k / 10),
  }));
  const prepared = await prepare({ ...guidedCase(), gauges, frames: { every: 500 } }, {});
  expect((await describePlan(prepared)).join('\n')).toMatch(/Adjoint\n {2}8 groups of targets/);
  expect(prepared.plan.warnings).toContainEqual(
    expect.stringMatching(/refine.adjoint, the frames/),
  );
});

test('it shows progress and can be stopped', async () => {
  const stop = new AbortController();
  const onPreparing = ({ share }) => share > 0.5 && stop.abort();
  await expect(prepare(guidedCase(), { signal: stop.signal, onPreparing })).rejects.toThrow(
    /stopped while solving the adjoint/,
  );
});

test.for([
  [{ gauges: [] }, /refine.adjoint.*needs a gauge or a maxima grid/s],
  [{ topography: 0.5 }, /refine.adjoint.*finds no sea/s],
])('it refuses %j', async ([changes, message]) => {
  await expect(prepare({ ...guidedCase(), ...changes }, {})).rejects.toThrow(message);
});
