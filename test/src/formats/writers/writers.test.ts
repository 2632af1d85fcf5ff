import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NetCDFReader } from 'netcdfjs';
import { describe, expect, test } from 'vitest';
import { readNetcdfSlices } from '#src/formats/netcdf/slices';
import { createNetcdfSeries, writeNetcdf } from '#src/formats/writers/netcdf';
import {
  plain,
  rasterFile,
  rasterOf,
  readGrid,
  runProgram,
  tabulate,
} from '../../../support/grids';
import { scratchFolder } from '../../../support/needs';

const LATTICE = { columns: 5, rows: 3, x0: 235.25, y0: 41.25, dx: 0.5, dy: 0.5 };
const height = (x, y) => (x === 235.25 && y === 41.25 ? NaN : x + 1000 * y);

describe.each(['grid.nc', 'grid.tif'])('%s', (name) => {
  test('is read back to the bit, in longitudes west of Greenwich', async () => {
    const values = [...tabulate(LATTICE, height)];
    const grid = await readGrid(rasterFile(LATTICE, height, { name }));
    expect(plain(grid)).toEqual({ ...LATTICE, x0: -124.75, pixels: true, values });
  });

  test('stays in one piece across the date line', async () => {
    const grid = await readGrid(rasterFile({ ...LATTICE, x0: -180.75 }, height, { name }));
    expect(grid.x0).toBe(179.25);
  });

  test('is placed by GDAL', (context) => {
    const path = rasterFile(LATTICE, height, { name });
    const info = JSON.parse(runProgram(context, 'gdalinfo', '-json', path));
    expect(info.geoTransform).toEqual([-125, 0.5, 0, 42.5, 0, -0.5]);
    expect(info.coordinateSystem.wkt).toContain('ID["EPSG",4326]');
    expect(info.bands[0]).toMatchObject({ unit: 'm', noDataValue: 'NaN' });
    const value = runProgram(context, 'gdallocationinfo', '-valonly', '-wgs84', path, -124.2, 42.3);
    expect(Number(value)).toBe(height(235.75, 42.25));
  });
});

test('NetCDF keeps each variable, its precision and the attributes', () => {
  const raster = rasterOf(LATTICE, height, false);
  const speed = {
    name: 'speed',
    units: 'm s-1',
    longName: 'speed',
    values: new Float32Array(15).fill(2),
  };
  const path = join(scratchFolder(), 'grid.nc');
  writeNetcdf(path, {
    ...raster,
    variables: [speed, ...raster.variables],
    title: 'Bay',
    attributes: { level: 4 },
  });
  const file = new NetCDFReader(readFileSync(path));
  const types = file.variables.map(({ name, type }) => `${type} ${name}`);
  expect(types).toEqual(['double y', 'double x', 'float speed', 'double z']);
  expect(file.getDataVariable('z')).toEqual([...raster.variables[0].values]);
  expect([file.getAttribute('title'), file.getAttribute('level')]).toEqual(['Bay', 4]);
});

test('a series is valid after every frame', async (context) => {
  const path = join(scratchFolder(), 'frames.nc');
  const series = createNetcdfSeries(path, rasterOf(LATTICE, height));
  expect(runProgram(context, 'ncdump', '-h', path)).toContain('(0 currently)');
  for (const frames of [1, 2, 3]) {
    series.append(60 * frames, [new Float64Array(15).fill(frames)]);
    const { times, slices } = await readNetcdfSlices(path);
    expect([times.length, times.at(-1), slices.at(-1)[14]]).toEqual([frames, 60 * frames, frames]);
  }
  series.close();
  expect(runProgram(context, 'ncdump', '-v', 'time', path)).toContain('time = 60, 120, 180 ;');
});
