/** A result that may be wrong gets a warning, and a sound one gets none. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '#src/index';
import { estimateMemory } from '#src/plan/memory';
import { prepare } from '#src/run/prepare';
import { planOf } from '../../support/cases.js';
import { scratchFolder } from '../../support/needs.js';
import { runCase } from '../../support/runs.js';

/** A dtopo file of a Gaussian uplift. */
function uplift(x, y, sigma, height = 5) {
  const file = join(scratchFolder(), 'uplift.tt3');
  const step = sigma / 2;
  const rows = Array.from({ length: 21 }, (_, j) =>
    Array.from(
      { length: 21 },
      (_, i) => height * Math.exp(-((i - 10) ** 2 + (j - 10) ** 2) / 8),
    ).join(' '),
  );
  const header = [21, 21, 1, x - 10 * step, y - 10 * step, 0, step, step, 0];
  const labels = ['mx', 'my', 'mt', 'xlower', 'ylower', 't0', 'dx', 'dy', 'dt'];
  writeFileSync(file, [...header.map((value, k) => `${value} ${labels[k]}`), ...rows].join('\n'));
  return { deformation: file };
}

const SEA = { domain: { x: [0, 1e5], y: [0, 1e5] }, time: { end: 1 }, topography: -100 };

describe('a source', () => {
  test('that the domain cuts is warned of, with the share lost, unless a wall mirrors it', async () => {
    const warnings = async (x, boundary) =>
      (await planOf({ ...SEA, domain: { ...SEA.domain, boundary }, source: uplift(x, 5e4, 4000) }))
        .warnings;
    expect(await warnings(-1000, 'open')).toEqual([expect.stringMatching(/cuts the source: 64 %/)]);
    expect(await warnings(0, 'wall')).toEqual([]);
    expect(await warnings(12_000, 'open')).toEqual([]);
  });

  test('smaller than the default mesh is resolved, and warned of on a chosen one', async () => {
    const small = {
      ...SEA,
      source: uplift(5e4, 5e4, 200),
      gauges: [{ name: 'top', x: 5e4, y: 5e4 }],
    };
    const { summary } = await runCase(small);
    expect(summary.gauges.top.maxEta).toBeGreaterThan(0.9 * 5);
    expect(summary.warnings).toEqual([]);
    expect((await planOf({ ...small, refine: { maxLevel: 3 } })).warnings).toEqual([
      expect.stringMatching(/too small for cells of 391 m.*needs level 6/),
    ]);
    const hump = {
      formula: (x, y) => Math.exp(-((x - 5e4) ** 2 + (y - 5e4) ** 2) / 8e4),
      spacing: 100,
      x: [49e3, 51e3],
      y: [49e3, 51e3],
    };
    expect(
      (await planOf({ ...SEA, initial: { surface: hump }, refine: { maxLevel: 3 } })).warnings,
    ).toEqual([expect.stringMatching(/^initial.surface is too small/)]);
  });
});

describe('a flood', () => {
  const slope = (x) => (x - 600) / 100;
  const beach = (more) => ({
    domain: { x: [0, 1024], y: [0, 64], patch: 8, blocks: [16, 1], boundary: 'wall' },
    time: { end: 400 },
    topography: { formula: slope, spacing: 8 },
    initial: { surface: { formula: (x) => Math.exp(-((x / 150) ** 2)), spacing: 8 } },
    refine: { maxLevel: 0 },
    maxima: [{ name: 'beach' }],
    ...more,
  });
  const warningsOf = async (more) => (await runCase(beach(more))).summary.warnings;

  test('that is whole gets no warning', async () => {
    const { summary } = await runCase(beach());
    expect(summary.maxima.beach.maxRunup).toBeGreaterThan(0.6);
    expect(summary.warnings).toEqual([]);
  });

  test('that touches the edge of its grid or DEM, or goes on at the end, is warned of', async () => {
    expect(await warningsOf({ maxima: [{ name: 'short', x: [400, 640], y: [0, 64] }] })).toEqual([
      expect.stringMatching(/"short" touches the edge of the grid, near \(636,/),
    ]);
    const topography = [
      beach().topography,
      { formula: slope, spacing: 2, x: [400, 640], y: [0, 64] },
    ];
    const nextTile = { formula: slope, spacing: 2, x: [640, 900], y: [0, 64] };
    expect(await warningsOf({ topography: [...topography, nextTile] })).toEqual([]);
    expect(await warningsOf({ topography })).toEqual([
      expect.stringMatching(/touches the edge of topography\[1\]/),
    ]);
    const { pixels } = await runCase(beach());
    const arrivals = (await pixels('beach', 'arrival_time')).filter(
      ({ x, value }) => x > 630 && value > 0,
    );
    const end = Math.min(...arrivals.map(({ value }) => value)) + 0.5;
    expect(await warningsOf({ time: { end } })).toEqual([
      expect.stringMatching(/still flooding when the run ends/),
    ]);
  });
});

describe('a gauge in a harbour that the coarse level takes for land', () => {
  const isHarbour = (x, y) => x < 3300 && Math.abs(y - 2100) < 40;
  const harbour = (more) => ({
    domain: { x: [0, 4096], y: [0, 4096], patch: 8 },
    time: { end: 20 },
    topography: { formula: (x, y) => (x < 2000 ? -50 : isHarbour(x, y) ? -4.7 : 10), spacing: 16 },
    gauges: [
      { name: 'quay', x: 3000, y: 2100 },
      { name: 'hill', x: 3000, y: 3000 },
    ],
    ...more,
  });

  test('has no values until it is resolved, while one on land reads dry', async () => {
    const regions = [{ x: [2900, 3100], y: [2050, 2150], minLevel: 5, from: 10 }];
    const { gauge, summary } = await runCase(harbour({ refine: { maxLevel: 0, regions } }));
    expect(gauge('quay')[0]).toMatchObject({ eta: NaN, depth: NaN });
    expect(gauge('quay').at(-1).depth).toBeCloseTo(4.7, 5);
    expect(gauge('hill')[0]).toMatchObject({ eta: NaN, depth: 0 });
    expect([summary.gauges.quay.resolvedAt, summary.gauges.hill.resolvedAt]).toEqual([10, 0]);
    expect(summary.warnings).toEqual([]);
  });

  test('while one whose cell is sea on the finest level keeps its record', async () => {
    const gauges = [{ name: 'shore', x: 2020, y: 500 }];
    const { gauge } = await runCase(harbour({ gauges, refine: { maxLevel: 2 } }));
    expect(gauge('shore')[0].eta).toBe(0);
  });

  test('is warned of once if it never is', async () => {
    const warningsOf = async (maxLevel) =>
      (await runCase(harbour({ refine: { maxLevel } }))).summary.warnings;
    expect(await warningsOf(0)).toEqual([expect.stringMatching(/"quay" stands in 4.7 m of water/)]);
    expect(await warningsOf(5)).toEqual([
      expect.stringMatching(/never became fine enough .* "quay"/),
    ]);
  });
});

test.for([
  ['the globe', { shape: 'globe', patch: 16 }],
  ['a rectangle', { lon: [-20, 60], lat: [0, 64], patch: 8 }],
])('no level of %s fills the Black Sea', async ([, domain]) => {
  const regions = [{ lon: [24, 27], lat: [38, 41], minLevel: 3, from: 600 }];
  const { summary, gauge } = await runCase({
    domain,
    time: { end: 1200 },
    topography: 'etopo5',
    refine: { minLevel: 1, maxLevel: 1, regions },
    gauges: [{ name: 'black', lon: 33, lat: 43 }],
    maxima: [{ name: 'crimea', lon: [32, 36], lat: [43, 45], resolution: '15arcmin' }],
  });
  expect(gauge('black').map(({ depth }) => depth)).toEqual(gauge('black').map(() => 0));
  // The basin holds 5e14 m³.
  expect(Math.abs(summary.volume.final)).toBeLessThan(1e12);
  expect(summary.warnings).toEqual(
    ['black', 'crimea'].map((name) => expect.stringMatching(`"${name}" .* cut off from the sea`)),
  );
});

test('a step too short for the run to end is warned of while it runs, and so is an unknown option', async () => {
  const stopper = new AbortController();
  const warnings = [];
  const onWarning = (text) => warnings.push(text) > 1 && stopper.abort();
  const endless = {
    ...SEA,
    domain: { x: [0, 100], y: [0, 100] },
    time: { end: '1000d' },
    initial: { u: 0.1 },
    refine: { maxLevel: 0 },
  };
  await expect(runCase(endless, { signal: stopper.signal, onWarning, thread: 1 })).rejects.toThrow(
    /was stopped/,
  );
  expect(warnings).toEqual([
    expect.stringMatching(/`thread` is not an option of run.*Did you mean "threads"/),
    expect.stringMatching(/time step is only 0.09 s on level 0.* 1e\+9 more/),
  ]);
});

test.for([
  [
    { x: [0, 64], y: [0, 64] },
    { x: [31, 33], y: [31, 32.5] },
  ],
  [
    { x: [0, 64], y: [0, 64], boundary: 'periodic' },
    { x: [0, 1], y: [15, 17] },
  ],
  [{ shape: 'globe' }, { lon: [44, 46], lat: [34, 36] }],
])("`check`'s ceiling on patches holds the 2:1 balance too: %j", async ([domain, box]) => {
  const given = {
    domain: { ...domain, patch: 8 },
    time: { end: 1e-3 },
    topography: -1,
    refine: { minLevel: 1, maxLevel: 1, regions: [{ ...box, minLevel: 7 }] },
  };
  const { plan, geometry, layout } = await prepare(given, {});
  const { mostPatches } = estimateMemory(plan, geometry, layout, true);
  const used = (await runCase(given)).summary.mesh.mostPatches;
  expect(mostPatches).toBeGreaterThanOrEqual(used);
  expect(mostPatches).toBeLessThan(3 * used);
});

describe("the user's files", () => {
  const tank = {
    domain: { x: [0, 640], y: [0, 640], patch: 8, boundary: 'wall' },
    time: { end: 40 },
    topography: -10,
    initial: { u: 0.1 },
    refine: { maxLevel: 0 },
    gauges: [{ name: 'a', x: 50, y: 50 }],
    frames: { every: 5, format: 'vtk' },
    checkpoint: { every: 10 },
  };

  test("an earlier run's gauge is not deleted by the run that reads it", async () => {
    const { out } = await runCase(tank);
    const file = join(out, 'gauges/a.csv');
    const before = readFileSync(file, 'utf8');
    const series = { file, valueColumn: 'eta' };
    for (const reads of [
      { domain: { ...tank.domain, boundary: { west: { wave: series } } } },
      { gauges: [{ name: 'b', x: 50, y: 50, observed: series }] },
    ])
      await expect(runCase({ ...tank, ...reads }, { out })).rejects.toThrow(
        /which this run would delete/,
      );
    expect(readFileSync(file, 'utf8')).toBe(before);
  });

  test('resuming refuses a gauge file that was saved again, and tells of a missing frame', async () => {
    const { out } = await runCase(tank);
    const resume = () =>
      run({ ...tank, time: { end: 50 } }, { out, resume: true, threads: 1, backend: 'wasm' });
    const [gauge, frame] = [join(out, 'gauges/a.csv'), join(out, 'frames/mesh_0001.vtu')];
    const text = readFileSync(gauge, 'utf8');
    writeFileSync(gauge, text.replaceAll('\n', '\r\n'));
    await expect(resume()).rejects.toThrow(/a.csv: was saved again with CRLF/);
    writeFileSync(gauge, `\ufeff${text}`);
    await expect(resume()).rejects.toThrow(/a.csv: has been changed/);
    writeFileSync(gauge, text);
    rmSync(frame);
    const { resumedFrom, warnings } = await resume();
    expect(resumedFrom).toBeGreaterThan(10);
    expect(warnings).toEqual([expect.stringMatching(/mesh_0001.vtu was deleted/)]);
  });
});
