import { describe, expect, test } from 'vitest';
import { deformSeabed } from '#src/tsunami/earthquake/deform';
import { placeSubfault } from '#src/tsunami/earthquake/dislocation';
import { RADIANS } from '#amr/geometry/geometry';
import { eastScale, momentMagnitude, type Rectangle } from '#src/formats/faults/subfault';
import { rangeOf, readDeformation } from '#src/formats/deformation/read';
import { readFault } from '#src/formats/faults/read';
import { extentOf, sampleGrid, type Deformation } from '#src/grids/grid';
import { needShared } from '../../support/needs.js';

const SPHERE = { geographic: true };
const THRUST: Rectangle = {
  ...{ x: 143, y: 38, depth: 5000, strike: 190, dip: 15, rake: 80 },
  ...{ length: 100e3, width: 50e3, slip: 10, reference: 'top-center' },
};

function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  expect(a.length).toBe(b.length);
  return Array.from(a).reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
}

function evaluatedDirectly(
  fault: Rectangle,
  { x0, y0, dx, dy, columns, rows }: Deformation,
): Float64Array {
  const source = placeSubfault(fault, { ...SPHERE, poisson: 0.25, centreLongitude: x0 });
  return new Float64Array(columns * rows).map((_, k) => {
    const y = y0 + Math.floor(k / columns) * dy;
    return source.uplift(x0 + (k % columns) * dx, y, eastScale(SPHERE, y));
  });
}

describe('against GeoClaw', () => {
  test.for([
    ['chile2010/usgs100227.cfg', 'chile2010/dtopo_usgs100227.tt3'],
    ['formats/subfault/alaska1964.csv', 'formats/dtopo/alaska1964_test_data.tt3'],
    ['tohoku2011/sources/info_sz.dat.txt', 'formats/dtopo/sift_test_data.tt3'],
    ['tohoku2011/sources/honshu-ucsb3.txt', 'tohoku2011/sources/tohoku_test_data.tt3'],
  ])('%s agrees to a millimetre at every time', async ([model, result], context) => {
    const slips = model.includes('info_sz') ? { acsza1: 2, acszb1: 3 } : undefined;
    const { subfaults } = await readFault(needShared(context, `data/${model}`), { slips });
    const theirs = await readDeformation(needShared(context, `data/${result}`));
    const { times, dx, dy } = theirs;
    const grid = { extent: extentOf(theirs), spacing: [dx, dy] as const };
    const ours = deformSeabed(subfaults, { ...SPHERE, ...grid, rupture: 'kinematic', times });
    theirs.snapshots.forEach((snapshot, k) => {
      expect(largestDifference(ours.snapshots[k], snapshot)).toBeLessThan(1e-3);
    });
  });

  test("Tohoku on the default lattice has the reference run's size", async (context) => {
    const file = needShared(context, 'data/tohoku2011/sources/honshu-ucsb3.txt');
    const { subfaults } = await readFault(file);
    const [min, max] = rangeOf(deformSeabed(subfaults, SPHERE));
    expect(momentMagnitude(subfaults)).toBeCloseTo(9.14, 2);
    expect(min).toBeCloseTo(-6.39, 1);
    expect(max).toBeCloseTo(15.94, 1);
  });
});

describe.each<[string, Partial<Rectangle>]>([
  ['a shallow thrust', {}],
  ['a surface break', { depth: 0, dip: 40 }],
  ['a vertical strike slip', { depth: 2000, dip: 90, rake: 0, width: 15e3 }],
  ['a small deep fault', { depth: 60e3, length: 10e3, width: 10e3 }],
  ['a fault in the far north', { y: 72, strike: 80 }],
])('the default lattice for %s', (_, changes) => {
  const fault = { ...THRUST, ...changes };
  const raw = deformSeabed([fault], { ...SPHERE, taper: false });
  const [min, max] = rangeOf(raw);
  const peak = Math.max(-min, max);

  test('is interpolated to 0.05 % of the peak', () => {
    const error = largestDifference(raw.snapshots[0], evaluatedDirectly(fault, raw));
    expect(error / peak).toBeLessThan(5e-4);
  });

  test('loses under 0.6 % of the peak to a taper that ends at zero', () => {
    const { snapshots, columns, rows, times } = deformSeabed([fault], SPHERE);
    const onRim = (k: number): boolean =>
      k < columns || k >= columns * (rows - 1) || (k + 1) % columns <= 1;
    expect(times).toEqual([0]);
    expect(snapshots[0].buffer).toBeInstanceOf(SharedArrayBuffer);
    expect(snapshots[0].every((value: number, k: number) => value === 0 || !onRim(k))).toBe(true);
    expect(largestDifference(snapshots[0], raw.snapshots[0]) / peak).toBeLessThan(6e-3);
  });
});

test('ten thousand subfaults add up to the one that they tile', () => {
  const whole = { ...THRUST, x: 0, y: 0, strike: 0, reference: 'top-start' as const };
  const [length, width] = [whole.length / 100, whole.width / 100];
  const tiles = Array.from({ length: 10_000 }, (_, k) => {
    const down = Math.floor(k / 100) * width;
    const depth = whole.depth + down * Math.sin(whole.dip * RADIANS);
    return {
      ...whole,
      length,
      width,
      depth,
      x: down * Math.cos(whole.dip * RADIANS),
      y: (k % 100) * length,
    };
  });
  const options = {
    geographic: false,
    extent: { x: [-2e4, 8e4], y: [-2e4, 12e4] },
    spacing: 1e4,
  } as const;
  const [one, many] = [[whole], tiles].map((parts) => deformSeabed(parts, options).snapshots[0]);
  expect(Math.max(...one)).toBeGreaterThan(2);
  expect(largestDifference(one, many)).toBeLessThan(1e-6);
});

test('a fault across the date line is one piece, in the longitudes asked for', () => {
  const pair = (west: number, east: number): Rectangle[] =>
    [west, east].map((x) => ({ ...THRUST, x }));
  const across = deformSeabed(pair(179.5, -179.5), { ...SPHERE, centreLongitude: -150 });
  const plain = deformSeabed(pair(-0.5, 0.5), SPHERE);
  expect(across.x0).toBeCloseTo(plain.x0 - 180, 9);
  expect(largestDifference(across.snapshots[0], plain.snapshots[0])).toBeLessThan(1e-9);
});

describe('a kinematic rupture', () => {
  const early = { ...THRUST, ruptureTime: 10, riseTime: 20 };
  const late = { ...THRUST, y: 41, ruptureTime: 100, riseTime: 0.1 };

  test('moves each subfault in its own time', () => {
    const times = [10, 15, 20, 50];
    const moving = deformSeabed([early, late], { ...SPHERE, rupture: 'kinematic', times });
    const [full] = deformSeabed([early], {
      ...SPHERE,
      extent: extentOf(moving),
      spacing: moving.dx,
    }).snapshots;
    const at = (values: Float32Array | Float64Array): number =>
      sampleGrid({ ...moving, values }, 142.9, 38);
    [0, 0.125, 0.5, 1].forEach((share, k) =>
      expect(at(moving.snapshots[k]) / at(full)).toBeCloseTo(share, 5),
    );
  });

  test('ends as the instant one, in a bounded number of snapshots', () => {
    const options = { ...SPHERE, spacing: 0.1 };
    const brief = [{ ...early, riseTime: 0.1 }, late];
    const { times, snapshots } = deformSeabed(brief, { ...options, rupture: 'kinematic' });
    expect([times.length, times[0], times.at(-1)]).toEqual([48, 10, 100.1]);
    expect(
      largestDifference(snapshots[47], deformSeabed(brief, options).snapshots[0]),
    ).toBeLessThan(1e-5);
  });
});

test.each<[Partial<Rectangle>, object, RegExp]>([
  [{ x: 38, y: 143 }, {}, /swapped/],
  [{ reference: 'centroid' }, {}, /above the seabed/],
  [{ dip: 120 }, {}, /dip is 120/],
  [{ slip: 0 }, {}, /no subfault slips/],
  [{ strike: NaN }, {}, /strike is not a finite/],
  [{}, { spacing: 1e-6 }, /exceed the limit/],
  [{}, { times: [2, 1] }, /ascending/],
])('refuses %o with %o', (changes, options, message) => {
  expect(() => deformSeabed([{ ...THRUST, ...changes }], { ...SPHERE, ...options })).toThrow(
    message,
  );
});
