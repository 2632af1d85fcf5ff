import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeGrid } from '#src/formats/grids/describe';
import { sniffGrid } from '#src/formats/grids/open';
import { largestDifference, readGrid, runProgram } from '../../../support/grids';
import { needShared, scratchFolder } from '../../../support/needs';

test.for([
  'formats/geotiff/test_rast_nans.tif',
  'formats/geotiff/topography1.tif',
  'formats/netcdf/HI_topo_04.nc',
  'formats/netcdf/bathy_1m.nc',
  'formats/netcdf/earth_relief_20m_holes.grd',
  'formats/netcdf/topo_32.nc',
  'formats/surfer/simple_surfer.grd',
  'formats/surfer/surfer-grid.grd',
  'formats/topo_ascii/SRTMGL3.asc',
  'formats/topo_ascii/hump.xyz',
  'formats/topo_ascii/west_bijou_gully.asc',
  'nthmp/okushiri/OK03.tif',
  'nthmp/seaside/bathy_raster.tif.gz',
  'tohoku2011/hilo/hilo_grid_1_3_arsec.tif.gz',
])('%s agrees with GDAL at every sample', async (name, context) => {
  const path = needShared(context, `data/${name}`);
  const raw = join(scratchFolder(), 'raw');
  const input = name.endsWith('.gz') ? `/vsigzip/${path}` : path;
  runProgram(context, 'gdal_translate', '-of', 'ENVI', '-ot', 'Float64', input, raw);
  const header = readFileSync(`${raw}.hdr`, 'utf8');
  const noData = Number(/ignore value = (.*)/.exec(header)?.[1]);
  const [west, north, dx, dy] = /map info = \{(.*)\}/
    .exec(header)[1]
    .split(',')
    .slice(3, 7)
    .map(Number);
  const theirs = new Float64Array(new Uint8Array(readFileSync(raw)).buffer);

  const { columns, rows, values, ...grid } = await readGrid(path);
  const expected = theirs.map((_, k) => {
    const value = theirs[(rows - 1 - Math.floor(k / columns)) * columns + (k % columns)];
    return value === noData || Math.abs(value) > 1e30 ? NaN : value;
  });
  // GDAL reads Esri and XYZ text in single precision.
  expect(largestDifference(values, expected)).toBeLessThan(
    /\.(asc|xyz)$/.test(name) ? 1e-4 : 1e-12,
  );
  const corners = [grid.x0, grid.x0 + columns * grid.dx, grid.y0, grid.y0 + rows * grid.dy];
  const [x0, y0] = [west + dx / 2, north - (rows - 0.5) * dy];
  expect(largestDifference(corners, [x0, x0 + columns * dx, y0, y0 + rows * dy])).toBeLessThan(
    1e-3 * dx,
  );
});

test.for([
  [
    'chile2010/etopo10min120W60W60S0S.asc',
    { format: 'geoclaw-2', x: [-120, -60], y: [-60, 0], min: -7939, max: 5614 },
  ],
  [
    'tohoku2011/topo/etopo1min139E147E34N41N.asc.gz',
    { format: 'geoclaw-3', x: [139, 147], y: [34, 41], min: -9231, max: 2285 },
  ],
  ['tohoku2011/kahului/kahului_sample_1s.tt2', { columns: 65, rows: 46, max: 13.339 }],
  [
    'tohoku2011/crescent_city/fixedgrid_xyB_small.npy.gz',
    { format: 'npy', columns: 250, rows: 250 },
  ],
  [
    'nthmp/monai/Benchmark_2_Bathymetry.txt.gz',
    { format: 'xyz', columns: 393, x: [0, 5.488], y: [0, 3.402] },
  ],
  ['formats/topo_ascii/MO01.xyz', { columns: 90, rows: 276, max: 50 }],
  ['formats/topo_ascii/flat100.tt1', { x: [-1e4, 1e4], min: -100, max: -100 }],
])('%s is as published', async ([name, facts], context) => {
  expect(await describeGrid(needShared(context, `data/${name}`))).toMatchObject({
    missing: 0,
    ...facts,
  });
});

test("Crescent City's harbour matches NumPy's bilinear value", async (context) => {
  const path = needShared(context, 'data/tohoku2011/crescent_city/cresc1secm_mod.asc');
  const { value } = await describeGrid(path, { positive: 'down' }, [235.8158 - 360, 41.7459]);
  expect(value).toBeCloseTo(-3.0955, 4);
});

test('the built-in relief is ETOPO5, node for node', async (context) => {
  const { values, ...lattice } = await readGrid(needShared(context, 'data/global/etopo5.cdf.gz'));
  const { values: builtIn, ...builtInLattice } = await readGrid('etopo5');
  expect(builtInLattice).toEqual(lattice);
  expect(largestDifference(builtIn, values)).toBe(0);
});

test('faults, deformations, series and frames are not taken for grids', async (context) => {
  for (const name of [
    'chile2010/dtopo_usgs100227.tt3',
    'chile2010/usgs100227.tt1.gz',
    'chile2010/usgs100227.cfg',
    'chile2010/geoclaw_output/fort.q0018',
    'formats/subfault/alaska1964.csv',
    'formats/subfault/ammon_subfault.txt',
    'nthmp/carrier_wu_yeh/t160.csv',
    'nthmp/seaside/Gauge_locations_near_city.csv',
    'tohoku2011/hilo/HAI1125_detided_harmonic.txt',
    'tohoku2011/japan_runup/rawdata.txt',
  ]) {
    expect(await sniffGrid(needShared(context, `data/${name}`)), name).toBeUndefined();
  }
});
