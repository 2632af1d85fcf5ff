import { expect, test } from 'vitest';
import { ADVECTION, integral, orders, region, simulate, unitSquare } from '../support/mesh.js';

const wave = (x, y) => 1 + Math.sin(2 * Math.PI * x) * Math.sin(2 * Math.PI * y);

test('a smooth field converges at second order through two refinement boundaries, and keeps its sum', async () => {
  const errors = [];
  for (const minLevel of [2, 3, 4]) {
    const regions = [
      region([0.25, 0.75], [0.25, 0.75], minLevel + 1),
      region([0.38, 0.62], [0.38, 0.62], minLevel + 2),
    ];
    const { runTo, cells, simulation } = await simulate({
      solverUrl: ADVECTION,
      parameters: { velocity: { x: 1, y: -0.5 }, spherical: false, jump: 1e9 },
      domain: unitSquare('periodic'),
      state: (x, y) => [wave(x, y)],
      levels: { minLevel, regions },
    });
    const before = integral(cells(), ({ q }) => q);
    const after = runTo(0.7);
    expect(integral(after, ({ q }) => q)).toBeCloseTo(before, 12);
    const { records } = simulation.subcycler;
    expect(records[minLevel + 2].steps).toBeGreaterThan(1.9 * records[minLevel + 1].steps);
    errors.push(integral(after, ({ x, y, q }) => Math.abs(q - wave(x - 0.7, y + 0.35))));
  }
  for (const order of orders(errors)) expect(order).toBeGreaterThan(1.8);
});

test('at a Courant number of 1 along the diagonal, it moves the field whole', async () => {
  const { simulation, mesh, cells } = await simulate({
    solverUrl: ADVECTION,
    parameters: { velocity: { x: 1, y: 1 }, spherical: false, jump: 1e9 },
    domain: unitSquare('periodic'),
    state: (x, y) => [wave(x, y)],
    levels: { minLevel: 1 },
    cfl: 1 / 0.99,
  });
  for (let step = 1; step <= 5; step++) simulation.advance(step / 16);
  for (const { x, y, q } of cells()) expect(q).toBeCloseTo(wave(x - mesh.time, y - mesh.time), 13);
});
