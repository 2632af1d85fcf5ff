import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { placeSubfault } from '#src/tsunami/earthquake/dislocation';
import { RADIANS } from '#amr/geometry/geometry';
import { momentMagnitude, REFERENCE_POINTS } from '#src/formats/faults/subfault';
import type { Point, Rectangle, Reference, Subfault, Triangle } from '#src/formats/faults/subfault';

const PLANE = { geographic: false, poisson: 0.25, centreLongitude: 0 };
const BASE: Rectangle = {
  ...{ x: 0, y: 0, depth: 1000, strike: 0, dip: 30, rake: 70 },
  ...{ length: 3000, width: 2000, slip: 1, reference: 'top-center' },
};

function uplift(subfaults: Subfault[], x: number, y: number): number {
  return subfaults.reduce((sum, part) => sum + placeSubfault(part, PLANE).uplift(x, y, 1), 0);
}

/** A point of a rectangle given by its top centre, from fractions of its length and width. */
function pointOn(
  { strike, dip, length, width, depth }: Rectangle,
  along: number,
  down: number,
): Point {
  const [sin, cos] = [Math.sin(strike * RADIANS), Math.cos(strike * RADIANS)];
  const [ahead, right] = [(along - 0.5) * length, down * width * Math.cos(dip * RADIANS)];
  const deeper = down * width * Math.sin(dip * RADIANS);
  return { x: ahead * sin + right * cos, y: ahead * cos - right * sin, depth: depth + deeper };
}

function halves(rectangle: Rectangle): Triangle[] {
  const { strike, rake, slip } = rectangle;
  const [a, b, c, d] = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].map(([u, v]) => pointOn(rectangle, u, v));
  // One is listed clockwise and the other anticlockwise.
  return [
    { vertices: [a, b, c], strike, rake, slip },
    { vertices: [a, d, c], strike, rake, slip },
  ];
}

describe('a rectangle', () => {
  // Okada (1985), table 2, cases 2 and 3.
  test.each([
    { x: 2, y: 3, dip: 70, rake: 0, expected: '-2.747e-3' },
    { x: 2, y: 3, dip: 70, rake: 90, expected: '-3.564e-2' },
    { x: 0, y: 0, dip: 90, rake: 0, expected: '0' },
    { x: 0, y: 0, dip: 90, rake: 90, expected: '0' },
  ])("gives Okada's check value at dip $dip, rake $rake", ({ x, y, dip, rake, expected }) => {
    const fault = {
      ...BASE,
      depth: 4000,
      strike: 90,
      dip,
      rake,
      reference: 'bottom-start' as const,
    };
    const value = uplift([fault], 1000 * x, 1000 * y);
    expect(Math.abs(value) < 1e-12 ? '0' : value.toExponential(3)).toBe(expected);
  });

  test.each([0, 1000])('is continuous at dip 90° with its top at %i m', (depth) => {
    for (const [x, y] of [
      [300, 700],
      [-900, 1500],
      [50, -4000],
    ]) {
      const vertical = uplift([{ ...BASE, depth, dip: 90 }], x, y);
      expect(Math.abs(vertical)).toBeGreaterThan(1e-4);
      for (const short of [1e-2, 1e-4, 1e-5, 1e-6, 1e-9]) {
        const steep = uplift([{ ...BASE, depth, dip: 90 - short }], x, y);
        expect(Math.abs(steep - vertical)).toBeLessThan(0.02 * short + 1e-8);
      }
    }
  });

  test.each([10, 45, 90])('that breaks the surface at dip %i° jumps by its throw', (dip) => {
    const fault = { ...BASE, depth: 0, dip };
    const [foot, on, hanging] = [-0.05, 0, 0.05].map((x) => uplift([fault], x, 200));
    expect(hanging - foot).toBeCloseTo(Math.sin(70 * RADIANS) * Math.sin(dip * RADIANS), 4);
    expect(on).toBeCloseTo((foot + hanging) / 2, 4);
    for (const y of [-3000, -1500, 1500, 3000]) {
      expect(Math.abs(uplift([fault], 0, y))).toBeLessThan(1);
      expect(uplift(halves(fault), 0, y)).toBeCloseTo(uplift([fault], 0, y), 6);
    }
  });

  test('is the same whichever point places it', () => {
    const fault = { ...BASE, strike: 200 };
    for (const [reference, { along, down }] of Object.entries(REFERENCE_POINTS)) {
      const point = pointOn(fault, along, down);
      const depth = reference === 'sift' ? fault.depth : point.depth;
      const moved = { ...fault, ...point, depth, reference: reference as Reference };
      expect(uplift([moved], -700, 400)).toBeCloseTo(uplift([fault], -700, 400), 12);
    }
  });
});

describe('triangles', () => {
  test('two equal their rectangle', () => {
    const whole = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
    const shape = fc.record({
      strike: whole(0, 359),
      rake: whole(-180, 180),
      dip: fc.oneof(whole(1, 89), fc.constantFrom(0, 90)),
      depth: fc.constantFrom(0, 10, 2500),
    });
    const agree = fc.property(shape, whole(-9000, 9000), whole(-9000, 9000), (given, x, y) => {
      fc.pre(given.dip + given.depth > 0);
      const fault = { ...BASE, ...given };
      expect(uplift(halves(fault), x + 0.5, y + 0.3)).toBeCloseTo(
        uplift([fault], x + 0.5, y + 0.3),
        8,
      );
    });
    fc.assert(agree, { seed: 1, numRuns: 2000 });
    expect(momentMagnitude(halves(BASE), PLANE)).toBeCloseTo(momentMagnitude([BASE]), 12);
  });

  test('need a strike only when vertical or level', () => {
    const bare = (dip: number): Triangle[] =>
      halves({ ...BASE, dip }).map((half) => ({ ...half, strike: undefined }));
    expect(uplift(bare(30), 500, 500)).toBeCloseTo(uplift([BASE], 500, 500), 12);
    expect(() => uplift(bare(90), 500, 500)).toThrow(/vertical.*\n.*`strike`/);
  });
});
