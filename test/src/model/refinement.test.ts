import { describe, expect, test } from 'vitest';
import { etaAt, runCase } from '../../support/runs.js';

const basin = {
  domain: { x: [0, 400e3], y: [0, 400e3], patch: 8 },
  time: { end: 1100 },
  topography: -4000,
  initial: {
    surface: {
      formula: (x, y) => Math.exp(-((x - 200e3) ** 2 + (y - 200e3) ** 2) / 4e8),
      spacing: 2000,
    },
  },
  gauges: [{ name: 'east', x: 370e3, y: 200e3 }],
};

describe('each way of refining follows the wave, at a share of the cost of a fine mesh', () => {
  let uniform;
  test.for([
    ['height', { waveHeight: 0.01 }],
    ['speed', { waveHeight: false, speed: 0.001 }],
    ['interpolation error', { waveHeight: false, error: 3e-4 }],
    ['what can reach the gauge', { waveHeight: 0.002, onlyReachable: true }],
  ])('%s', async ([, refine]) => {
    uniform ??= await runCase({ ...basin, refine: { minLevel: 5, maxLevel: 5 } }).then(
      ({ summary, gauge }) => ({ summary, rows: gauge('east') }),
    );
    const regions = [{ x: [150e3, 250e3], y: [150e3, 250e3], minLevel: 5, until: 30 }];
    const { summary, gauge } = await runCase({
      ...basin,
      refine: { minLevel: 1, maxLevel: 5, regions, ...refine },
    });
    const rows = gauge('east');
    for (const { time, eta } of uniform.rows)
      expect(Math.abs(etaAt(rows, time) - eta)).toBeLessThan(0.004);
    expect(summary.cellUpdates).toBeLessThan(
      (refine.onlyReachable ? 0.45 : 0.85) * uniform.summary.cellUpdates,
    );
  });
});

test('a polygon refines its own side of the diagonal, at its own times', async () => {
  const { gauge } = await runCase({
    ...basin,
    initial: {},
    time: { end: 300 },
    refine: {
      maxLevel: 0,
      regions: [
        {
          polygon: [
            [0, 0],
            [400e3, 0],
            [0, 400e3],
          ],
          minLevel: 4,
          from: 100,
          until: 200,
        },
      ],
    },
    gauges: [
      { name: 'in', x: 150e3, y: 150e3 },
      { name: 'out', x: 330e3, y: 330e3 },
    ],
  });
  for (const { time, level } of gauge('in')) expect(level === 4).toBe(time >= 100 && time < 200);
  expect(Math.max(...gauge('out').map(({ level }) => level))).toBeLessThan(3);
});

test('gauges on the edges and corners of patches, of levels and of the domain read as their neighbours do', async () => {
  const places = [
    [200e3, 200e3],
    [300e3, 200e3],
    [300e3, 300e3],
    [250e3, 175e3],
    [400e3, 200e3],
    [0, 0],
  ];
  const inward = (at, by) => (at + by > 400e3 || at + by < 0 ? at : at + by);
  const gauges = places.flatMap(([x, y], k) =>
    [-1, 0, 1].map((by) => ({ name: `${k} ${by}`, x: inward(x, by), y: inward(y, by) })),
  );
  const regions = [{ x: [200e3, 300e3], y: [200e3, 300e3], minLevel: 5 }];
  const { gauge } = await runCase({
    ...basin,
    refine: { minLevel: 4, maxLevel: 4, regions },
    gauges,
  });
  places.forEach((_, k) => {
    const rows = gauge(`${k} 0`);
    expect([rows[0].time, rows.at(-1).time]).toEqual([0, 1100]);
    expect(rows.every(({ time }, n) => n === 0 || time > rows[n - 1].time)).toBe(true);
    for (const other of [gauge(`${k} -1`), gauge(`${k} 1`)]) {
      for (const { time, eta } of rows)
        expect(Math.abs(etaAt(other, time) - eta)).toBeLessThan(0.02);
    }
  });
});

test("Manning's n by band and from a grid slows a current as that n alone does", async () => {
  const speeds = [];
  const bands = [{ below: -5, n: 0.01 }, { below: 0, n: 0.04 }, { n: 0.2 }];
  for (const manning of [0.04, bands, { formula: () => 0.04, spacing: 500 }]) {
    const { gauge } = await runCase({
      domain: { x: [0, 1000], y: [0, 1000], patch: 8, boundary: 'periodic' },
      time: { end: 300 },
      physics: { manning },
      topography: -2,
      initial: { u: 1 },
      refine: { maxLevel: 0 },
      gauges: [{ name: 'here', x: 500, y: 500 }],
    });
    speeds.push(gauge('here').at(-1).u);
  }
  for (const speed of speeds)
    expect(speed).toBeCloseTo(1 / (1 + (300 * 9.81 * 0.04 ** 2) / 2 ** (4 / 3)), 12);
});
