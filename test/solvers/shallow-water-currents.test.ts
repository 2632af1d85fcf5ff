import { expect, test } from 'vitest';
import {
  integral,
  orders,
  SHALLOW_WATER,
  simulate,
  unitSquare,
  waterParameters,
} from '../support/mesh.js';

const G = 9.81;
const TAU = 2 * Math.PI;

/** The cells at the end of a run on a periodic strip of unit length. */
async function strip(cells, end, bed, state) {
  const { runTo } = await simulate({
    solverUrl: SHALLOW_WATER,
    parameters: waterParameters({ refine: {} }),
    domain: unitSquare('periodic', { y: [0, 8 / cells], blocks: [cells / 8, 1] }),
    aux: (x) => [bed(x), 0],
    state,
    levels: { minLevel: 0, maxLevel: 0 },
  });
  return runTo(end);
}

test('a smooth, steady current that is nearly critical stays steady to second order', async () => {
  // The bed follows from the depth by Bernoulli's law; the Froude number reaches 0.93.
  const q = 2.5;
  const depth = (x) => 1 + 0.1 * Math.sin(TAU * x);
  const surface = (x) => -((q / depth(x)) ** 2) / (2 * G);
  const errors = [];
  for (const cells of [64, 128, 256]) {
    const bed = (x) => surface(x) - depth(x);
    const after = await strip(cells, 0.5, bed, (x) => [surface(x), q, 0]);
    errors.push(cells * integral(after, ({ hu }) => Math.abs(hu - q)));
  }
  for (const order of orders(errors)) expect(order).toBeGreaterThan(1.8);
});
test('a wall does not pull back water that leaves it', async () => {
  const [h, u, end] = [0.01, 3, 0.02];
  const bed = (x) => (x < 0.25 ? 1 : -h);
  const state = (x) => (x < 0.25 ? [1, 0, 0] : [0, x < 0.75 ? h * u : 0, 0]);
  const momentum = async (time) => integral(await strip(64, time, bed, state), ({ hu }) => hu);
  // The pressure at the far wall is all that acts.
  const width = 8 / 64;
  const lost = 0.5 * h * u * width - (await momentum(end));
  expect(lost).toBeLessThan(1.1 * 0.5 * G * h * h * end * width);
});
test('a stream faster than maxSpeed keeps its speed as it thins', async () => {
  const state = (x) => [0, x < 0.5 ? -35 : 35, 0];
  const cells = await strip(128, 0.002, () => -1, state);
  const stream = cells.filter(({ x }) => x > 0.65 && x < 0.85);
  expect(stream.length).toBeGreaterThan(0);
  for (const { hu } of stream) expect(hu).toBeCloseTo(35, 6);
});
