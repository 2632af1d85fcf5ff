import { expect, test } from 'vitest';
import acoustics from '#solvers/acoustics/index';
import euler, { flowOf, gasOf } from '#solvers/euler/index';
import { runCase } from '../support/runs.js';

const STRIP = { x: [0, 1], y: [0, 1], blocks: [4, 1], patch: 8, boundary: 'wall' };

test('a cell that layers cut at an angle holds the mean of its quarters', () => {
  const layers = [
    { density: 1, bulkModulus: 2, thickness: 0.3 },
    { density: 5, bulkModulus: 40, thickness: 0.4 },
  ];
  const at = (x, y, side) => {
    const corners = [0, 1, 2, 3].map((k) => ({ x: x + side * (k & 1), y: y + side * (k >> 1) }));
    return acoustics.auxiliaryAt({ corners }, { layers, angle: 25 });
  };
  const quarters = [0, 1, 2, 3].map((k) => at(-0.4 + 0.5 * (k & 1), 0.5 * (k >> 1), 0.5));
  const mean = (of) => quarters.reduce((sum, medium) => sum + of(medium) / 4, 0);
  expect(at(-0.4, 0, 1).density).toBeCloseTo(
    mean(({ density }) => density),
    12,
  );
  expect(1 / at(-0.4, 0, 1).bulkModulus).toBeCloseTo(
    mean(({ bulkModulus }) => 1 / bulkModulus),
    12,
  );
  expect([at(0.1, 0, 0.05).density, at(-0.2, 0, 0.05).density]).toEqual([1, 5]);
});

test('sound between layers of air and water does not grow', async () => {
  const layers = [
    { density: 1.2, bulkModulus: 1.4e5, thickness: 0.5 },
    { density: 1000, bulkModulus: 2.2e9, thickness: 0.4 },
  ];
  const { gauge } = await runCase({
    domain: { x: [-1, 1], y: [-1, 1], patch: 32, boundary: 'wall' },
    time: { end: 0.1 },
    physics: { equations: 'acoustics', parameters: { layers, angle: 25 } },
    initial: { p: { formula: (x, y) => Math.exp(-30 * ((x - 0.2) ** 2 + y * y)), spacing: 0.02 } },
    refine: { maxLevel: 0 },
    gauges: [{ name: 'water', x: -0.2, y: 0 }],
  });
  expect(Math.max(...gauge('water').map(({ p }) => Math.abs(p)))).toBeLessThan(1);
});

test('two gases need a domain from 0 to 1', async () => {
  const given = {
    domain: { ...STRIP, x: [0, 2] },
    time: { end: 1 },
    physics: { equations: 'two-gases' },
    refine: { maxLevel: 0 },
  };
  await expect(runCase(given)).rejects.toThrow(/domain.x from 0 to 1/);
});

test('refining a fast, cold gas keeps its sums and a positive pressure', () => {
  const at = (di) => ({ state: gasOf({ density: 1, u: 10 * di, pressure: 0.01 }, 1.4) });
  const children = [1, 2, 3, 4].map((area) => ({ area }));
  const states = euler.refine({ ...at(0), at }, children, euler.parameters, 'cell');
  for (const state of states) expect(flowOf(state, 1.4).pressure).toBeGreaterThan(0);
  for (const name of euler.fields) {
    const sum = states.reduce((total, state, k) => total + children[k].area * state[name], 0);
    expect(sum / 10).toBeCloseTo(at(0).state[name], 14);
  }
});

test('the interface of two gases keeps its speed on a refined mesh', async () => {
  const { summary, gauge } = await runCase({
    domain: STRIP,
    time: { end: 0.15 },
    physics: { equations: 'two-gases', parameters: { left: { pressure: 10 } } },
    refine: { maxLevel: 1, error: 0.1 },
    gauges: [{ name: 'end', x: 0.01, y: 0.5 }],
  });
  expect([summary.maxLevel, summary.warnings]).toEqual([1, []]);
  expect(gauge('end').at(-1).interfaceSpeed).toBeCloseTo(1.6596, 1);
  const { initial, final } = summary.conserved.energy;
  expect(final / initial).toBeCloseTo(1, 12);
});

test.each([
  ['euler', { gamma: 1 }, /gamma must be above 1/],
  ['euler', { riemann: 'hlle' }, /"hlle" is not a choice/],
  ['transport', { period: 0 }, /period must be positive/],
  ['acoustics', { layers: [{ density: 0 }, {}] }, /each layer must be positive/],
  ['two-gases', { right: { pressure: -1 } }, /right needs a positive density and pressure/],
])('%s refuses %o', async (equations, parameters, message) => {
  const given = { domain: STRIP, time: { end: 1 }, physics: { equations, parameters } };
  await expect(runCase(given)).rejects.toThrow(message);
});
