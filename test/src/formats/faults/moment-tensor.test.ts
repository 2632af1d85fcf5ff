import { expect, test } from 'vitest';
import { doubleCouple } from '#src/formats/faults/moment-tensor';

/** Aki and Richards, Box 4.4, for a moment of 1. */
function tensorOf({ strike, dip, rake }) {
  const [f, d, l] = [strike, dip, rake].map((angle) => (angle * Math.PI) / 180);
  const { sin, cos } = Math;
  return {
    rr: sin(2 * d) * sin(l),
    tt: -(sin(d) * cos(l) * sin(2 * f) + sin(2 * d) * sin(l) * sin(f) ** 2),
    pp: sin(d) * cos(l) * sin(2 * f) - sin(2 * d) * sin(l) * cos(f) ** 2,
    rt: -(cos(d) * cos(l) * cos(f) + cos(2 * d) * sin(l) * sin(f)),
    rp: cos(d) * cos(l) * sin(f) - cos(2 * d) * sin(l) * cos(f),
    tp: -(sin(d) * cos(l) * cos(2 * f) + 0.5 * sin(2 * d) * sin(l) * sin(2 * f)),
  };
}

test('both nodal planes of any double couple give its tensor back', () => {
  for (const strike of [0, 45, 90, 203]) {
    for (const dip of [0, 10, 45, 71, 90]) {
      for (const rake of [-90, -20, 0, 90, 135, 180]) {
        const tensor = tensorOf({ strike, dip, rake });
        const { moment, planes, remainder } = doubleCouple(tensor);
        expect(Math.abs(moment - 1) + remainder).toBeLessThan(1e-12);
        for (const back of planes.map(tensorOf)) {
          for (const key in tensor) expect(back[key]).toBeCloseTo(tensor[key], 9);
        }
      }
    }
  }
});

test('a linear dipole is no double couple', () => {
  expect(doubleCouple({ rr: 2, tt: -1, pp: -1, rt: 0, rp: 0, tp: 0 }).remainder).toBe(1);
});
