import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { breakOff, caseFile, resultsIn, runIn, runWords, unbroken } from '../support/long-runs.js';
import { needProgram, scratchFolder } from '../support/needs.js';
import { CLI, runCase } from '../support/runs.js';
import { demFile } from '../support/cases.js';

const MODELS = ['sgn', 'madsen-sorensen', 'lannes-marche'];
const bell = (x, y) => Math.exp(-x * x - y * y);
const surfaceAt = (gauge, name) => gauge(name).map(({ eta }) => eta);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Short waves meet an island, in water up to five cells deep, on a mesh that follows them. */
const island = () => ({
  domain: { x: [0, 1600], y: [0, 1600], patch: 8, boundary: { west: 'wall' } },
  time: { end: 18 },
  physics: { equations: 'sgn' },
  topography: {
    file: demFile(
      [0, 1600],
      [0, 1600],
      25,
      (x, y) => 140 * bell((x - 900) / 200, (y - 800) / 200) - 120,
    ),
    positive: 'up',
  },
  initial: {
    surface: {
      file: demFile([0, 1600], [0, 1600], 25, (x, y) => 4 * bell((x - 400) / 120, (y - 700) / 120)),
    },
  },
  refine: { maxLevel: 3, waveHeight: 0.3 },
  gauges: [{ name: 'lee', x: 800, y: 500 }],
  checkpoint: { every: 5 },
});

test.for([
  ['js', 2],
  ['native', 3],
])(
  'sgn on %s and %s threads gives the bits of wasm on one',
  async ([backend, threads], context) => {
    if (backend === 'native') needProgram(context, 'cc');
    const out = scratchFolder();
    const summary = await runIn(out, island(), { backend, threads });
    expect(summary.solves[0].mostCycles).toBeGreaterThan(2);
    expect(Math.abs(summary.volume.unexplained)).toBeLessThan(1e-12 * summary.volume.displaced);
    expect(resultsIn(out)).toEqual(await unbroken('island', island()));
  },
);

test('sgn that is broken off and resumed on three ranks gives the same bits', async (context) => {
  needProgram(context, 'mpirun.mpich');
  const [out, given] = [scratchFolder(), island()];
  await breakOff(out, given, 5);
  const words = runWords(caseFile(given), out, '--resume');
  execFileSync('mpirun.mpich', ['-n', '3', process.execPath, CLI, ...words]);
  expect(resultsIn(out)).toEqual(await unbroken('island', given));
});

test('water that is all below minDepth needs no solve, and moves as shallow water does', async () => {
  const plain = await runCase({ ...island(), physics: { alpha: 1 } });
  const { summary, gauge } = await runCase({
    ...island(),
    physics: { equations: 'sgn', minDepth: 200 },
  });
  expect(summary.solves[0].solves).toBe(0);
  expect(summary.warnings).toContainEqual(expect.stringMatching(/no dispersion.*minDepth/));
  expect(plain.summary.warnings).toEqual([expect.stringMatching(/physics.alpha .* ignored/)]);
  expect(gauge('lee')).toEqual(plain.gauge('lee'));
});

test.for([
  ['sgn', 'short steps with no pressure to spare', { alpha: 1 }, 0.2, 1, 0],
  ['sgn', 'oblong cells', {}, 0.9, 4, 0],
  ['lannes-marche', 'a rough bed', {}, 0.9, 1, 1],
])('noise in %s does not grow over %s', async ([equations, , physics, cfl, oblong, roughness]) => {
  const dx = 1 / 16;
  const noise = (x, y) => ((Math.abs(Math.sin(x * 127.1 + y * 311.7)) * 43758.5) % 1) - 0.5;
  const { gauge } = await runCase({
    domain: {
      x: [0, 16 * dx],
      y: [0, 16 * dx * oblong],
      blocks: [1, 1],
      patch: 8,
      boundary: 'wall',
    },
    time: { end: 600 * cfl * (dx / 3.2), cfl },
    physics: { equations, minDepth: 0, manning: 0, ...physics },
    topography: { formula: (x, y) => roughness * noise(y, x) - 1, spacing: 2 * dx },
    initial: { surface: { formula: (x, y) => 1e-3 * noise(x, y), spacing: dx } },
    refine: { minLevel: 1, maxLevel: 1 },
    gauges: [{ name: 'middle', x: 6.5 * dx, y: 7.5 * dx * oblong }],
  });
  expect(largest(surfaceAt(gauge, 'middle'))).toBeLessThan(5e-4);
});

/** A channel 1 m deep and eight cells wide, four waves long, which a sine wave enters from the west. */
function channel(kh, physics, more = {}) {
  const frequency = Math.sqrt(9.81 * kh * Math.tanh(kh));
  const [period, length] = [(2 * Math.PI) / frequency, (2 * Math.PI) / kh];
  const wave = join(scratchFolder(), 'wave.csv');
  const rows = Array.from({ length: 1000 }, (_, k) => (k * period) / 50).map(
    (time) => `${time},${0.001 * Math.min(1, time / period / 3) * Math.sin(frequency * time)}`,
  );
  writeFileSync(wave, `time (s),eta\n${rows.join('\n')}\n`);
  const given = {
    domain: {
      x: [0, 4 * length],
      y: [0, length / 4],
      blocks: [16, 1],
      patch: 8,
      boundary: { west: { wave } },
    },
    time: { end: 18 * period },
    physics: { manning: 0, minDepth: 0, ...physics },
    topography: -1,
    refine: { maxLevel: 0 },
    gauges: [0, 1, 2, 3, 4, 5, 6, 7].map((k) => ({
      name: k,
      x: length * (1.5 + k / 16),
      y: length / 8,
    })),
    ...more,
  };
  return { given, period, length };
}

test.for(MODELS)(
  '%s lets a wave in at its own height and speed, and out again, between open sides',
  async (equations) => {
    const { given, period, length } = channel(1, { equations });
    const { gauge } = await runCase(given);
    const settled = given.gauges.map(({ name }) =>
      gauge(name).filter(({ time }) => time > 17 * period),
    );
    const heights = settled.map((rows) => 1000 * largest(rows.map(({ eta }) => eta)));
    const [high, low] = [Math.max(...heights), Math.min(...heights)];
    expect((high + low) / 2).toBeCloseTo(1, 1);
    expect((high - low) / (high + low)).toBeLessThan(0.06);
    // Shallow water would be 15 % faster.
    const phases = settled.map((rows) => {
      const part = (wave) =>
        rows.reduce((sum, { time, eta }) => sum + eta * wave((2 * Math.PI * time) / period), 0);
      return Math.atan2(part(Math.sin), part(Math.cos));
    });
    const turn = (phases[7] - phases[0] + 2 * Math.PI) % (2 * Math.PI);
    expect(turn / ((2 * Math.PI * (given.gauges[7].x - given.gauges[0].x)) / length)).toBeCloseTo(
      1,
      1,
    );
  },
);

test('a wave that crosses minDepth sends out no more short waves than one that does not', async () => {
  const roughness = async (minDepth) => {
    const { given, period, length } = channel(0.4, { equations: 'sgn', minDepth });
    const bed = (x) => Math.min(Math.max((x / length - 2) * 0.5, 0), 0.5) - 1;
    const { gauge } = await runCase({
      ...given,
      topography: { formula: bed, spacing: length / 64 },
    });
    const rows = gauge('7').filter(({ time }) => time > 14 * period);
    // A pure sine has no such second difference, which magnifies anything shorter.
    const bends = rows.slice(1, -1).map(({ time, eta }, k) => {
      const [before, after] = [rows[k], rows[k + 2]].map(
        (row) => (row.eta - eta) / (row.time - time),
      );
      return (
        (2 * (after - before)) / (rows[k + 2].time - rows[k].time) +
        eta * ((2 * Math.PI) / period) ** 2
      );
    });
    return largest(bends);
  };
  expect(await roughness(0.55)).toBeLessThan(1.25 * (await roughness(0)));
});

test.for(MODELS)('%s is the same in a mirror, transposed, and on the sphere', async (equations) => {
  const metres = (6367500 * Math.PI) / 180;
  const record = async (place, toLocal, domain) => {
    const [bed, surface] = [
      (u, v) => 400 * bell((u - 3000) / 3000, (v + 1000) / 4000) - 1000,
      (u, v) => 30 * bell(u / 1500, (v - 1000) / 2000),
    ].map((shape) => ({ formula: (x, y) => shape(...toLocal(x, y)), spacing: '125m' }));
    const { gauge } = await runCase({
      domain: { ...domain, blocks: [1, 1], patch: 8, boundary: 'wall' },
      time: { end: 60 },
      physics: { equations, manning: 0 },
      topography: bed,
      initial: { surface },
      refine: { minLevel: 2, maxLevel: 2 },
      gauges: [{ name: 'bank', ...place }],
    });
    return surfaceAt(gauge, 'bank');
  };
  const square = { x: [-8000, 8000], y: [-8000, 8000] };
  const plain = await record({ x: 3100, y: -900 }, (x, y) => [x, y], square);
  const differenceFrom = (other) => largest(plain.map((eta, k) => eta - other[k])) / largest(plain);
  expect(
    differenceFrom(await record({ x: -900, y: -3100 }, (x, y) => [-y, x], square)),
  ).toBeLessThan(1e-7);
  const east = metres / 2;
  const onSphere = await record(
    { lon: 3100 / east, lat: 60 - 900 / metres },
    (lon, lat) => [lon * east, (lat - 60) * metres],
    {
      lon: [-8000 / east, 8000 / east],
      lat: [60 - 8000 / metres, 60 + 8000 / metres],
    },
  );
  expect(differenceFrom(onSphere)).toBeLessThan(0.01);
});
