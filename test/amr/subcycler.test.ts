import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LevelLimits } from '#amr/regrid/regions';
import { planSteps } from '#amr/stepping/step-plan';
import {
  ADVECTION,
  integral,
  largest,
  region,
  SHALLOW_WATER,
  simulate,
  unitSquare,
  waterParameters,
} from '../support/mesh.js';

test('planned steps obey the Courant number, nest, and land on the stop', () => {
  const load = fc.record({
    longestStep: fc.oneof(fc.double({ min: 0.05, max: 20, noNaN: true }), fc.constant(Infinity)),
    cost: fc.integer({ min: 1, max: 1000 }),
  });
  const span = fc.double({ min: 0.01, max: 20, noNaN: true });
  const property = fc.property(
    fc.array(load, { minLength: 1, maxLength: 13 }),
    span,
    span,
    (loads, longest, toStop) => {
      const { span, counts } = planSteps(loads, longest, toStop);
      expect(span).toBeGreaterThan(0);
      expect(span).toBeLessThanOrEqual(Math.min(longest * (1 + 1e-8), toStop));
      if (toStop <= longest) expect(span).toBe(toStop);
      counts.forEach((count, level) => {
        expect(span / count).toBeLessThanOrEqual(loads[level].longestStep);
        expect(count % (counts[level - 1] ?? 1)).toBe(0);
      });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('rounding up at each level does not pile up on the finest', () => {
  // Level by level, ratios of 2.05 would give 3 × 2 × 2 × 2 = 24 steps where 17.7 are needed.
  const loads = [0, 1, 2, 3, 4].map((level) => ({ longestStep: 2.05 ** -level, cost: 4 ** level }));
  const { span, counts } = planSteps(loads, 1, Infinity);
  expect(span / counts[4]).toBeGreaterThan(0.95 * loads[4].longestStep);
});

test('fine levels in slow water take far fewer steps than their cell size suggests', async () => {
  const depth = (x, y) => Math.min(4000, 0.25 + 1e6 * Math.hypot(x, y) ** 2);
  const { simulation, runTo } = await simulate({
    solverUrl: SHALLOW_WATER,
    parameters: waterParameters(),
    domain: unitSquare('wall'),
    aux: (x, y) => [-depth(x, y), 0],
    state: () => [0, 0, 0],
    levels: { regions: [region([0, 1e-4], [0, 1e-4], 11)] },
  });
  runTo(0.01);
  const { records } = simulation.subcycler;
  expect(records[11].steps / records[1].steps).toBeLessThan(2 ** 10 / 20);
});

test('a step that turns out too long is retaken, and leaves no trace in the ledger', async () => {
  // A dam's front runs at twice the speed that its cells show before it breaks.
  const { simulation, runTo, cells } = await simulate({
    solverUrl: SHALLOW_WATER,
    parameters: waterParameters({ seaLevel: -1, refine: {} }),
    domain: unitSquare('open'),
    aux: () => [0, -1],
    state: (x) => [x < 0.5 ? 1 : 0, x < 0.5 ? -0.5 : 0, 0],
    levels: { minLevel: 2, regions: [region([0.3, 0.7], [0, 0.5], 3)] },
  });
  const before = integral(cells(), ({ eta }) => eta);
  const after = integral(runTo(0.1), ({ eta }) => eta);
  expect(simulation.subcycler.retakes).toBeGreaterThan(0);
  const { balances, tallies } = simulation.ledger.close();
  const { boundary, refluxing, regridding } = balances.eta;
  expect(boundary).toBeLessThan(-0.01);
  expect(after - before).toBeCloseTo(boundary + refluxing + regridding + tallies.drying, 13);
});

test.for([true, false])(
  'a front never leaves the finest level (subcycling: %s)',
  async (subcycling) => {
    const { runTo, cells, simulation, mesh } = await simulate({
      solverUrl: ADVECTION,
      parameters: { velocity: { x: 1, y: 0.6 }, spherical: false, jump: 0.02 },
      domain: unitSquare('periodic'),
      state: (x, y) => [Math.hypot(x - 0.3, y - 0.3) < 0.1 ? 1 : 0],
      levels: { minLevel: 1, maxLevel: 5 },
      subcycling,
    });
    let meetings = 0;
    runTo(0.9, () => {
      if (meetings++ % 5) return;
      expect(cells().filter(({ q, level }) => q > 0.1 && q < 0.9 && level < 5)).toEqual([]);
    });
    expect(meetings).toBeGreaterThan(20);
    expect(mesh.leaves.length).toBeLessThan(0.3 * 4 ** 5);
    expect(largest(cells(), ({ q }) => q)).toBeGreaterThan(0.99);
    const { records } = simulation.subcycler;
    expect(records[5].steps > records[3].steps).toBe(subcycling);
    expect(records[3].patchesSkipped).toBeGreaterThan(0);
  },
);

test('within regions their own limits hold, at their own times, and overlaps take the highest', () => {
  const box = (x0, x1) => ({ x: [x0, x1], y: [0.4, 0.6] });
  const regions = [
    region([0, 0.3], [0, 1], 0, { maxLevel: 1 }),
    region([0.3, 0.5], [0, 1], 0, { maxLevel: 2 }),
    region([0.1, 0.2], [0, 1], 5, { from: 10, until: 20 }),
    region([0.6, 1], [0, 1], 7, {
      outline: [
        [0.6, 0],
        [1, 0],
        [1, 1],
      ],
    }),
  ];
  const at = (time) => new LevelLimits({ minLevel: 1, maxLevel: 4, regions }, time);
  expect([at(0).floor(box(0.1, 0.2)), at(0).ceiling(box(0.1, 0.2))]).toEqual([0, 1]);
  expect(at(0).ceiling(box(0.2, 0.45))).toBe(2);
  expect(at(0).ceiling(box(0.4, 0.55))).toBe(4);
  expect([9, 10, 19, 20].map((time) => at(time).floor(box(0.1, 0.2)))).toEqual([0, 5, 5, 0]);
  expect([box(0.6, 0.7), box(0.7, 0.8)].map((part) => at(0).floor(part))).toEqual([1, 7]);
});
