/** What a file, or a file beside it, declares about its values. */
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { describeGrid } from '#src/formats/grids/describe';
import { gdal } from '../../../support/gdal';
import { expectRefusal, rasterFile, readGrid, scratchFile } from '../../../support/grids';
import { root } from '../../../support/needs';

const fixture = (name) => join(root, 'test/fixtures/grids', name);
const US_FOOT = 1200 / 3937;
const ASCII =
  'ncols 2\nnrows 2\nxllcorner 400000\nyllcorner 4620000\ncellsize 10\n-100 -100\n-100 -100\n';

function withSidecar(path, name, content) {
  writeFileSync(join(dirname(path), name), content);
  return path;
}

test.for([
  ['sparse-nan.tif', -100, 256],
  ['sparse-big-endian.tif', -100, 256],
  ['mask.tif', -100, 256],
  ['t-nodata-aux.tif', -100, 256],
  ['c-u2-default-fill.nc', -100, 256],
  ['utm-navd88-ft.tif', -100 * US_FOOT, 0],
  ['utm-navd88-ft.asc', -100 * US_FOOT, 0],
  ['t-scale-vertical.tif', -60, 0],
])('%s holds %d m, with %d gaps', async ([name, height, missing]) => {
  const [min, max] = [expect.closeTo(height, 9), expect.closeTo(height, 9)];
  expect(await describeGrid(fixture(name))).toMatchObject({ min, max, missing, warnings: [] });
});

describe('a vertical coordinate system', () => {
  const horizontal = readFileSync(fixture('utm-navd88-ft.prj'), 'utf8').replace(/,VERTCS.*/, '');
  const FORMS = {
    Esri: `${horizontal},VERTCS["d",VDATUM["v"],PARAMETER["Direction",-1.0],UNIT["Foot",0.3048]]`,
    'WKT 1': `COMPD_CS["c",${horizontal},VERT_CS["d",VERT_DATUM["v",2005],UNIT["foot",0.3048],AXIS["D",DOWN]]]`,
    'WKT 2':
      'VERTCRS["d",VDATUM["v"],CS[vertical,1],AXIS["depth (D)",down,LENGTHUNIT["foot",0.3048]]]',
    PROJ: '+proj=utm +zone=10 +datum=NAD83 +vunits=ft +axis=end',
    codes: 'EPSG:26910+8051',
  };

  test.for(Object.entries(FORMS))('of depths in feet is read from %s', async ([, text]) => {
    const beside = withSidecar(scratchFile(ASCII, 'a.asc'), 'a.prj', text);
    const expected = { max: expect.closeTo(30.48, 9), warnings: [] };
    expect(await describeGrid(beside)).toMatchObject(expected);
    expect(await describeGrid(scratchFile(ASCII), { crs: text })).toMatchObject(expected);
  });

  test("is read from ArcInfo's .prj", async () => {
    const text = 'Projection UTM\r\nZone 10\r\nDatum NAD83\r\nZunits FEET\r\nUnits METERS\r\n';
    const path = withSidecar(scratchFile(ASCII, 'a.asc'), 'a.PRJ', text);
    const { x0, values } = await readGrid(path, {}, { geographic: true });
    expect(x0).toBeCloseTo(-124.202, 3);
    expect(values.find(Number.isFinite)).toBeCloseTo(-100 * US_FOOT, 9);
  });

  test.for([
    ['a.tif', 'EPSG:26910+6358', 100 * US_FOOT],
    ['a.nc', 'EPSG:26910+5715', 100],
  ])('is read from the %s that GDAL writes for %s', async ([name, crs, height], context) => {
    const source = scratchFile(ASCII, 'a.asc');
    const path = join(dirname(source), name);
    gdal(context, 'gdal_translate', ['-a_srs', crs, source, path]);
    expect((await describeGrid(path)).max).toBeCloseTo(height, 9);
  });

  test('is not applied twice, and yields to an option with a warning', async () => {
    const path = withSidecar(scratchFile(ASCII, 'a.asc'), 'a.prj', FORMS.Esri);
    const agreeing = await describeGrid(path, { units: 'ft', positive: 'down', crs: 'EPSG:26910' });
    expect(agreeing).toMatchObject({ max: expect.closeTo(30.48, 9), warnings: [] });
    const { max, warnings } = await describeGrid(path, { units: 'm', positive: 'up' });
    expect([max, warnings.length]).toEqual([-100, 2]);
  });
});

describe('files beside a grid', () => {
  const lattice = { columns: 2, rows: 2, x0: 10, y0: 20, dx: 1, dy: 1 };
  const aux = (content) => `<PAMDataset>\r\n${content}\r\n</PAMDataset>\r\n`;

  test.for(['a.tif', 'a.nc'])('.aux.xml gives the gaps, packing and unit of %s', async (name) => {
    const band = `<PAMRasterBand band="1"><NoDataValue>3.0E+01</NoDataValue><UnitType>cm</UnitType>
      <Offset>100</Offset><Scale>2</Scale></PAMRasterBand>`;
    const path = withSidecar(
      rasterFile(lattice, (x, y) => x + y, { name }),
      `${name}.aux.xml`,
      aux(band),
    );
    const expected = [NaN, ...[1.62, 1.62, 1.64].map((height) => expect.closeTo(height, 9))];
    expect([...(await readGrid(path)).values]).toEqual(expected);
  });

  test("a position in .aux.xml wins over a TIFF's own", async () => {
    const place = '<SRS>EPSG:32654</SRS><GeoTransform> 5e5, 10, 0, 4e6, 0, -10</GeoTransform>';
    const path = withSidecar(
      rasterFile(lattice, () => 1, { name: 'a.tif' }),
      'a.tif.aux.xml',
      aux(place),
    );
    expect(await readGrid(path)).toMatchObject({ x0: 500005, y0: 3999985, dx: 10 });
    expect((await readGrid(path, {}, { geographic: true })).x0).toBeCloseTo(141, 3);
  });

  test('one that is cut short or does not fit is refused', async () => {
    const path = scratchFile(ASCII, 'a.asc');
    copyFileSync(fixture('mask.tif'), `${path}.msk`);
    await expectRefusal(readGrid(path), /a\.asc\.msk: is a mask of 32 by 32 for a grid of 2 by 2/);
    withSidecar(path, 'a.asc.aux.xml', '<PAMDataset><PAMRasterBand band="1"><NoDataV');
    await expectRefusal(readGrid(path), /a\.asc\.aux\.xml: is cut short/);
  });

  test("a .prj serves a table, unless it is plainly another file's", async () => {
    const table = (x, y) => `${x} ${y} 1\n${x + 1} ${y} 1\n${x} ${y + 1} 1\n${x + 1} ${y + 1} 1\n`;
    const prj = readFileSync(fixture('utm-navd88-ft.prj'));
    const read = (text) => describeGrid(withSidecar(scratchFile(text, 'a.xyz'), 'a.prj', prj));
    expect(await read(table(400000, 4620000))).toMatchObject({ coordinates: 'projected' });
    expect(await read(table(-124, 41))).toMatchObject({ coordinates: 'unknown', max: 1 });
  });
});
