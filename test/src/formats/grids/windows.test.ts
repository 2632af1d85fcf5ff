import { describe, expect, test } from 'vitest';
import { extentOf, sampleGrid } from '#src/grids/grid';
import { describeGrid } from '#src/formats/grids/describe';
import { coverageOf } from '#src/formats/grids/window';
import {
  expectRefusal,
  largestDifference,
  rasterFile,
  readGrid,
  tabulate,
} from '../../../support/grids';

const relief = (lon, lat) => 100 * Math.sin((lon * Math.PI) / 180) + lat;
const slope = (x, y) => 2 * x + 3 * y;
const onSphere = (path, x, y, spacing) =>
  readGrid(path, {}, { geographic: true, window: { x, y }, spacing });
const errorOf = (grid, height) => largestDifference(grid.values, tabulate(grid, height));

describe('on a plane', () => {
  const lattice = { columns: 100, rows: 80, x0: 0, y0: 0, dx: 1, dy: 1 };
  const read = (request, height = slope) =>
    readGrid(rasterFile(lattice, height, { geographic: false }), {}, request);

  test('a window takes one sample beyond each side, clipped to the file', async () => {
    const grid = await read({ window: { x: [10.5, 20], y: [-50, 3] } });
    expect(extentOf(grid)).toEqual({ x: [9, 21], y: [0, 4] });
    expect(errorOf(grid, slope)).toBe(0);
    expect(grid.values.buffer).toBeInstanceOf(SharedArrayBuffer);
  });

  test('a window that misses the file is empty', async () => {
    expect(await read({ window: { x: [100, 120], y: [0, 5] } })).toMatchObject({
      columns: 0,
      rows: 0,
    });
  });

  test('averaging keeps the mean and the coverage, at half the spacing or finer', async () => {
    const rough = (x, y) => ((x * 7 + y * 13) % 11) - x;
    const mean = (values) => values.reduce((a, b) => a + b) / values.length;
    const grid = await read({ spacing: { x: 14, y: 7 } }, rough);
    expect([grid.columns, grid.rows]).toEqual([15, 27]);
    expect(mean(grid.values)).toBeCloseTo(mean(tabulate(lattice, rough)), 11);
    const { x, y } = coverageOf({ lattice: grid, pixels: grid.pixels });
    expect(largestDifference([...x, ...y], [-0.5, 99.5, -0.5, 79.5])).toBeLessThan(1e-12);
  });

  test('an average does not depend on the window', async () => {
    const spacing = { x: 14, y: 7 };
    const whole = await read({ spacing });
    const part = await read({ spacing, window: { x: [40, 60], y: [30, 50] } });
    expect(part.columns).toBeLessThan(whole.columns);
    expect(errorOf(part, (x, y) => sampleGrid(whole, x, y))).toBeLessThan(1e-9);
  });

  test('a cell that is mostly missing stays missing', async () => {
    const { values } = await read({ spacing: { x: 8, y: 8 } }, (x) => (x < 3 || x === 5 ? NaN : 1));
    expect([...values.subarray(0, 3)]).toEqual([NaN, 1, 1]);
  });
});

describe('on the sphere', () => {
  const WORLDS = {
    'from Greenwich': { columns: 360, x0: 0 },
    'with a repeated seam': { columns: 361, x0: -180 },
    'of pixels': { columns: 360, x0: -179.5 },
  };
  const WINDOWS = [
    [170, 200],
    [-200, -170],
    [-20, 20],
    [340, 380],
    [0, 360],
    [-180, 180],
  ];

  test.each(Object.entries(WORLDS))('a world %s is stitched for any window', async (_, part) => {
    const path = rasterFile({ ...part, rows: 21, y0: -10, dx: 1, dy: 1 }, relief);
    for (const x of WINDOWS) {
      for (const spacing of [undefined, { x: 8, y: 1 }]) {
        const grid = await onSphere(path, x, [-5, 5], spacing);
        const [west, east] = extentOf(grid).x;
        expect(x[0] - west).toBeGreaterThanOrEqual(grid.dx);
        expect(east - x[1]).toBeGreaterThanOrEqual(grid.dx);
        expect(east - west).toBeLessThan(x[1] - x[0] + 4 * grid.dx);
        expect(errorOf(grid, relief)).toBeLessThan(spacing ? 0.03 : 1e-11);
      }
    }
  });

  const region = { columns: 21, rows: 11, x0: -10, y0: 0, dx: 1, dy: 1 };

  test("a regional file comes in the window's longitudes", async () => {
    const grid = await onSphere(rasterFile(region, relief), [300, 355], [0, 10]);
    expect(extentOf(grid).x).toEqual([350, 356]);
    expect(errorOf(grid, relief)).toBeLessThan(1e-11);
  });

  test('a regional file that meets both ends of the window has a gap between them', async () => {
    const grid = await onSphere(rasterFile(region, relief), [0, 360], [0, 10]);
    const ends = (x, y) => (x > 10 && x < 350 ? NaN : relief(x, y));
    expect(errorOf(grid, ends)).toBeLessThan(1e-11);
  });

  test('metres and swapped axes are not taken for degrees', async () => {
    const read = async (lattice) => {
      const path = rasterFile({ ...region, ...lattice }, slope, {
        geographic: false,
        name: 'a.tif',
      });
      return onSphere(path, [0, 10], [0, 10]);
    };
    await expectRefusal(read({ x0: 5e5, y0: 4e6 }), /crs: EPSG/);
    await expectRefusal(read({ x0: 35, y0: 140 }), /Latitude seems to come first/);
  });

  test('the built-in relief has its nodes at twelfths of a degree', async () => {
    const grid = await onSphere('etopo5', [-125, -124], [41, 42]);
    expect(grid).toMatchObject({ columns: 15, rows: 15, dx: 1 / 12, dy: 1 / 12 });
    expect(sampleGrid(grid, -124 - 2 / 12, 41 + 8 / 12)).toBeCloseTo(299, 6);
  });
});

describe('describing a grid', () => {
  const lattice = { columns: 5, rows: 3, x0: -100, y0: 10, dx: 1, dy: 2 };
  const holed = (x, y) => (x === -96 ? NaN : slope(x, y));

  test('gives its shape, range, gaps and a value in either longitude convention', async () => {
    expect(await describeGrid(rasterFile(lattice, holed), {}, [260.5, 11])).toMatchObject({
      kind: 'grid',
      format: 'netcdf-3',
      columns: 5,
      rows: 3,
      x: [-100, -96],
      y: [10, 14],
      min: -170,
      max: -152,
      missing: 3,
      value: -166,
    });
  });

  test('tells a gap from a point outside', async () => {
    const path = rasterFile(lattice, holed);
    expect((await describeGrid(path, {}, [-96.5, 11])).value).toBeNull();
    await expectRefusal(describeGrid(path, {}, [0, 0]), /outside the grid/);
  });
});
