import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as long from '../support/long-runs.js';
import { needProgram, root, scratchFolder } from '../support/needs.js';
import { runCase } from '../support/runs.js';

const { caseFile, resultsIn, runIn, runWords, start, summaryIn } = long;

const BOX = { x: [0.26, 0.49], y: [0.26, 0.49] };
const heat = (parameters, more) => ({
  domain: { x: [0, 1], y: [0, 1], patch: 8, boundary: 'wall' },
  physics: { equations: join(root, 'test/support/solvers/heat.ts'), parameters },
  refine: { minLevel: 2, maxLevel: 2, regions: [{ ...BOX, minLevel: 3 }] },
  ...more,
});
/** On both sides of the boundaries between levels, and by the domain's sides. */
const GAUGES = [0.07, 0.22, 0.27, 0.47, 0.53, 0.93].map((x, k) => ({ name: `g${k}`, x, y: 0.47 }));
const worstAtGauges = ({ gauge }, exact) =>
  Math.max(...GAUGES.map(({ name, x, y }) => Math.abs(gauge(name).at(-1).q - exact(x, y))));

test.for([
  ['chebyshev', 0.25, 5],
  ['red-black', 1e4, 14],
])(
  '%s cycles at a diffusion number of %s do not grow with the levels',
  async ([smoother, number, most]) => {
    const cycles = [];
    for (const maxLevel of [2, 5]) {
      const dx = 1 / (8 << maxLevel);
      const formula = (x, y) => +(Math.hypot(x - 0.4, y - 0.6) < 0.2);
      const { summary } = await runCase(
        heat(
          { smoother, diffusivity: 1, speed: 1e-9, tolerance: 1e-8 },
          {
            time: { end: number * dx * dx },
            initial: { q: { formula, spacing: dx } },
            refine: { maxLevel },
          },
        ),
      );
      expect(summary.maxLevel).toBe(maxLevel);
      expect(Math.abs(summary.conserved.q.source)).toBeLessThan(1e-13);
      cycles.push(summary.solves[0].mostCycles);
    }
    expect(cycles[0]).toBeGreaterThan(1);
    expect(cycles[1]).toBeLessThanOrEqual(Math.min(cycles[0] + 2, most));
  },
);

test('it is of second order through boundaries between levels', async () => {
  const decay = Math.exp(-8 * Math.PI ** 2 * 0.05 * 0.2);
  const exact = (x, y) => 1 + decay * Math.cos(2 * Math.PI * x) * Math.cos(2 * Math.PI * y);
  const errors = [];
  for (const patch of [8, 32]) {
    const given = heat({ diffusivity: 0.05 }, { time: { end: 0.2 }, gauges: GAUGES });
    errors.push(
      worstAtGauges(await runCase({ ...given, domain: { ...given.domain, patch } }), exact),
    );
  }
  expect(Math.log2(errors[0] / errors[1]) / 2).toBeGreaterThan(1.8);
});

test('custom sides hold their values, and a plane between them is exact on all levels', async () => {
  const given = heat(
    { diffusivity: 1e3, implicitness: 1 },
    { time: { end: 0.15 }, gauges: GAUGES },
  );
  given.domain.boundary = 'custom';
  given.refine.regions.push({ x: [0, 0.1], y: [0.3, 0.4], minLevel: 4 });
  expect(worstAtGauges(await runCase(given), (x, y) => x + 2 * y)).toBeLessThan(1e-7);
});

test.for([
  [{ above: 0 }, /heat failed: its equation or its solution is not a finite number/],
  [{ above: 1e12, below: -1 }, /heat failed: after \d+ cycles its error had (grown|stalled)/],
])('a solve that cannot converge says why and where: %#', async ([flaw, why]) => {
  const given = heat({ flaw: { x: 0.7, y: 0.8, ...flaw } }, { time: { end: 0.1 } });
  const error = await runCase(given).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error?.name).toBe('RunError');
  expect(error.message).toMatch(why);
  expect(error.message).toMatch(/0\.(6[5-9]|7[0-4])\d*\D+0\.(7[5-9]|8[0-4])/);
});

/** Stiff enough for every grid, on a mesh that keeps changing and has each kind of side. */
const CHANGING = heat(
  { diffusivity: 0.3, tolerance: 1e-4 },
  {
    domain: {
      x: [0, 2],
      y: [0, 1],
      blocks: [2, 1],
      patch: 8,
      boundary: { west: 'periodic', east: 'periodic', south: 'wall', north: 'custom' },
    },
    time: { end: 0.2 },
    refine: {
      minLevel: 1,
      maxLevel: 2,
      error: 0.2,
      regions: [{ ...BOX, minLevel: 3, from: 0.05, until: 0.12 }],
    },
    gauges: GAUGES.slice(2, 4),
    frames: { every: 0.05 },
    checkpoint: { every: 0.05 },
  },
);
const FILES = /^(gauges|frames)/;
let reference;
const outcomeIn = (out) => ({ ...resultsIn(out, FILES), solves: summaryIn(out).solves });
async function expected() {
  if (reference) return reference;
  const out = scratchFolder();
  await runIn(out, CHANGING);
  return (reference = outcomeIn(out));
}

test.for([
  ['js', 1],
  ['native', 3],
])('%s on %s threads gives the same bits', async ([backend, threads], context) => {
  if (backend === 'native') needProgram(context, 'cc');
  const out = scratchFolder();
  expect((await runIn(out, CHANGING, { backend, threads })).backend).toBe(backend);
  expect(outcomeIn(out)).toEqual(await expected());
});

test.for([2, 3])('%s ranks give the same bits', async (ranks, context) => {
  needProgram(context, 'mpirun.mpich');
  const out = scratchFolder();
  const prefix = ['mpirun.mpich', '-n', String(ranks)];
  const { status, stderr } = await start(runWords(caseFile(CHANGING), out), { prefix });
  expect(status, stderr).toBe(0);
  expect(summaryIn(out).ranks).toBe(ranks);
  expect(outcomeIn(out)).toEqual(await expected());
});

test('a resumed run gives the same bits', async () => {
  const out = scratchFolder();
  await runIn(out, CHANGING, { set: ['time.end=0.15'] });
  expect((await runIn(out, CHANGING, { resume: true })).resumedFrom).toBeGreaterThan(0);
  expect(outcomeIn(out)).toEqual(await expected());
});
