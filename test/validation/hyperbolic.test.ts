import { expect, test } from 'vitest';
import { gasRiemann, starOf } from '../../dist/validation/exact/gas-riemann.js';
import { HYPERBOLIC } from '../../dist/validation/studies/hyperbolic/index.js';
import { testQuickly } from '../support/studies.js';

testQuickly(HYPERBOLIC, {
  'slotted-disks': { 'error on return': [0, 0.6] },
  'two-gases': { 'tube: interface': [0, 2e-3] },
});

test('the exact Riemann solver gives the known states between air and helium', () => {
  const air = { density: 4.3333, velocity: 3.2817, pressure: 15, gamma: 1.4 };
  const helium = { density: 0.1379, velocity: 0, pressure: 1, gamma: 1.67 };
  expect(starOf(air, helium).pressure).toBeCloseTo(5.96364, 4);
  expect(starOf(air, helium).velocity).toBeCloseTo(4.64057, 4);
  const densities = [4.6, 7.75, 7.76].map((ray) => gasRiemann(air, helium)(ray).density);
  [2.24228, 0.34328, 0.1379].forEach((known, k) => expect(densities[k]).toBeCloseTo(known, 4));
});
