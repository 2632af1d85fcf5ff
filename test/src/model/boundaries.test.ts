import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/needs.js';
import { etaAt, runCase } from '../../support/runs.js';

const pulse = (time) => 0.02 * Math.exp(-(((time - 60) / 15) ** 2));

test.for(['west', 'east', 'south', 'north'])(
  'a wave comes in from the %s, and its reflection leaves',
  async (side) => {
    const wave = join(scratchFolder(), 'wave.csv');
    writeFileSync(
      wave,
      ['time (s),eta', ...Array.from({ length: 241 }, (_, k) => `${k / 2},${pulse(k / 2)}`)].join(
        '\n',
      ),
    );
    const alongX = side === 'west' || side === 'east';
    const from = side === 'west' || side === 'south' ? 500 : 1500;
    const { gauge, summary } = await runCase({
      domain: {
        ...(alongX ? { x: [0, 2000], y: [0, 250] } : { x: [0, 250], y: [0, 2000] }),
        patch: 8,
        boundary: { west: 'wall', east: 'wall', south: 'wall', north: 'wall', [side]: { wave } },
      },
      time: { end: 600 },
      physics: { manning: 0 },
      topography: -10,
      refine: { maxLevel: 2, waveHeight: 1e-4 },
      gauges: [{ name: 'inside', x: alongX ? from : 100, y: alongX ? 100 : from }],
    });
    const rows = gauge('inside');
    const c = Math.sqrt(98.1);
    for (let time = 0; time <= 600; time += 2) {
      const exact = pulse(time - 500 / c) + pulse(time - 3500 / c);
      expect(Math.abs(etaAt(rows, time) - exact)).toBeLessThan(time > 520 ? 2e-5 : 1e-3);
    }
    expect(Math.abs(summary.volume.final)).toBeLessThan(0.005 * summary.volume.displaced);
    expect(Math.abs(summary.volume.unexplained)).toBeLessThan(1e-9 * summary.volume.displaced);
  },
);

test.for([
  ['a slope', (x, y) => -2100 + x / 50 + 100 * Math.sin(y / 9e3)],
  ['a coast that crosses them', (x, y) => -1200 + x / 70 + y / 300],
  ['rough ground', (x, y) => -1500 + 1300 * Math.sin(x / 4e3) * Math.sin(y / 5e3 + x / 11e3)],
])('open sides fall quiet over %s, under refinement', async ([, formula]) => {
  const gauges = [2e3, 30e3, 55e3].flatMap((x) =>
    [1e3, 50e3, 99e3].map((y) => ({ name: `${x}-${y}`, x, y })),
  );
  const { gauge, summary } = await runCase({
    domain: { x: [0, 100e3], y: [0, 100e3], patch: 8 },
    time: { end: '6h' },
    topography: { formula, spacing: 500 },
    initial: {
      surface: {
        formula: (x, y) => Math.exp(-((x - 30e3) ** 2 + (y - 40e3) ** 2) / 1e8),
        spacing: 1000,
      },
    },
    refine: { minLevel: 1, maxLevel: 3, regions: [{ x: [0, 20e3], y: [0, 60e3], minLevel: 3 }] },
    gauges,
  });
  for (const { name } of gauges) {
    for (const { eta, u, v, depth } of gauge(name).filter(({ time }) => time > 18000)) {
      expect(Math.abs(eta)).toBeLessThan(0.002);
      expect(Math.hypot(u, v) * Math.sqrt(depth / 9.81)).toBeLessThan(0.01);
    }
  }
  expect(Math.abs(summary.volume.unexplained)).toBeLessThan(1e-9 * summary.volume.displaced);
});

test('a wave that leaves by a periodic side comes back by the other, round the globe', async () => {
  const { gauge } = await runCase({
    domain: {
      lon: [-180, 180],
      lat: [-10, 10],
      patch: 8,
      boundary: { west: 'periodic', east: 'periodic', south: 'wall', north: 'wall' },
    },
    time: { end: '5h' },
    topography: -4000,
    initial: { surface: { formula: (x) => Math.exp(-(((x - 170) / 3) ** 2)), spacing: 0.25 } },
    refine: { maxLevel: 2 },
    gauges: [
      { name: 'west', lon: 150, lat: 0 },
      { name: 'east', lon: 190, lat: 0 },
    ],
  });
  const [west, east] = [gauge('west'), gauge('east')];
  expect(Math.max(...east.map(({ eta }) => eta))).toBeGreaterThan(0.45);
  for (let time = 0; time < 18000; time += 300)
    expect(etaAt(east, time)).toBeCloseTo(etaAt(west, time), 2);
});

test('with `total`, the side holds the series against a reflection', async () => {
  const wave = join(scratchFolder(), 'wave.csv');
  const swell = (time) => 0.02 * Math.sin(time / 40) ** 3;
  writeFileSync(
    wave,
    ['time (s),eta', ...Array.from({ length: 601 }, (_, time) => `${time},${swell(time)}`)].join(
      '\n',
    ),
  );
  const { gauge } = await runCase({
    domain: {
      x: [0, 1000],
      y: [0, 125],
      patch: 8,
      boundary: { west: { wave, total: true }, east: 'wall', south: 'wall', north: 'wall' },
    },
    time: { end: 590 },
    topography: -10,
    refine: { minLevel: 1, maxLevel: 1 },
    gauges: [{ name: 'edge', x: 0, y: 50 }],
  });
  for (const { time, eta } of gauge('edge'))
    expect(Math.abs(eta - swell(time))).toBeLessThan(0.001);
});
