/** Open and `wave` sides lose energy and return to sea level. The study `open-sides` measures more. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Output } from '../../../dist/validation/output.js';
import { energies, largestGrowth } from '../../../dist/validation/studies/open-sides/energy.js';
import { reflections } from '../../../dist/validation/studies/open-sides/reflection.js';
import { planOf } from '../../support/cases.js';
import { scratchFolder } from '../../support/needs.js';
import { forestwave, runCase } from '../../support/runs.js';

async function outputOf(given, set) {
  const { out, summary } = await runCase(given, { set });
  return new Output(out, summary);
}

function seriesFile(rows) {
  const file = join(scratchFolder(), 'wave.csv');
  writeFileSync(file, ['time (s),eta', ...rows].join('\n'));
  return file;
}

const wet = ({ values }) => Array.from(values).filter((value) => !Number.isNaN(value));
const largest = (values) => Math.max(...values.map(Math.abs));
const noise = (x, y) => Math.abs(43758.5453 * Math.sin(1.271 * x + 3.117 * y)) % 1;
const hump = (height, x0, y0, radius) => ({
  formula: (x, y) => height * Math.exp(-((x - x0) ** 2 + (y - y0) ** 2) / radius ** 2),
  spacing: radius / 8,
});
const thrust = (lon, lat, strike) => ({
  fault: [
    {
      ...{ lon, lat, strike, depth: '10km', length: '200km', width: '80km' },
      ...{ dip: 15, rake: 90, slip: 10, reference: 'top-center' },
    },
  ],
});

async function expectDecay(given, height) {
  const output = await outputOf(given);
  const history = await energies(output, 'lon' in given.domain);
  expect(largestGrowth(history)).toBeLessThan(1);
  const [eta, depth] = [await output.lastFrame('eta'), await output.lastFrame('depth')];
  const atSea = Array.from(eta.values).filter((_, k) => depth.values[k] > 50);
  expect(largest(atSea)).toBeLessThan(height);
  const { unexplained, displaced } = output.summary.volume;
  expect(Math.abs(unexplained)).toBeLessThan(1e-9 * displaced);
}

test.for([
  ['among islands and trenches', { lon: [118, 130], lat: [-10, 2] }, thrust(126, -6, 20), false],
  ['with the Coriolis force', { lon: [138, 150], lat: [32, 44] }, thrust(143.5, 38, 195), true],
])('the sea falls quiet %s', ([, box, source, coriolis]) =>
  expectDecay(
    {
      domain: { ...box, blocks: [4, 4], patch: 8 },
      time: { end: '96h' },
      physics: { coriolis },
      topography: 'etopo5',
      source,
      refine: { maxLevel: 0 },
      frames: { every: '12h' },
    },
    0.002,
  ),
);

test.for(['open', 'wave'])('the sea returns to its level where %s sides cut the source', (kind) => {
  const side = kind === 'open' ? kind : { wave: seriesFile(['0,0', '1,0']) };
  const boundary = { west: side, east: side, south: side, north: side };
  return expectDecay(
    {
      domain: { lon: [140, 143.5], lat: [37.5, 41], blocks: [4, 4], patch: 8, boundary },
      time: { end: '12h' },
      topography: 'etopo5',
      source: thrust(143.6, 38, 195),
      refine: { maxLevel: 0 },
      frames: { every: '2h' },
    },
    0.01,
  );
});

const SQUARE = { x: [0, 3200], y: [0, 3200], blocks: [2, 2], patch: 8 };

test('waves and currents die out over a bed of noise, with finer cells along two sides', () =>
  expectDecay(
    {
      domain: SQUARE,
      time: { end: 1500 },
      physics: { manning: 0 },
      topography: { formula: (x, y) => 40 - 240 * noise(x, y), spacing: 100 },
      initial: { surface: hump(30, 1000, 1200, 400) },
      refine: { maxLevel: 0, regions: [{ x: [0, 700], y: [0, 700], minLevel: 2 }] },
      frames: { every: 250, level: 2 },
    },
    0.02,
  ));

test.for([
  ['one side cuts', hump(1, 0, 1200, 600)],
  ['every side cuts', hump(1, 1500, 1700, 2000)],
])('a hump that %s drains away', ([, surface]) =>
  expectDecay(
    {
      domain: SQUARE,
      time: { end: 900 },
      topography: { formula: (x, y) => -60 - 100 * noise(x, y), spacing: 200 },
      initial: { surface },
      refine: { maxLevel: 0 },
      frames: { every: 300 },
    },
    0.001,
  ),
);

test.for(['sgn', 'lannes-marche'])(
  '%s falls quiet where two levels meet an open side',
  (equations) =>
    expectDecay(
      {
        domain: { ...SQUARE, patch: 16 },
        time: { end: 900 },
        physics: { equations, manning: 0 },
        topography: { formula: (x, y) => x / 18 - 150 - 80 * noise(x, y), spacing: 200 },
        initial: { surface: hump(2, 200, 1200, 300) },
        refine: { maxLevel: 0, regions: [{ x: [0, 500], y: [0, 500], minLevel: 1 }] },
        frames: { every: 150, level: 1 },
      },
      1e-4,
    ),
);

test('a `wave` side reflects as little as an open one, and `extrapolate` far more', async () => {
  const at45 = async (east) =>
    (
      await reflections((_, given, set) => outputOf(given, set), 'pulse', 48, [
        `domain.boundary.east=${JSON.stringify(east)}`,
      ])
    ).y.at(-1);
  expect(await at45({ wave: seriesFile(['0,0', '1,0']) })).toBeLessThan(0.1);
  expect(await at45('extrapolate')).toBeGreaterThan(0.1);
});

test('the sides keep the mirror symmetries of a square, diagonals included', async () => {
  const output = await outputOf({
    domain: { ...SQUARE, x: [-1024, 1024], y: [-1024, 1024] },
    time: { end: 90 },
    topography: -50,
    initial: { surface: hump(5, 0, 0, 256) },
    refine: { minLevel: 1, maxLevel: 1 },
    frames: { every: 90 },
  });
  const { values, columns: n } = await output.lastFrame('eta');
  const moved = (to) => Array.from(values, (_, k) => values[to(k % n, Math.floor(k / n))]);
  expect(moved((i, j) => j * n + n - 1 - i)).toEqual(Array.from(values));
  expect(moved((i, j) => i * n + j)).toEqual(Array.from(values));
});

const along = (formula) => ({ formula, spacing: 12.5 });
const swell = () =>
  seriesFile(Array.from({ length: 601 }, (_, time) => `${time},${0.2 * Math.sin(time / 15) ** 3}`));

/** The last frames of a case with its open sides, and with `extrapolate` in their place. */
async function besideExtrapolated(given, boundary = {}) {
  const frames = [];
  for (const kind of ['open', 'extrapolate']) {
    const output = await outputOf({
      domain: {
        ...{ x: [0, 3200], y: [0, 800], blocks: [8, 2], patch: 8 },
        boundary: { west: kind, east: kind, south: kind, north: kind, ...boundary },
      },
      time: { end: 600 },
      refine: { maxLevel: 0 },
      frames: { every: 600 },
      ...given,
    });
    frames.push(Array.from((await output.lastFrame('depth')).values));
  }
  return frames;
}

test.for([
  ['a uniform current', -10, { u: 1, v: 0.3 }],
  ['a supercritical stream', -1, { u: 8 }],
  [
    'a river down a slope',
    along((x) => 20 - x / 1e3),
    { surface: along((x) => 22 - x / 1e3), u: 2 },
  ],
  ['a river at sea level', along((x) => -2 - x / 1e3), { surface: along((x) => -x / 1e3), u: 2 }],
  ['a sloping surface', -10, { surface: along((x) => 1 - x / 3200) }],
  ['a surface that slopes both ways', -10, { surface: along((x, y) => (x + 4 * y) / 6400 - 0.5) }],
  ['a lake above sea level', along((x) => x / 200 - 8), { surface: 3.7 }],
  ['a lake below sea level', along((x) => x / 200 - 12), { surface: -3.7 }],
])('%s goes on past open sides', async ([, topography, initial]) => {
  const [open, extrapolated] = await besideExtrapolated({ topography, initial });
  expect(open).toEqual(extrapolated);
});

test.for([
  ['onto water', -2, (x) => (x < 1000 ? 3 : 0)],
  ['onto land', 1, (x) => (x < 1000 ? 6 : 1)],
  ['onto a dry bed below sea level', -2, (x) => (x < 1000 ? 3 : -2)],
])('a dam breaks %s, with its reservoir on three open sides', async ([, topography, surface]) => {
  const given = { topography, initial: { surface: along(surface) }, physics: { manning: 0 } };
  const [open, extrapolated] = await besideExtrapolated(given);
  expect(largest(open.map((depth, k) => depth - extrapolated[k]))).toBeLessThan(0.05);
});

test.for([
  ['from a `wave` side', () => [{}, { west: { wave: swell() } }]],
  [
    'from `initial`',
    () => [
      { initial: { surface: along((x) => Math.exp(-(((x - 1500) / 200) ** 2))) } },
      { west: 'wall' },
    ],
  ],
])('a plane wave %s runs along open sides, up a beach and back', async ([, make]) => {
  const [given, boundary] = make();
  const topography = along((x) => Math.max(-20, (x - 3000) / 50));
  const [open, extrapolated] = await besideExtrapolated({ topography, ...given }, boundary);
  expect(largest(open.map((depth, k) => depth - extrapolated[k]))).toBeLessThan(1e-3);
});

test('waves on a lake leave it at its own level', async () => {
  const { formula, spacing } = hump(1, 1600, 1600, 400);
  const output = await outputOf({
    domain: SQUARE,
    time: { end: 1500 },
    topography: { formula: (x, y) => 100 * noise(x, y), spacing: 200 },
    initial: { surface: { formula: (x, y) => 150 + formula(x, y), spacing } },
    refine: { maxLevel: 0 },
    frames: { every: 1500 },
  });
  expect(largest(wet(await output.lastFrame('eta')).map((eta) => eta - 150))).toBeLessThan(1e-3);
});

test('`check` says what lies beyond each open side', () => {
  const file = join(scratchFolder(), 'case.yaml');
  const domain = { ...SQUARE, boundary: { south: 'extrapolate' } };
  const linesFor = (initial) => {
    writeFileSync(file, JSON.stringify({ domain, time: { end: 9 }, topography: -5, initial }));
    return forestwave(['check', file]).stdout;
  };
  expect(linesFor({ surface: 2 })).toContain('east open (to a lake at 2 m), south extrapolate');
  expect(linesFor({ u: 1 })).toContain('west open (extrapolated');
});

test('no sea flows into a valley that is dry below the datum', async () => {
  const bed = (x, y) => 10 - 0.015 * x + ((y - 500) / 200) ** 2;
  const { gauge } = await runCase({
    domain: { x: [0, 1000], y: [0, 1000], patch: 8, boundary: { west: 'wall' } },
    time: { end: 30 },
    topography: { formula: bed, spacing: 10 },
    initial: { surface: { formula: (x, y) => (x < 200 ? 12 : bed(x, y) - 1), spacing: 10 } },
    refine: { maxLevel: 0 },
    gauges: [{ name: 'valley', x: 950, y: 500 }],
  });
  expect(largest(gauge('valley').map(({ depth }) => depth))).toBe(0);
});

test('a tide in `initial.surface` is the level of every side, though a hump touches some', async () => {
  const { formula, spacing } = hump(2, 1e4, 5e4, 2.5e4);
  const { gauge, summary } = await runCase({
    domain: { x: [0, 1e5], y: [0, 1e5], patch: 8 },
    time: { end: '12h' },
    topography: -50,
    initial: { surface: { formula: (x, y) => 1 + formula(x, y), spacing } },
    refine: { maxLevel: 0 },
    gauges: [{ name: 'centre', x: 5e4, y: 5e4 }],
  });
  expect(gauge('centre').at(-1).eta).toBeCloseTo(1, 2);
  expect(gauge('centre').at(-1).u).toBeCloseTo(0, 2);
  expect(summary.warnings).toEqual([]);
});

test('open sides that a current makes extrapolate are warned of over an uneven bed', async () => {
  const warningsOf = async (boundary) =>
    (
      await planOf({
        domain: { x: [0, 1e5], y: [0, 1e5], boundary },
        topography: { formula: (x) => -50 - x / 1000, spacing: 1000 },
        initial: { u: 0.01 },
      })
    ).warnings;
  expect(await warningsOf('open')).toEqual([expect.stringMatching(/last cells: south, north\./)]);
  expect(await warningsOf('extrapolate')).toEqual([]);
});
