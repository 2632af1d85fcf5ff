import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sampleGrid } from '#src/grids/grid';
import {
  expectRefusal,
  largestDifference,
  rasterFile,
  readGrid,
  runProgram,
  scratchFile,
  tabulate,
} from '../../../support/grids';

const LATTICE = { columns: 150, rows: 70, x0: 140.125, y0: 30.125, dx: 0.25, dy: 0.25 };
const rough = (x, y) => Math.round(3000 * Math.sin(x * y));
const source = () => rasterFile(LATTICE, rough, { name: 'grid.tif' });

function translated(context, path, flags) {
  runProgram(context, 'gdal_translate', ...flags.split(' '), path, `${path}.tif`);
  return `${path}.tif`;
}

test.for([
  '-co COMPRESS=NONE',
  '-co COMPRESS=PACKBITS -ot Int16',
  '-co COMPRESS=LZW -co BLOCKYSIZE=70',
  '-co COMPRESS=LZW -co PREDICTOR=2',
  '-co COMPRESS=DEFLATE -co PREDICTOR=2 -co ENDIANNESS=BIG -ot Int16',
  '-co COMPRESS=ZSTD -co PREDICTOR=3 -ot Float32',
  '-co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16 -co BIGTIFF=YES -ot Int32',
  '-of COG -co BLOCKSIZE=64',
  '-mo AREA_OR_POINT=Point',
  '-ot Int16 -scale 0 1 -200 -198 -a_scale 0.5 -a_offset 100',
])('reads a window of what GDAL writes with %s', async (flags, context) => {
  const path = translated(context, source(), `${flags} -a_nodata none`);
  const grid = await readGrid(path, {}, { window: { x: [145, 175], y: [33, 50] } });
  expect(grid).toMatchObject({ x0: 144.625, y0: 32.625, pixels: !flags.includes('Point') });
  expect(largestDifference(grid.values, tabulate(grid, rough))).toBe(0);
});

test('a gzipped file is read, and one cut short is refused', async () => {
  const bytes = readFileSync(source());
  expect(await readGrid(scratchFile(gzipSync(bytes)))).toMatchObject(LATTICE);
  await expectRefusal(readGrid(scratchFile(bytes.subarray(0, 4000))), /cut short/);
  await expectRefusal(readGrid(scratchFile(gzipSync(bytes).subarray(0, 4000))), /cut short/);
});

test('several bands need one chosen', async (context) => {
  const path = translated(
    context,
    source(),
    '-b 1 -b 1 -scale_2 0 1 0 2 -co COMPRESS=LZW -co PREDICTOR=2',
  );
  await expectRefusal(readGrid(path), /has 2 bands[^]*`variable`/);
  const { values } = await readGrid(path, { variable: '2' });
  expect(
    largestDifference(
      values,
      tabulate(LATTICE, (x, y) => 2 * rough(x, y)),
    ),
  ).toBe(0);
});

test.for([
  ['EPSG:32654', 141, 38],
  ['EPSG:32760', 179.99, -17],
  ['EPSG:26910', -124, 41],
  ['EPSG:7856', 151, -33],
  ['EPSG:2193', 175, -41],
  [
    '+proj=lcc +lat_0=40 +lon_0=-122 +lat_1=41 +lat_2=43 +x_0=2000 +datum=WGS84 +units=us-ft',
    -124,
    41,
  ],
])('a file in %s is resampled to where GDAL places it', async ([crs, lon, lat], context) => {
  const point = scratchFile(`{"type": "Point", "coordinates": [${lon}, ${lat}]}`, 'point.json');
  const moved = runProgram(
    context,
    'ogr2ogr',
    '-f',
    'GeoJSON',
    '-t_srs',
    crs,
    '/vsistdout/',
    point,
  );
  const [x, y] = JSON.parse(moved).features[0].geometry.coordinates;
  const lattice = { columns: 60, rows: 50, x0: x - 2000, y0: y - 3000, dx: 100, dy: 100 };
  const bare = rasterFile(lattice, (u, v) => u - x + 2 * (v - y), {
    geographic: false,
    name: 'a.tif',
  });
  runProgram(context, 'gdal_translate', '-a_srs', crs, bare, `${bare}.tif`);
  const request = { geographic: true, window: { x: [lon - 1, lon + 1], y: [lat - 1, lat + 1] } };
  for (const grid of [
    await readGrid(`${bare}.tif`, {}, request),
    await readGrid(bare, { crs }, request),
  ]) {
    expect(Math.abs(sampleGrid(grid, lon, lat))).toBeLessThan(0.2);
  }
});

test('an unknown projection is refused on the sphere only', async () => {
  const options = { crs: 'EPSG:999999' };
  await expectRefusal(readGrid(source(), options, { geographic: true }), /PROJ string or WKT/);
  expect(await readGrid(source(), options)).toMatchObject(LATTICE);
});
