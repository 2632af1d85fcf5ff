import { describe, expect, test } from 'vitest';
import {
  integral,
  largest,
  orders,
  region,
  SHALLOW_WATER,
  simulate,
  unitSquare,
  waterParameters,
} from '../support/mesh.js';
import { LONG } from '../support/runs.js';

const G = 9.81;
const water = (parameters, setup) =>
  simulate({ solverUrl: SHALLOW_WATER, parameters: waterParameters(parameters), ...setup });
const TAU = 2 * Math.PI;

describe('a smooth wave converges at second order through refinement boundaries', () => {
  /** Differences between each run and the next finer, which need no exact solution. */
  async function differences(parameters, setup, end, field) {
    const { x, y } = setup.domain;
    const middle = ([low, high]) => [0.75 * low + 0.25 * high, 0.25 * low + 0.75 * high];
    const means = [];
    for (const minLevel of [2, 3, 4, 5]) {
      const levels = { minLevel, regions: [region(middle(x), middle(y), minLevel + 1)] };
      const { runTo } = await water({ ...parameters, refine: {} }, { ...setup, levels });
      // Means over the 32 × 32 cells of the coarsest run.
      const [sums, areas] = [new Float64Array(1024), new Float64Array(1024)];
      for (const cell of runTo(end)) {
        const k =
          32 * Math.floor((32 * (cell.y - y[0])) / (y[1] - y[0])) +
          Math.floor((32 * (cell.x - x[0])) / (x[1] - x[0]));
        sums[k] += cell[field] * cell.area;
        areas[k] += cell.area;
      }
      means.push(sums.map((sum, k) => sum / areas[k]));
    }
    return means
      .slice(1)
      .map((finer, n) => finer.reduce((sum, value, k) => sum + Math.abs(value - means[n][k]), 0));
  }

  test('a small oblique wave, against the exact solution', async () => {
    const [height, c] = [1e-6, Math.sqrt(G)];
    const eta = (x, y, t) => height * Math.sin(TAU * (x + y - Math.SQRT2 * c * t));
    const errors = [];
    for (const minLevel of [2, 3, 4]) {
      const { runTo } = await water(
        { refine: {} },
        {
          ...LONG,
          domain: unitSquare('periodic'),
          aux: () => [-1, 0],
          state: (x, y) => [1, c / Math.SQRT2, c / Math.SQRT2].map((scale) => scale * eta(x, y, 0)),
          levels: { minLevel, regions: [region([0.25, 0.75], [0.25, 0.75], minLevel + 1)] },
        },
      );
      errors.push(integral(runTo(0.25), (cell) => Math.abs(cell.eta - eta(cell.x, cell.y, 0.25))));
    }
    for (const order of orders(errors)) expect(order).toBeGreaterThan(1.8);
  });

  test.for([
    ['slow', 0.2, 'eta'],
    ['fast', 1.5, 'hv'],
  ])('a nonlinear wave on a %s current over an uneven bed', async ([, u, field]) => {
    const bed = (x, y) => -1 + 0.1 * Math.sin(TAU * x) * Math.cos(TAU * y);
    const state = (x, y) => {
      const eta = 0.03 * Math.cos(TAU * x) * Math.sin(TAU * y + 1);
      return [eta, u * (eta - bed(x, y)), 0.1 * Math.sin(TAU * x)];
    };
    const setup = { domain: unitSquare('periodic'), aux: (x, y) => [bed(x, y), 0], state, ...LONG };
    for (const order of orders(await differences({}, setup, 0.1, field)))
      expect(order).toBeGreaterThan(1.8);
  });

  test('on the sphere', async () => {
    const domain = unitSquare('wall', { x: [0, 40], y: [25, 65], radius: 6.4e6 });
    const state = (x, y) => [Math.exp(-((x - 17) ** 2 + (y - 47) ** 2) / 30), 0, 0];
    const setup = { domain, aux: () => [-4000, 0], state };
    for (const order of orders(await differences({ spherical: true }, setup, 5000, 'eta'))) {
      expect(order).toBeGreaterThan(1.8);
    }
  });
});

test.for([
  ['plane', unitSquare('wall', { x: [0, 4e6], y: [0, 4e6] }), {}],
  [
    'sphere',
    unitSquare('wall', { x: [150, 210], y: [10, 70], radius: 6.4e6 }),
    { spherical: true, coriolis: 1.5e-4 },
  ],
])(
  'a closed, all-wet %s keeps its volume to rounding while levels come and go',
  async ([, domain, more]) => {
    const share = (at, [low, high]) => (at - low) / (high - low);
    const { runTo, cells, simulation } = await water(
      { ...more, friction: 'constant', manning: 0.025, refine: { waveHeight: 0.15 } },
      {
        domain,
        aux: (x, y) => [
          -3000 + 2000 * Math.sin(9 * share(x, domain.x)) * Math.cos(7 * share(y, domain.y)),
          0,
        ],
        state: (x, y) => [
          3 * Math.exp(-150 * ((share(x, domain.x) - 0.3) ** 2 + (share(y, domain.y) - 0.8) ** 2)),
          0,
          0,
        ],
        levels: { minLevel: 1, maxLevel: 4 },
      },
    );
    const before = integral(cells(), ({ eta }) => eta);
    const after = integral(runTo(3e4), ({ eta }) => eta);
    expect(Math.abs(after / before - 1)).toBeLessThan(1e-13);
    const { boundary, regridding, refluxing } = simulation.ledger.close().balances.eta;
    expect(boundary).toBe(0);
    expect(Math.abs(regridding) + Math.abs(refluxing)).toBeLessThan(1e-13 * before);
    expect(simulation.subcycler.records.filter(Boolean).length).toBeGreaterThan(2);
  },
);

describe('dam breaks match the exact solutions', () => {
  /** Stoker's depth, and Ritter's when `right` is 0, at x/t from a dam of depth 1. */
  function exactDepth(ratio, right) {
    const c = Math.sqrt(G);
    const fan = Math.min(Math.max((2 * c - ratio) / 3, 0), c) ** 2 / G;
    if (right === 0) return fan;
    const behind = (h) => 2 * (c - Math.sqrt(G * h));
    let [low, high] = [right, 1];
    for (let k = 0; k < 60; k++) {
      const h = (low + high) / 2;
      if (behind(h) > (h - right) * Math.sqrt((G * (h + right)) / (2 * h * right))) low = h;
      else high = h;
    }
    return ratio > (low * behind(low)) / (low - right) ? right : Math.max(fan, low);
  }

  test.for([0.5, 0.02, 0])('onto a depth of %s', async (right) => {
    const errors = [];
    for (const maxLevel of [1, 3]) {
      const { runTo } = await water(
        { seaLevel: -1, refine: { error: 1e-5 } },
        {
          domain: unitSquare('open', { x: [-1, 1], y: [0, 0.25], blocks: [8, 1] }),
          aux: () => [0, -1],
          state: (x) => [x < 0 ? 1 : right, 0, 0],
          levels: { maxLevel, regions: [region([-0.1, 0.1], [0, 1], maxLevel, { until: 0.02 })] },
        },
      );
      const cells = runTo(0.12);
      expect(largest(cells, ({ eta }) => -eta)).toBe(0);
      expect(largest(cells, ({ eta }) => eta)).toBeLessThan(1.001);
      errors.push(
        integral(cells, ({ x, eta }) => Math.abs(eta - exactDepth(x / 0.12, right))) / 0.25,
      );
    }
    // Half a per cent of the water behind the dam.
    expect(errors[1]).toBeLessThan(0.005);
    expect(errors[1]).toBeLessThan(errors[0] / 3);
  });

  test.for([0.5, 0.05])('and keep their momentum on a flat bed of depth %s', async (right) => {
    const { runTo } = await water(
      { seaLevel: -1, refine: {} },
      {
        domain: unitSquare('wall', { x: [-1, 1], y: [0, 0.25], blocks: [8, 1] }),
        aux: () => [0, -1],
        state: (x) => [x < 0 ? 1 : right, 0, 0],
        levels: { minLevel: 1 },
      },
    );
    const pushed = 0.5 * G * (1 - right * right) * 0.12 * 0.25;
    expect(integral(runTo(0.12), ({ hu }) => hu) / pushed).toBeCloseTo(1, 10);
  });
});

test('mirrored and transposed floods give mirrored and transposed answers, to the bit', async () => {
  const bed = (x, y) =>
    -0.3 +
    0.5 * x * x +
    0.2 * y +
    0.45 * Math.exp(-60 * ((x + 0.1) ** 2 + (y - 0.4) ** 2)) +
    (y < -0.6 && x > 0 ? 0.5 : 0);
  async function flood([a, b, c, d]) {
    // (a b; c d) takes this run's coordinates and vectors to the original's.
    const original = (x, y) => [a * x + b * y, c * x + d * y];
    const state = (x, y) => {
      const [X, Y] = original(x, y);
      const eta = Math.max(bed(X, Y), 0.3 * Math.exp(-40 * ((X - 0.2) ** 2 + (Y + 0.2) ** 2)));
      const [hu, hv] = eta > bed(X, Y) + 0.1 && eta > 0.05 ? [0.1, 0.05] : [0, 0];
      return [eta, a * hu + c * hv, b * hu + d * hv];
    };
    const { runTo } = await water(
      { dryDepth: 1e-3, friction: 'constant', manning: 0.02, refine: { waveHeight: 0.03 } },
      {
        domain: unitSquare('wall', { x: [-1, 1], y: [-1, 1] }),
        aux: (x, y) => [bed(...original(x, y)), 0],
        state,
        levels: { minLevel: 1, maxLevel: 4 },
      },
    );
    const entries = runTo(0.9).map(({ x, y, eta, hu, hv }) => [
      original(x, y).join(),
      [eta, ...original(hu, hv)].join(),
    ]);
    return new Map(entries);
  }
  const plain = await flood([1, 0, 0, 1]);
  expect(plain.size).toBeGreaterThan(2000);
  for (const turn of [
    [-1, 0, 0, 1],
    [1, 0, 0, -1],
    [0, 1, 1, 0],
  ]) {
    const turned = await flood(turn);
    expect(
      [...plain].filter(([place, values]) => turned.get(place) !== values).slice(0, 3),
    ).toEqual([]);
  }
});

test('Manning friction slows a uniform current as the exact solution does', async () => {
  const { runTo } = await water(
    { friction: 'constant', manning: 0.03, refine: {} },
    {
      domain: unitSquare('periodic', { x: [0, 800], y: [0, 800] }),
      aux: () => [-2, 0],
      state: () => [0, 1.2, 1.6],
      levels: {},
    },
  );
  const [{ hu, hv }] = runTo(600);
  const slowed = 1 / (1 + (600 * G * 0.03 ** 2 * 2) / 2 ** (7 / 3));
  expect(hu).toBeCloseTo(1.2 * slowed, 12);
  expect(hv).toBeCloseTo(1.6 * slowed, 12);
});

test.for([45, -45])(
  'the Coriolis force turns a current at the inertial frequency, at latitude %s',
  async (latitude) => {
    const { runTo } = await water(
      { spherical: true, coriolis: 2 * 7.292e-5, refine: {} },
      {
        domain: unitSquare('open', { x: [0, 4], y: [latitude - 2, latitude + 2], radius: 6.4e6 }),
        aux: () => [-0.1, 0],
        state: () => [0, 1e-4, 0],
        levels: { minLevel: 2 },
      },
    );
    for (let time = 1000; time < 15000; time += 1000) runTo(time);
    const { y, hu, hv } = runTo(15000).find((cell) => cell.x > 2 && cell.y > latitude);
    const angle = 15000 * 2 * 7.292e-5 * Math.sin((y * Math.PI) / 180);
    expect(Math.hypot(hu / 1e-4 - Math.cos(angle), hv / 1e-4 + Math.sin(angle))).toBeLessThan(0.02);
  },
);

test.for([
  ['reefs and trenches', (noise) => -(4000 ** noise), 0.9],
  ['banks and islands', (noise) => 30 - 4000 * noise ** 5, 0.9],
  ['ledges awash', (noise) => (noise < 0.3 ? -2e-3 * noise : -4000 * noise ** 5), 0.45],
])(
  'small waves lose energy among %s, through refinement boundaries',
  async ([, elevation, cfl]) => {
    const noise = (i, j) => Math.abs(43758.5453 * Math.sin(127.1 * i + 311.7 * j)) % 1;
    // The mean over the finest cells, of which there are 64 to a side.
    const bed = (x, y, size) => {
      const n = Math.round(size / 1000);
      const [i, j] = [x, y].map((centre) => Math.round((centre - size / 2) / 1000));
      const values = Array.from({ length: n * n }, (_, k) =>
        elevation(noise((i + (k % n)) >> 1, (j + Math.floor(k / n)) >> 1)),
      );
      return values.reduce((a, b) => a + b) / (n * n);
    };
    const { runTo, cells } = await water(
      { dryDepth: 1e-3, refine: {} },
      {
        domain: unitSquare('wall', { x: [0, 64e3], y: [0, 64e3] }),
        aux: (x, y, size) => [bed(x, y, size), 0],
        state: (x, y, size) => [
          Math.max(bed(x, y, size), 1e-3 * Math.cos(x / 7e3) * Math.cos(y / 1e4)),
          0,
          0,
        ],
        levels: { minLevel: 2, regions: [region([17e3, 35e3], [10e3, 45e3], 3)] },
        cfl,
      },
    );
    const energy = (all) =>
      integral(all, ({ eta, hu, hv, bed }) =>
        eta - bed > 1e-3 ? G * eta * eta + (hu * hu + hv * hv) / (eta - bed) : 0,
      );
    const energies = [energy(cells()), ...[500, 2e3, 6e3].map((time) => energy(runTo(time)))];
    expect(energies).toEqual(energies.toSorted((a, b) => b - a));
  },
);

test('water that slides to and fro in a channel keeps its shape, and leaves no film behind', async () => {
  const omega = Math.sqrt(2 * G * 10) / 1000;
  const bed = (x) => 10 * ((x / 1000) ** 2 - 1);
  const depth = (x, time) => Math.max(-bed(x - 500 * Math.cos(omega * time)), 0);
  const { runTo } = await water(
    { dryDepth: 1e-3, refine: {} },
    {
      domain: unitSquare('wall', { x: [-2000, 2000], y: [0, 8000], blocks: [32, 1] }),
      aux: (x) => [bed(x), 0],
      state: (x) => [bed(x) + depth(x, 0), 0, 0],
      levels: {},
    },
  );
  const time = (0.6 * TAU) / omega;
  const cells = runTo(time);
  expect(
    largest(cells, (cell) => Math.abs(cell.eta - cell.bed - depth(cell.x, time))),
  ).toBeLessThan(0.2);
  expect(
    largest(
      cells.filter(({ x }) => x > 700),
      (cell) => cell.eta - cell.bed,
    ),
  ).toBeLessThan(0.01);
});
