import { describe, expect, test } from 'vitest';
import { integral, largest, orders, region, SHALLOW_WATER, simulate } from '../support/mesh.js';
import { unitSquare, waterParameters } from '../support/mesh.js';
import { needProgram } from '../support/needs.js';

const G = 9.81;
const TAU = 2 * Math.PI;
const water = (parameters, setup) =>
  simulate({
    solverUrl: SHALLOW_WATER,
    parameters: waterParameters({ fourthOrder: true, refine: {}, ...parameters }),
    aux: () => [-1, 0],
    ...setup,
  });
const noise = (i, j) => Math.abs(43758.5453 * Math.sin(127.1 * i + 311.7 * j)) % 1;
const energy = (cells) =>
  integral(cells, ({ eta, hu, hv, bed }) =>
    eta - bed > 1e-3 ? G * eta * eta + (hu * hu + hv * hv) / (eta - bed) : 0,
  );

describe('a small oblique wave', () => {
  const [height, c] = [1e-9, Math.sqrt(G)];
  /** The cell means of a wave with one crest along x and one along y, on a domain of 1 by `side`. */
  async function error(side, levels, parameters = {}) {
    const k = Math.hypot(1, 1 / side);
    const sinc = (angle) => Math.sin(angle) / angle;
    const eta = (x, y, dx, t) =>
      height * sinc(Math.PI * dx) ** 2 * Math.sin(TAU * (x + y / side - k * c * t));
    const { runTo } = await water(parameters, {
      domain: unitSquare('periodic', { y: [0, side] }),
      state: (x, y, dx) => [1, c / k, c / (k * side)].map((scale) => scale * eta(x, y, dx, 0)),
      levels,
    });
    const off = ({ x, y, level, eta: own }) => Math.abs(own - eta(x, y, 2 ** -level / 8, 1));
    return largest(runTo(1), off) / height;
  }

  test.for([1, 0.6])('converges at fourth order on cells of 1 by %s', async (side) => {
    const errors = [];
    for (const minLevel of [1, 2, 3]) errors.push(await error(side, { minLevel }));
    for (const order of orders(errors)) expect(order).toBeGreaterThan(3.8);
  });

  test('keeps most of its gain through refinement boundaries', async () => {
    const levels = { minLevel: 2, regions: [region([0.25, 0.75], [0.25, 0.75], 3)] };
    const classic = await error(1, levels, { fourthOrder: undefined });
    expect(await error(1, levels)).toBeLessThan(classic / 4);
  });
});

test('a nonlinear wave on a current over an uneven bed converges at second order or better', async () => {
  const bed = (x, y) => -1 + 0.1 * Math.sin(TAU * x) * Math.cos(TAU * y);
  const state = (x, y) => {
    const eta = 0.003 * Math.cos(TAU * x) * Math.sin(TAU * y + 1);
    return [eta, 0.2 * (eta - bed(x, y)), 0.01 * Math.sin(TAU * x)];
  };
  const means = [];
  for (const minLevel of [2, 3, 4]) {
    const aux = (x, y) => [bed(x, y), 0];
    const setup = { domain: unitSquare('periodic'), aux, state, levels: { minLevel } };
    const sums = new Float64Array(1024);
    for (const { x, y, eta, area } of (await water({}, setup)).runTo(0.1))
      sums[32 * Math.floor(32 * y) + Math.floor(32 * x)] += eta * area;
    means.push(sums);
  }
  const differences = [1, 2].map((n) =>
    means[n].reduce((sum, value, k) => sum + Math.abs(value - means[n - 1][k]), 0),
  );
  expect(orders(differences)[0]).toBeGreaterThan(1.8);
});

test.for([
  [1, 0],
  [0.7, 0],
  [0.2, 0],
  [1, 0.05],
  [1, 0.2],
])(
  'noise dies at a Courant number of 1, on cells of 1 by %s and a current of Froude number %s',
  async ([side, froude]) => {
    const current = froude * Math.sqrt(G);
    const { runTo, cells } = await water(
      {},
      {
        domain: unitSquare('periodic', { y: [0, side] }),
        state: (x, y) => [1e-9 * (noise(32 * x, 32 * y) - 0.5), current, current],
        levels: { minLevel: 2 },
        cfl: 1,
      },
    );
    const departure = (all) =>
      integral(all, ({ eta, hu, hv }) => {
        const [u, v] = [hu, hv].map((q) => q - current * (1 + eta));
        return G * eta * eta + u * u + v * v;
      });
    const history = [departure(cells()), ...[2, 8].map((time) => departure(runTo(time * side)))];
    expect(history).toEqual(history.toSorted((a, b) => b - a));
  },
);

test.for([0.5, 0.1, 0.03])('a dam break of %s of the depth makes no ripples', async (drop) => {
  const { runTo } = await water(
    {},
    {
      domain: unitSquare('wall', { x: [-1, 1], y: [0, 1 / 16], blocks: [32, 1] }),
      state: (x) => [x < 0 ? 0 : -drop, 0, 0],
      levels: {},
      cfl: 0.5,
    },
  );
  const cells = runTo(0.25);
  // The exact surface only falls from west to east.
  const row = cells.filter(({ j }) => j === 0).sort((a, b) => a.x - b.x);
  let [lowest, ripple] = [0, 0];
  for (const { eta } of row)
    [lowest, ripple] = [Math.min(lowest, eta), Math.max(ripple, eta - lowest)];
  expect(ripple / drop).toBeLessThan(0.01);
  const pushed = (0.5 * G * (1 - (1 - drop) ** 2) * 0.25) / 16;
  expect(integral(cells, ({ hu }) => hu) / pushed).toBeCloseTo(1, 10);
});

test.for([
  ['a rippled bed', (random) => -4000 * (1 - 0.1 * random)],
  ['a bed that is gentle in places', (random) => -4000 * (1 - 0.4 * random)],
  ['banks', (random) => (random > 0.85 ? -300 : -4000 * (1 - 0.7 * random))],
  ['a plain with seamounts and islands', (random) => -4000 + 4500 * random ** 30],
])('small waves lose energy over %s, through refinement boundaries', async ([, elevation]) => {
  const bed = (x, y) => elevation(noise(Math.floor(x / 2e3), Math.floor(y / 2e3)));
  const { runTo, cells } = await water(
    { dryDepth: 1e-3 },
    {
      domain: unitSquare('wall', { x: [0, 64e3], y: [0, 64e3] }),
      aux: (x, y) => [bed(x, y), 0],
      state: (x, y) => [Math.max(bed(x, y), 1e-3 * Math.cos(x / 7e3) * Math.cos(y / 1e4)), 0, 0],
      levels: { minLevel: 2, regions: [region([17e3, 35e3], [10e3, 45e3], 3)] },
    },
  );
  const energies = [energy(cells()), ...[500, 2e3, 4e3].map((time) => energy(runTo(time)))];
  expect(energies).toEqual(energies.toSorted((a, b) => b - a));
});

describe('round an island', () => {
  const bed = (x, y) => -1 + 0.2 * y + 1.3 * Math.exp(-30 * ((x + 0.1) ** 2 + (y - 0.4) ** 2));
  /** (a b; c d) takes this run's coordinates and vectors to the original's. */
  async function wave({ turn: [a, b, c, d] = [1, 0, 0, 1], height = 0.002, patch = 8, ...setup }) {
    const original = (x, y) => [a * x + b * y, c * x + d * y];
    const surface = (x, y) =>
      Math.max(bed(x, y), height * Math.exp(-40 * ((x - 0.2) ** 2 + (y + 0.2) ** 2)));
    const { runTo, simulation } = await water(
      { dryDepth: 1e-3, refine: { waveHeight: 2e-4 } },
      {
        domain: unitSquare('wall', { x: [-1, 1], y: [-1, 1], patch }),
        aux: (x, y) => [bed(...original(x, y)), 0],
        state: (x, y) => [surface(...original(x, y)), 0, 0],
        levels: { minLevel: 1, maxLevel: 3 },
        ...setup,
      },
    );
    const cells = runTo(0.5);
    const bits = cells.map(({ x, y, eta, hu, hv }) =>
      [original(x, y), eta, original(hu, hv)].join(),
    );
    return { cells, bits: bits.sort(), simulation };
  }

  test('rest is exact', async () => {
    const levels = { minLevel: 1, regions: [region([-0.5, 0], [0, 0.5], 3)] };
    const { cells } = await wave({ height: 0, levels });
    const moved = ({ eta, hu, hv, bed }) => Math.hypot(eta - Math.max(bed, 0), hu, hv);
    expect(largest(cells, moved)).toBe(0);
  });

  test('mirrored and transposed waves give mirrored and transposed answers, to the bit', async () => {
    const { bits } = await wave({});
    for (const turn of [
      [-1, 0, 0, 1],
      [1, 0, 0, -1],
      [0, 1, 1, 0],
    ])
      expect((await wave({ turn })).bits).toEqual(bits);
  });

  test('the size of the patches changes no bit', async () => {
    const small = await wave({ levels: { minLevel: 3 } });
    expect((await wave({ patch: 32, levels: { minLevel: 1 } })).bits).toEqual(small.bits);
  });

  test.for(['js', 'native'])('%s gives the bits of WebAssembly', async (backend, context) => {
    if (backend === 'native') needProgram(context, 'cc');
    expect((await wave({ backend })).bits).toEqual((await wave({})).bits);
  });
});
