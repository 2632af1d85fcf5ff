import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../support/needs.js';
import { etaAt, LONG, runCase } from '../../support/runs.js';

const grid = (formula, spacing, more = {}) => ({ formula, spacing, ...more });
const bell = (distance, width) => Math.exp(-((distance / width) ** 2));

function expectLedgerCloses({ volume }) {
  expect(volume.displaced).toBeGreaterThan(0);
  expect(Math.abs(volume.unexplained)).toBeLessThan(1e-9 * volume.displaced);
}

/** A displacement over the whole of a box, as GeoClaw's dtopo type 1. */
function dtopoFile({ x, y }, times, lift, nodes = 41) {
  const at = ([low, high], k) => low + ((high - low) * k) / (nodes - 1);
  const lines = times.flatMap((time) =>
    Array.from({ length: nodes * nodes }, (_, k) => {
      const [X, Y] = [at(x, k % nodes), at(y, nodes - 1 - Math.floor(k / nodes))];
      return `${time} ${X} ${Y} ${lift(X, Y, time)}`;
    }),
  );
  const file = join(scratchFolder(), 'lift.tt1');
  writeFileSync(file, lines.join('\n'));
  return file;
}

describe('one maxima entry', () => {
  // A cove, 300 m wide, that is dry land on the ocean's level.
  const coast = (x, y) => Math.max(-400, (x - 190e3) / 100 - 4 * bell(y - 100e3, 150));
  const cove = { x: [190e3, 190.8e3], y: [99.7e3, 100.3e3] };
  const ocean = {
    domain: { x: [0, 200e3], y: [0, 200e3], patch: 8, boundary: 'open' },
    time: { end: 4300 },
    topography: [grid(coast, 1000), grid(coast, 10, { x: [189e3, 192e3], y: [99e3, 101e3] })],
    initial: {
      surface: grid((x, y) => 2 * bell(Math.hypot(x - 30e3, y - 100e3), 15e3), 2000, {
        x: [0, 80e3],
      }),
    },
    refine: { maxLevel: 4 },
    gauges: [{ name: 'cove', x: 190.2e3, y: 100e3 }],
    maxima: [{ name: 'cove', ...cove, level: 10 }],
  };

  test('steps down through ten levels before the wave comes, and floods as if fine all along', async () => {
    const late = await runCase(ocean, LONG);
    const regions = [{ ...cove, minLevel: 10 }];
    const early = await runCase({ ...ocean, refine: { ...ocean.refine, regions } }, LONG);
    const { refinedAt, floodedArea, maxRunup } = late.summary.maxima.cove;
    expect(refinedAt).toBeGreaterThan(500);
    expect(refinedAt).toBeLessThan(late.summary.gauges.cove.arrivalTime - 500);
    const rows = late.gauge('cove');
    expect(rows[0].level).toBeLessThan(4);
    expect(rows.filter(({ time }) => time >= refinedAt).every(({ level }) => level === 10)).toBe(
      true,
    );
    expect(floodedArea).toBeGreaterThan(1e4);
    expect(floodedArea / early.summary.maxima.cove.floodedArea).toBeCloseTo(1, 1.3);
    expect(maxRunup / early.summary.maxima.cove.maxRunup).toBeCloseTo(1, 1.7);
    expectLedgerCloses(late.summary);

    // Each pixel's variables agree with one another, and with a gauge on it.
    const variables = [
      'max_eta',
      'max_depth',
      'max_speed',
      'max_momentum_flux',
      'arrival_time',
      'bed_final',
    ];
    const [eta, depth, speed, flux, arrival, bed] = await Promise.all(
      variables.map((name) => late.pixels('cove', name)),
    );
    eta.forEach(({ value }, k) => {
      const others = [depth, speed, flux, arrival].map((pixels) => pixels[k].value);
      if (Number.isNaN(value))
        return expect([bed[k].value > 0, ...others]).toEqual([true, NaN, NaN, NaN, NaN]);
      expect(depth[k].value).toBeCloseTo(value - bed[k].value, 5);
      expect(flux[k].value).toBeLessThanOrEqual(1.00001 * depth[k].value * speed[k].value ** 2);
      expect(arrival[k].value).toBeGreaterThan(refinedAt);
    });
    const nearest = eta.findIndex(({ x, y }) => Math.hypot(x - 190.2e3, y - 100e3) < 18);
    expect(eta[nearest].value).toBeCloseTo(late.summary.gauges.cove.maxEta, 2);
    expect(Math.abs(arrival[nearest].value - late.summary.gauges.cove.arrivalTime)).toBeLessThan(
      10,
    );
  });

  test('costs nothing until then', async () => {
    const before = { ...ocean, time: { end: 500 } };
    const [withGrid, without] = [await runCase(before), await runCase({ ...before, maxima: [] })];
    expect(withGrid.summary.checksum).toBe(without.summary.checksum);
    expect(withGrid.summary.maxima.cove).toMatchObject({
      refinedAt: null,
      floodedArea: 0,
      maxRunup: null,
    });
    const wet = (await withGrid.pixels('cove', 'max_eta')).filter(
      ({ value }) => !Number.isNaN(value),
    );
    expect(new Set(wet.map(({ value }) => value))).toEqual(new Set([0]));
  });
});

describe('moving ground', () => {
  const box = { x: [0, 100e3], y: [0, 100e3] };
  const deep = {
    domain: { ...box, patch: 16, boundary: 'wall' },
    topography: -1000,
    refine: { minLevel: 2, maxLevel: 2 },
  };
  const dome = (x, y) => bell(Math.hypot(x - 50e3, y - 50e3), 10e3);

  test('an uplift at t = 0 raises the sea, and arrival is measured from the raised sea', async () => {
    const { summary, gauge, pixels } = await runCase({
      ...deep,
      time: { end: 200 },
      source: { deformation: dtopoFile(box, [0], dome) },
      gauges: [{ name: 'top', x: 50e3, y: 50e3 }],
      maxima: [{ name: 'all' }],
    });
    const [first] = gauge('top');
    expect(first.time).toBe(0);
    expect(first.eta).toBeGreaterThan(0.95);
    expect(first.depth).toBeCloseTo(1000, 10);
    expect(summary.volume.displaced / (Math.PI * 1e8)).toBeCloseTo(1, 2);
    expect(summary.gauges.top.arrivalTime).toBeGreaterThan(0);
    expect((await pixels('all', 'arrival_time')).filter(({ value }) => value === 0)).toEqual([]);
    const [before, after] = [await pixels('all', 'bed_initial'), await pixels('all', 'bed_final')];
    expect(Math.max(...after.map(({ value }, k) => value - before[k].value))).toBeCloseTo(
      first.eta,
      1,
    );
    expectLedgerCloses(summary);
  });

  test('a slow uplift makes the wave that linear theory gives', async () => {
    // A ridge that rises steadily sends out η = (1 / 2cT) ∫ lift dx between x - ct and x + ct.
    const [rise, c] = [200, Math.sqrt(9810)];
    const { summary, gauge } = await runCase({
      ...deep,
      time: { end: 300 },
      refine: { minLevel: 4, maxLevel: 4 },
      source: {
        deformation: dtopoFile(
          box,
          [50, 50 + rise],
          (x, _, time) => (time > 50 ? bell(x - 50e3, 5e3) : 0),
          101,
        ),
      },
      gauges: [{ name: 'ridge', x: 50e3, y: 50e3 }],
    });
    const rows = gauge('ridge');
    expect(etaAt(rows, 50)).toBe(0);
    expect(etaAt(rows, 240) / ((Math.sqrt(Math.PI) * 5e3) / (2 * c * rise))).toBeCloseTo(1, 1);
    expect(rows.at(-1).bed).toBeCloseTo(-999, 1);
    expectLedgerCloses(summary);
  });

  test('a kinematic rupture ends where an instant one starts', async () => {
    const piece = (y, ruptureTime) => ({
      x: 50e3,
      y,
      depth: '5km',
      strike: 0,
      dip: 20,
      rake: 90,
      length: '20km',
      width: '15km',
      slip: 4,
      ruptureTime,
      riseTime: 10,
    });
    const rows = {};
    for (const rupture of ['instant', 'kinematic']) {
      const { gauge, summary } = await runCase({
        ...deep,
        time: { end: 80 },
        source: { fault: [piece(40e3, 0), piece(60e3, 40)], reference: 'top-center', rupture },
        gauges: [{ name: 'north', x: 52e3, y: 62e3 }],
      });
      rows[rupture] = gauge('north');
      expectLedgerCloses(summary);
    }
    const lift = rows.instant[0].bed + 1000;
    expect(lift).toBeGreaterThan(1);
    expect(Math.abs(etaAt(rows.kinematic, 35))).toBeLessThan(0.1 * lift);
    expect(rows.kinematic.at(-1).bed).toBeCloseTo(rows.instant[0].bed, 3);
  });

  test.for([
    ['a shallow sill', 0],
    ['a dry bar', 4],
  ])(
    'a coast that sank hours before it is refined floods as if it had been fine all along, behind %s',
    async ([, bar]) => {
      // A lagoon behind a narrow inlet that the coarse level misses, in a marsh just above sea level.
      const land = (x, y) => {
        const marsh = Math.hypot(x - 17e3, y - 10e3) / 1500;
        const inlet = x < 17e3 && Math.abs(y - 10e3) < 200 ? -3 : Infinity;
        const ridge = x > 15e3 && x < 16e3 ? bar : 0;
        return Math.min(Math.min((x - 15e3) / 150, -1 + 2.5 * marsh ** 2) + ridge, inlet);
      };
      const area = { x: [14e3, 19e3], y: [8e3, 12e3] };
      const whole = { x: [0, 20e3], y: [0, 20e3] };
      const flood = (from) =>
        runCase({
          domain: {
            ...whole,
            patch: 8,
            boundary: { west: { wave: still }, south: 'wall', north: 'wall' },
          },
          time: { end: '3h' },
          topography: grid(land, 50),
          source: {
            deformation: dtopoFile(whole, [0], (x) => -Math.min(Math.max((x - 4e3) / 8e3, 0), 1)),
          },
          refine: { maxLevel: 1, regions: [{ ...area, minLevel: 4, from }] },
          gauges: [
            { name: 'lagoon', x: 17e3, y: 10e3 },
            { name: 'marsh', x: 17e3, y: 11.15e3 },
          ],
        });
      const still = join(scratchFolder(), 'still.txt');
      writeFileSync(still, '0 0\n20000 0\n');
      const [early, late] = [await flood(0), await flood('2.5h')];
      for (const name of ['lagoon', 'marsh']) {
        const after = (run) => run.gauge(name).filter(({ time }) => time >= 9000);
        expect(after(late)[0].level).toBe(4);
        // No bore runs in: the water is there from the first step.
        for (const { eta } of [...after(early), ...after(late)])
          expect(Math.abs(eta)).toBeLessThan(0.05);
      }
      expect(early.gauge('marsh')[0].eta).toBeNaN();
      expectLedgerCloses(late.summary);
    },
  );
});

describe('land below sea level behind a dike', () => {
  const polder = (x, y) => {
    const ring = Math.max(Math.abs(x - 3000), Math.abs(y - 2000));
    return ring < 450 ? -2 : ring < 500 ? 1 : x < 2500 ? -10 : 3;
  };
  const town = (height, more = {}) => ({
    domain: { x: [0, 4000], y: [0, 4000], patch: 8, boundary: 'wall' },
    time: { end: 400 },
    topography: grid(polder, 10),
    initial: { surface: grid((x) => height * bell(x, 400), 20, { x: [0, 1500] }) },
    refine: { maxLevel: 2, waveHeight: 0.01 },
    gauges: [{ name: 'polder', x: 3000, y: 2000 }],
    maxima: [{ name: 'polder', x: [2400, 3600], y: [1400, 2600], level: 5 }],
    ...more,
  });

  test('starts dry and stays so under a small wave, though coarse levels miss the dike', async () => {
    const { summary, gauge } = await runCase(town(0.3));
    expect(summary.maxima.polder.floodedArea).toBe(0);
    expect(gauge('polder').at(-1)).toMatchObject({
      eta: NaN,
      depth: 0,
      u: 0,
      v: 0,
      bed: -2,
      level: 5,
    });
  });

  test('is dry again when the mesh comes down to it late', async () => {
    const regions = [{ x: [2400, 3600], y: [1400, 2600], minLevel: 5, from: 100 }];
    const { gauge } = await runCase(town(0.3, { maxima: [], refine: { maxLevel: 0, regions } }));
    expect(gauge('polder')[0].depth).toBeGreaterThan(1);
    expect(gauge('polder').at(-1).depth).toBe(0);
  });

  test('takes only what a large wave throws over the top', async () => {
    const { summary, gauge } = await runCase(town(3.2, { time: { end: 800 } }));
    expect(summary.maxima.polder.floodedArea).toBeGreaterThan(3e5);
    expect(gauge('polder').at(-1).depth).toBeGreaterThan(0.005);
    expect(summary.gauges.polder.maxEta).toBeLessThan(-1.3);
    expectLedgerCloses(summary);
  });

  test('is wet if `initial.surface` says so', async () => {
    const { gauge } = await runCase(
      town(0, { initial: { surface: 0 }, refine: { minLevel: 4, maxLevel: 4 }, time: { end: 10 } }),
    );
    expect(gauge('polder').at(-1).eta).toBe(0);
  });
});

test('a thin sheet that falls off a cliff does not collapse the time step', async () => {
  const { summary } = await runCase({
    domain: { x: [0, 640], y: [0, 640], patch: 16, boundary: 'wall' },
    time: { end: 120 },
    physics: { manning: 0 },
    topography: grid(
      (x, y) => Math.min(Math.max(8 * (x - 400 - 40 * Math.sin(y / 50)), -40), 150),
      5,
    ),
    initial: { surface: grid((x, y) => (Math.hypot(x - 520, y - 320) < 50 ? 151 : 0), 5) },
    refine: { minLevel: 2, maxLevel: 2 },
  });
  const { limitedBy, speedsCapped } = summary.timeStep;
  const inStillWater = (0.9 * 10) / Math.sqrt(9.81 * 40);
  expect(summary.levels[0].steps).toBeLessThan((1.6 * 120) / inStillWater);
  expect(speedsCapped).toBeGreaterThan(0);
  expect(limitedBy.step).toBeLessThan(inStillWater);
  expect(Math.abs(limitedBy.x - 410)).toBeLessThan(70);
  expectLedgerCloses(summary);
});

test('water does not creep up a hillside that its wave cannot reach', async () => {
  const { summary, pixels } = await runCase({
    domain: { x: [0, 1280], y: [0, 320], patch: 8, boundary: 'wall' },
    time: { end: 400 },
    // A rise of 12 m to a cell.
    topography: grid((x, y) => Math.max(0.3 * (x - 1000 - y / 4), -8), 10),
    initial: { surface: grid((x) => bell(x, 250), 10) },
    refine: { maxLevel: 0 },
    maxima: [{ name: 'all' }],
  });
  const highest = Math.max(...(await pixels('all', 'max_eta')).map(({ value }) => value || 0));
  expect(highest).toBeGreaterThan(0.9);
  expect(highest).toBeLessThan(1.6);
  expectLedgerCloses(summary);
});
