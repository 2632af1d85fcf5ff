import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Geometry } from '#amr/geometry/geometry';
import { extentOf } from '#src/grids/grid';
import { Averager, constantLayer, planeFor } from '#src/grids/layered';
import { tabulate } from '../../support/grids';

const SEEDED = { seed: 5, numRuns: 60 };
const RADIANS = Math.PI / 180;
const between = (low, high) =>
  fc.integer({ min: 0, max: 9973 }).map((n) => low + ((high - low) * n) / 9973);

function meshOn(radius) {
  const boundaries = ['open', 'open', 'open', 'open'];
  const geometry = new Geometry({
    x: [10, 26],
    y: [40, 56],
    radius,
    blocks: [1, 1],
    patch: 8,
    boundaries,
  });
  const averager = new Averager(geometry);
  const means = (surface, cells) => {
    const plane = planeFor(cells);
    averager.cellMeans(surface, cells, plane);
    return plane.words;
  };
  return { geometry, means, whole: (level) => geometry.cellsCovering(geometry.domain, level) };
}

function layer(x0, y0, step, span, height) {
  const count = Math.ceil(span / step) + 1;
  const lattice = { columns: count, rows: count, x0, y0, dx: step, dy: step };
  return { grid: { ...lattice, values: tabulate(lattice, height) }, box: extentOf(lattice) };
}

const rough = (x, y) => 1000 * Math.sin(12.9 * x + 78.2 * y * y);
const inset = fc
  .tuple(between(8, 24), between(38, 54), between(0.11, 1.3), between(0.2, 9))
  .map((shape) => layer(...shape, (x, y) => rough(y, x)));
const stack = fc
  .tuple(fc.array(inset, { maxLength: 3 }), between(0.3, 3))
  .map(([insets, step]) => [...insets, layer(9.3, 39.1, step, 18, rough)]);

test('on a plane, a cell of a bilinear field has the value at its centre', () => {
  const { geometry, means, whole } = meshOn(undefined);
  const factor = between(-3, 3);
  const property = fc.property(
    factor,
    factor,
    factor,
    between(0.07, 9),
    fc.nat(2),
    (a, b, c, step, level) => {
      const field = (x, y) => 7 + a * x + b * y + c * x * y;
      const cells = whole(level);
      const errors = means([layer(9.3, 39.1, step, 18, field)], cells).map((mean, k) => {
        const [i, j] = [k % cells.columns, Math.floor(k / cells.columns)];
        return Math.abs(mean - field(geometry.x(level, i + 0.5), geometry.y(level, j + 0.5)));
      });
      expect(Math.max(...errors)).toBeLessThan(1e-10);
    },
  );
  fc.assert(property, SEEDED);
});

test('on the sphere, it has the value at its centre of area', () => {
  const { geometry, means, whole } = meshOn(6e6);
  const field = (x, y) => 2 * x - 3 * y + x * y;
  means([layer(9.3, 39.1, 0.7, 18, field)], whole(0)).forEach((mean, k) => {
    const [south, north] = [0, 1].map((edge) => RADIANS * geometry.y(0, (k >> 3) + edge));
    const moment = (at) => at * Math.sin(at) + Math.cos(at);
    const centre = (moment(north) - moment(south)) / (Math.sin(north) - Math.sin(south)) / RADIANS;
    expect(mean).toBeCloseTo(field(geometry.x(0, (k & 7) + 0.5), centre), 9);
  });
});

test('a cell across a seam weights each DEM by its share', () => {
  const { means, whole } = meshOn(undefined);
  const surface = [layer(11.5, 41, 1, 4, () => 8), constantLayer(0)];
  expect([...means(surface, whole(0)).subarray(0, 4)]).toEqual([1, 4, 3, 0]);
});

describe.each([
  ['plane', undefined],
  ['sphere', 6e6],
])('on a %s, across seams', (_, radius) => {
  const { geometry, means, whole } = meshOn(radius);

  test('a parent is the area-weighted mean of its children', () => {
    const property = fc.property(stack, fc.nat(1), (surface, level) => {
      const { columns } = whole(level);
      const children = means(surface, whole(level + 1));
      const errors = means(surface, whole(level)).map((parent, k) => {
        const [i, j] = [2 * (k % columns), 2 * Math.floor(k / columns)];
        const content = (row) =>
          geometry.metricOf(level + 1, row).area *
          (children[2 * columns * row + i] + children[2 * columns * row + i + 1]);
        return Math.abs(
          (content(j) + content(j + 1)) / geometry.metricOf(level, j / 2).area - parent,
        );
      });
      expect(Math.max(...errors)).toBeLessThan(1e-8);
    });
    fc.assert(property, SEEDED);
  });

  test('a cell has the same bits whatever range it is asked in', () => {
    const span = fc
      .tuple(fc.nat(31), fc.nat(31))
      .map(([a, b]) => [Math.min(a, b), Math.abs(a - b) + 1]);
    const property = fc.property(stack, span, span, (surface, [column, columns], [row, rows]) => {
      const all = means(surface, whole(2));
      const part = means(surface, { level: 2, column, row, columns, rows });
      expect(part).toEqual(
        part.map((_, k) => all[32 * (row + Math.floor(k / columns)) + column + (k % columns)]),
      );
    });
    fc.assert(property, SEEDED);
  });

  test('a flat seabed stays flat to the bit', () => {
    const flat = () => -4321.1;
    const surface = [layer(13.37, 44.4, 0.23, 5, flat), layer(9.3, 39.1, 1.7, 18, flat)];
    expect(new Set(means(surface, whole(2)))).toEqual(new Set([-4321.1]));
  });
});
