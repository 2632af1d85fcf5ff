/** A grid lies where GDAL puts it, or is refused with a command that mends it. */
import { copyFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { openGrid } from '#src/formats/grids/open';
import { sampleGrid } from '#src/grids/grid';
import { gdal, isFullMatrix, mend, rawRaster, seededChoice } from '../../../support/gdal';
import {
  expectRefusal,
  netcdfFrom,
  rasterFile,
  readGrid,
  scratchFile,
} from '../../../support/grids';
import { root, scratchFolder } from '../../../support/needs';

const fixture = (name) => join(root, 'test/fixtures/grids', name);
const onSphere = (path, options) => readGrid(path, options, { geographic: true });
const refusalOf = (path, options) => onSphere(path, options).catch((error) => error);

/** In metres, from the middle of a grid. */
function distanceTo({ x0, y0, dx, dy, columns, rows }, lon, lat) {
  const east = x0 + (dx * (columns - 1)) / 2 - lon;
  const turned = (east - 360 * Math.round(east / 360)) * Math.cos((lat * Math.PI) / 180);
  return 111195 * Math.hypot(turned, y0 + (dy * (rows - 1)) / 2 - lat);
}

async function warningsOf(path, options) {
  const file = await openGrid(path, options);
  await file.read({ geographic: true }).finally(() => file.close());
  return file.warnings;
}

test.for([
  ['merc-sphere.tif', 141.049872, 38.1568, 1],
  // GDAL shifts this datum by a grid of corrections, which one shift follows to a few metres.
  ['p-nzmg.asc', 174.792811, -41.281458, 5],
  ['c-rotated-pole.nc', 21.489572, 51.854177, 100],
])('%s lies around %d, %d', async ([name, lon, lat, metres]) => {
  expect(distanceTo(await onSphere(fixture(name)), lon, lat)).toBeLessThan(metres);
  expect(await warningsOf(fixture(name))).toEqual([]);
});

const SYSTEMS = [
  ['EPSG:4301', 141, 38],
  ['EPSG:4807', 2, 47],
  ['EPSG:4121', 23, 38],
  ['EPSG:30169', 139.8, 35.5],
  ['EPSG:6677', 139.8, 35.5],
  ['EPSG:2225', -124.2, 41.7],
  ['EPSG:27700', -1, 51],
  ['EPSG:28992', 4.5, 52],
  ['EPSG:2154', 7, 43.6],
  ['EPSG:31370', 3, 51.2],
  ['EPSG:2039', 34.8, 32],
  ['EPSG:3338', -150, 60],
  ['EPSG:3035', 15, 38],
  ['EPSG:3857', 141, 38],
  ['EPSG:3994', 175, -41],
  ['EPSG:3832', -170, -14],
  ['EPSG:3413', -50, 69],
  ['EPSG:3031', 166, -77],
  ['EPSG:6394', -134, 58],
  ['EPSG:3377', 103.5, 1.5],
  ['EPSG:3405', 107, 10],
  ['+proj=merc +R=6371000 +lat_ts=30 +lon_0=100', 141, 38],
  ['+proj=lcc +lat_1=35 +lat_0=35 +lon_0=140 +k_0=0.999 +ellps=GRS80', 141, 38],
  ['+proj=stere +lat_0=90 +lat_ts=60 +lon_0=10 +datum=WGS84', 15, 70],
  ['+proj=tmerc +lon_0=141 +x_0=1000 +ellps=bessel +towgs84=-147,506,687', 141, 38],
];
const FORMS = ['a.tif', 'a.asc', 'a.nc', 'CF parameters', 'WKT 2'];

/** Esri's text has no place for a shift, and GDAL's CF parameters none for a datum or some projections. */
function canHold(form, crs) {
  if (form === 'a.asc') return !crs.includes('towgs84');
  return (
    form !== 'CF parameters' ||
    /:(6677|2225|2154|3338|3035|3994|3832|3413|3031)$|R=|=WGS84|GRS80/.test(crs)
  );
}

function placementCases() {
  const all = SYSTEMS.flatMap((system) => FORMS.map((form) => [form, ...system])).filter(
    ([form, crs]) => canHold(form, crs),
  );
  const choose = seededChoice(3);
  return isFullMatrix ? all : Array.from({ length: 3 }, () => choose(all));
}

test.for(placementCases())('%s in %s', async ([form, crs, lon, lat], context) => {
  const moved = gdal(
    context,
    'gdaltransform',
    ['-s_srs', 'EPSG:4326', '-t_srs', crs],
    `${lon} ${lat}`,
  );
  const [x, y] = moved.split(' ').map(Number);
  const reach = Math.abs(x) < 360 && Math.abs(y) < 100 ? 0.001 : 100;
  const raw = rawRaster(8, 8, [() => -100]);
  let path = join(dirname(raw), { 'CF parameters': 'a.nc', 'WKT 2': 'a.tif' }[form] ?? form);
  const corners = [x - reach, y + reach, x + reach, y - reach];
  gdal(context, 'gdal_translate', ['-a_srs', crs, '-a_ullr', ...corners, raw, path]);
  const options =
    form === 'WKT 2' ? { crs: gdal(context, 'gdalsrsinfo', ['-o', 'wkt2', crs]) } : {};
  if (form === 'CF parameters') {
    const text = gdal(context, 'ncdump', [path]).replace(/^.*:(crs_wkt|spatial_ref) = .*$/gm, '');
    path = netcdfFrom(context, text.slice(text.indexOf('{') + 1, text.lastIndexOf('}')));
  }
  expect(distanceTo(await onSphere(path, options), lon, lat)).toBeLessThan(10);
});

test('an old datum moves a grid of longitudes and latitudes, and keeps its samples', async () => {
  const lattice = { columns: 4, rows: 3, x0: 141, y0: 38, dx: 0.001, dy: 0.001 };
  const path = rasterFile(lattice, (x, y) => x * y);
  const [own, moved] = [await onSphere(path), await onSphere(path, { crs: 'EPSG:4301' })];
  expect(moved.values).toEqual(own.values);
  expect([moved.x0, moved.y0]).toEqual([expect.closeTo(140.99656, 4), expect.closeTo(38.00301, 4)]);
  expect(await onSphere(path, { crs: 'EPSG:4152' })).toEqual(own);
});

test('a datum with a shift for each region is refused, unless the cells hide the doubt', async () => {
  await expectRefusal(
    onSphere(fixture('p-psad56.asc')),
    /datum Provisional_S_American_1956[^]*gdalwarp/,
  );
  const grid = (step) =>
    rasterFile({ columns: 3, rows: 3, x0: -72, y0: -33, dx: step, dy: step }, () => -1);
  expect(await warningsOf(grid(0.002), { crs: 'EPSG:4248' })).toEqual([
    expect.stringMatching(/off by some 100 m/),
  ]);
  expect(await warningsOf(grid(0.1), { crs: 'EPSG:4248' })).toEqual([]);
});

test('positions that do not suit their projection are refused or warned of', async () => {
  const at = (x0, y0) =>
    rasterFile({ columns: 3, rows: 3, x0, y0, dx: 100, dy: 100 }, () => -1, { geographic: false });
  await expectRefusal(onSphere(at(15.7e6, 46e6), { crs: 'EPSG:32654' }), /does not come back/);
  await expectRefusal(
    onSphere(at(-100, -100), { crs: 'EPSG:3413' }),
    /contains a pole[^]*gdalwarp/,
  );
  expect(await warningsOf(at(4.2e6, 5e5), { crs: 'EPSG:32654' })).toEqual([
    expect.stringMatching(/outside the area of use/),
  ]);
  expect(await warningsOf(at(4.2e6, 5e5), { crs: '+proj=utm +zone=54' })).toEqual([
    expect.stringMatching(/far from the central meridian/),
  ]);
  expect(await warningsOf(at(9e5, 4.2e6), { crs: 'EPSG:32654' })).toEqual([]);
});

test('a Mercator grid may run on past the date line', async () => {
  const lattice = { columns: 41, rows: 5, x0: 20017508, y0: 0, dx: 1000, dy: 1000 };
  const grid = await onSphere(
    rasterFile(lattice, (x) => x, { geographic: false }),
    { crs: 'EPSG:3857' },
  );
  const lon = grid.x0 + 30 * grid.dx;
  expect(sampleGrid(grid, lon, 0.02)).toBeCloseTo(
    (6378137 * Math.PI * ((lon + 360) % 360)) / 180,
    1,
  );
});

test('the gdalwarp line mends a datum, whatever the path, and says what it loses', async (context) => {
  const folder = scratchFolder();
  const stem = join(folder, `Juan's "bay" $HOME (1); é`);
  copyFileSync(fixture('p-psad56.asc'), `${stem}.asc`);
  const prj = gdal(context, 'gdalsrsinfo', ['-o', 'wkt_esri', '--single-line', 'EPSG:24879+8051']);
  writeFileSync(`${stem}.prj`, prj.trim());
  const refusal = await refusalOf(`${stem}.asc`);
  expect(refusal.message).toContain('with `units: ft` and `positive: down`');
  mend(context, refusal);
  const grid = await onSphere(`${stem}-wgs84.tif`, { units: 'ft', positive: 'down' });
  expect(distanceTo(grid, -71.677617, -33.051769)).toBeLessThan(10);
  expect(sampleGrid(grid, -71.677617, -33.051769)).toBeCloseTo(30.48, 4);
});

test('the gdalwarp line mends a grid around a pole', async (context) => {
  const lattice = { columns: 21, rows: 21, x0: 199e4, y0: 199e4, dx: 1000, dy: 1000 };
  const path = rasterFile(lattice, (x, y) => Math.hypot(x - 2e6, y - 2e6), {
    geographic: false,
    name: 'a.tif',
  });
  mend(context, await refusalOf(path, { crs: 'EPSG:5041' }));
  const grid = await onSphere(join(dirname(path), 'a-wgs84.tif'));
  expect(Math.abs(sampleGrid(grid, 30, 89.95) - 5551)).toBeLessThan(100);
});

test('the gdalwarp line mends a TIFF that a world file rotates', async (context) => {
  const raw = rawRaster(20, 20, [(i) => i]);
  const path = join(dirname(raw), 'a.tif');
  gdal(context, 'gdal_translate', ['-co', 'PROFILE=BASELINE', raw, path]);
  writeFileSync(join(dirname(raw), 'a.tfw'), '8\r\n6\r\n6\r\n-8\r\n1000\r\n2000\r\n');
  const refusal = await readGrid(path).catch((error) => error);
  expect(refusal.message).toMatch(/is rotated/);
  mend(context, refusal);
  const grid = await readGrid(join(dirname(raw), 'a-north-up.tif'));
  expect(sampleGrid(grid, 1000 + 8 * 7 + 6 * 10, 2000 + 6 * 7 - 8 * 10)).toBeCloseTo(7, 2);
});

/** A NetCDF file of 12 by 12 samples that lists the longitude and latitude of each. */
function listed(context, place, variables = '', data = '') {
  const all = (value) => Array.from({ length: 144 }, (_, k) => value(k % 12, Math.floor(k / 12)));
  return netcdfFrom(
    context,
    `dimensions: x = 12; y = 12;
    variables: double lon(y, x); lon:units = "degrees_east"; double lat(y, x); lat:units = "degrees_north";
      short z(y, x); z:coordinates = "lon lat"; z:scale_factor = 0.5; ${variables}
    data: lon = ${all((i, j) => place(i, j)[0])}; lat = ${all((i, j) => place(i, j)[1])};
      z = ${all((i) => -20 * i)}; ${data}`,
  );
}
const INDICES = [
  'double x(x); double y(y);',
  `x = ${[...Array(12).keys()]}; y = ${[...Array(12).keys()]};`,
];

test('listed positions that follow rows and columns are the axes', async (context) => {
  const path = listed(context, (i, j) => [140 + i / 10, 35 - j / 5], ...INDICES);
  expect(await onSphere(path)).toMatchObject({ x0: 140, y0: 32.8, dx: 0.1, dy: 0.2 });
});

test('the gdalwarp line mends a curvilinear grid', async (context) => {
  const place = (i, j) => [140 + i / 10 + j / 50, 35 + j / 10 - i / 50];
  await expectRefusal(onSphere(listed(context, place)), /two-dimensional[^]*gdalwarp -geoloc/);
  const path = listed(context, place, ...INDICES);
  mend(context, await refusalOf(path));
  const grid = await onSphere(path.replace(/\.nc$/, '-wgs84.tif'));
  expect(Math.abs(sampleGrid(grid, ...place(6, 6)) + 60)).toBeLessThan(1);
});

test('a grid mapping is checked against listed positions', async (context) => {
  const mapped = (pole) =>
    listed(
      context,
      (i, j) => [20 + i, j],
      `${INDICES[0]} z:grid_mapping = "pole: x y"; int pole;
        pole:grid_mapping_name = "rotated_latitude_longitude";
        pole:grid_north_pole_latitude = 90.; pole:grid_north_pole_longitude = ${pole}.;`,
      INDICES[1],
    );
  expect(sampleGrid(await onSphere(mapped(-160)), 25, 5)).toBeCloseTo(-50, 3);
  await expectRefusal(onSphere(mapped(-150)), /disagree by/);
});

test('a coordinate system that is cut short or local is refused on the sphere only', async () => {
  const path = scratchFile('ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4\n');
  await expectRefusal(onSphere(path, { crs: 'PROJCS["a",GEOGCS["b"' }), /cut short/);
  await expectRefusal(
    onSphere(path, { crs: 'LOCAL_CS["site",UNIT["metre",1]]' }),
    /not tied to the Earth/,
  );
  expect(await readGrid(path, { crs: 'LOCAL_CS["site",UNIT["metre",1]]' })).toMatchObject({
    x0: 0.5,
  });
});
