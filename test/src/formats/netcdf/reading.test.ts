import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readNetcdfSlices } from '#src/formats/netcdf/slices';
import { expectRefusal, netcdfFrom, plain, readGrid, scratchFile } from '../../../support/grids';

const GRID = { columns: 3, rows: 2, x0: 10, y0: 20, dx: 1, dy: 2, values: [1, 2, 3, 4, 5, 6] };

function cdl(variables, data, { lon = '10, 11, 12', lat = '20, 22', dimensions = '' } = {}) {
  return `dimensions: lon = 3; lat = 2; ${dimensions}
    variables: double lon(lon); float lat(lat); ${variables}
    data: lon = ${lon}; lat = ${lat}; ${data}`;
}

const PLAIN = cdl('float z(lat, lon);', 'z = 1, 2, 3, 4, 5, 6;');

describe.each(['classic', '64-bit offset', 'cdf5', 'netCDF-4'])('%s', (kind) => {
  const read = async (context, text, options, request) =>
    plain(await readGrid(netcdfFrom(context, text, kind), options, request));

  test('axes may come in either order and direction', async (context) => {
    const text = cdl('int h(lon, lat);', 'h = 6, 3, 5, 2, 4, 1;', {
      lon: '12, 11, 10',
      lat: '22, 20',
    });
    expect(await read(context, text)).toMatchObject(GRID);
    const window = { x: [12, 13], y: [20, 22] };
    expect((await read(context, text, {}, { window })).values).toEqual([2, 3, 5, 6]);
  });

  test('packing, fill value, units and sign are applied', async (context) => {
    const attributes = `z:scale_factor = 0.5; z:add_offset = 1.; z:_FillValue = -1s;
      z:units = "km"; z:positive = "down";`;
    const text = cdl(`short z(lat, lon); ${attributes}`, 'z = 0, 1, -1, 2, -9999, 4;');
    expect((await read(context, text)).values).toEqual([-1000, -1500, NaN, -2000, 4998500, -3000]);
  });

  test('slices follow an unlimited time axis', async (context) => {
    const text = cdl(
      'short dz(time, lat, lon); double time(time); time:units = "minutes since 2011-03-11";',
      'time = 0, 2; dz = 0, 0, 0, 0, 0, 1, 1, 2, 3, 4, 5, 6;',
      { dimensions: 'time = UNLIMITED;' },
    );
    const path = netcdfFrom(context, text, kind);
    const { times, slices } = await readNetcdfSlices(path);
    expect(times).toEqual([0, 120]);
    expect(slices.map((slice) => [...slice])).toEqual([[0, 0, 0, 0, 0, 1], GRID.values]);
    await expectRefusal(readGrid(path), /holds 2 grids along "time"/);
  });

  test('a file cut short is refused', async (context) => {
    const bytes = readFileSync(netcdfFrom(context, PLAIN, kind));
    await expectRefusal(readGrid(scratchFile(bytes.subarray(0, -8))), /cut short/);
    await expectRefusal(readGrid(scratchFile(bytes.subarray(0, 30))), /cut short/);
  });
});

test('a variable with no time axis is one slice', async (context) => {
  const { times, slices } = await readNetcdfSlices(netcdfFrom(context, PLAIN));
  expect([times, slices.length]).toEqual([undefined, 1]);
});

test('several variables need one chosen', async (context) => {
  const text = cdl('float a(lat, lon); float b(lat, lon);', 'b = 1, 2, 3, 4, 5, 6;');
  const path = netcdfFrom(context, text);
  await expectRefusal(readGrid(path), /`variable` to one of: a, b/);
  expect(plain(await readGrid(path, { variable: 'b' }))).toMatchObject(GRID);
  expect((await readGrid(path, { variable: 'a' })).values.every(Number.isNaN)).toBe(true);
});

test('an uneven axis is refused', async (context) => {
  const path = netcdfFrom(context, PLAIN.replace('10, 11, 12', '10, 11, 12.2'));
  await expectRefusal(readGrid(path), /"lon" is not evenly spaced/);
});

test('longitudes may jump at the date line', async (context) => {
  const path = netcdfFrom(context, PLAIN.replace('10, 11, 12', '179, -180, -179'));
  expect(await readGrid(path)).toMatchObject({ x0: 179, dx: 1 });
});

test('single-precision positions give back the exact lattice', async (context) => {
  const lon = Array.from({ length: 200 }, (_, k) => 235 + (k + 1) / 3600);
  const text = `dimensions: lon = 200; lat = 2; variables: float lon(lon); float lat(lat);
    float z(lat, lon); data: lon = ${lon}; lat = 0, 1;`;
  const { x0, dx } = await readGrid(netcdfFrom(context, text));
  expect(dx).toBe(1 / 3600);
  expect(x0).toBeCloseTo(235 + 1 / 3600, 11);
});

test("GMT's old layout is read", async (context) => {
  const text = `dimensions: side = 2; xysize = 6;
    variables: double x_range(side); double y_range(side); int dimension(side);
      float z(xysize); z:node_offset = 1;
    data: x_range = 9.5, 12.5; y_range = 19, 23; dimension = 3, 2; z = 4, 5, 6, 1, 2, 3;`;
  expect(plain(await readGrid(netcdfFrom(context, text)))).toEqual({ ...GRID, pixels: true });
});
