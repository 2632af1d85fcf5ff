import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { sniffGrid } from '#src/formats/grids/open';
import { ValueStore } from '#src/formats/grids/value-store';
import { expectRefusal, plain, readGrid, scratchFile } from '../../../support/grids';

const BODY = '4.5 5 -9999\n1 2.25 3\n';
const GRID = { columns: 3, rows: 2, x0: 10, y0: 20, dx: 0.5, dy: 0.5 };
const VALUES = [1, 2.25, 3, 4.5, 5, -9999];
const POINTS = VALUES.map((z, k) => [10 + (k % 3) / 2, 20 + Math.floor(k / 3) / 2, z]);
const table = (rows, delimiter = ' ') => rows.map((row) => `${row.join(delimiter)}\n`).join('');

const GEOCLAW = '3 ncols\n2 nrows\n10 xll\n20 yll\n0.5 cellsize\n99999 nodata_value\n';
const ESRI = 'ncols 3\nnrows 2\nxllcenter 10\nyllcenter 20\ncellsize 0.5\n';
const FILES = {
  'esri-ascii': ESRI + BODY,
  'geoclaw-3': GEOCLAW + BODY,
  'geoclaw-2': GEOCLAW + BODY.replaceAll(' ', '\n'),
  'surfer-ascii': 'DSAA\n3 2\n10 11\n20 20.5\n-9999 5\n1 2.25 3\n4.5 5 -9999\n',
  xyz: table(POINTS),
};

const SAVED_AS = {
  'as it is': (text) => text,
  gzipped: (text) => gzipSync(text),
  'with a byte-order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'as UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'with CR and no final line end': (text) => text.trim().replaceAll('\n', '\r'),
  'with tabs': (text) => text.replaceAll(' ', '\t'),
  'with commas': (text) => text.replaceAll(' ', ','),
  'with decimal commas': (text) => text.replaceAll('.', ','),
  'with semicolons and decimal commas': (text) => text.replaceAll(' ', ';').replaceAll('.', ','),
  'with D exponents': (text) => text.replace(/\d+\.\d+/g, '$&D+00'),
  'in capitals': (text) => text.toUpperCase(),
  'with blank rows': (text) => text.replaceAll('\n', '\n\n'),
  'under a title': (text) => `Harbour survey, March 2011\n\n${text}`,
};

const read = async (text, options) => plain(await readGrid(scratchFile(text), options));

describe.each(Object.entries(FILES))('%s', (format, text) => {
  test.each(Object.entries(SAVED_AS))('is read %s', async (_, save) => {
    const path = scratchFile(save(text));
    expect(plain(await readGrid(path))).toEqual({ ...GRID, pixels: false, values: VALUES });
    expect(await sniffGrid(path)).toBe(format);
  });
});

describe('headers', () => {
  test('a corner header places samples at pixel centres', async () => {
    const grid = await read(ESRI.replaceAll('center', 'corner') + BODY);
    expect(grid).toMatchObject({ x0: 10.25, y0: 20.25, pixels: true });
  });

  test('keywords may be left out, and cells may be oblong', async () => {
    const grid = await read(`3\n2\n10\n20\n0.5 0.25\n-9999\n${BODY}`);
    expect(grid).toMatchObject({ dx: 0.5, dy: 0.25, values: [1, 2.25, 3, 4.5, 5, NaN] });
  });

  test('a rounded cell size is made exact, and an odd one is kept', async () => {
    const sized = async (size) => (await read(ESRI.replace('0.5', size) + BODY)).dx;
    expect(await sized('0.01666667')).toBe(1 / 60);
    expect(await sized('0.000280337756')).toBe(0.000280337756);
    expect(await sized('1.001')).toBe(1.001);
    expect(await sized('0.33')).toBe(0.33);
  });

  test('options supply the sign, the unit and the mark for missing data', async () => {
    const { values } = await read(ESRI + BODY, { positive: 'down', units: 'km', noData: -9999 });
    expect(values).toEqual([-1000, -2250, -3000, -4500, -5000, NaN]);
  });

  test('a .prj file beside the grid gives its projection', async () => {
    const path = scratchFile(ESRI.replace('center 10', 'center 500000') + BODY, 'bay.asc');
    writeFileSync(
      path.replace('.asc', '.prj'),
      'PROJCS["UTM_54N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",' +
        'SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
        'UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],' +
        'PARAMETER["False_Easting",500000],PARAMETER["False_Northing",0],' +
        'PARAMETER["Central_Meridian",141],PARAMETER["Scale_Factor",0.9996],' +
        'PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]',
    );
    expect((await readGrid(path, {}, { geographic: true })).x0).toBeCloseTo(141, 4);
  });

  test('commas that first appear deep in a file are not guessed at', async () => {
    const header = 'ncols 2\nnrows 5001\nxllcorner 0\nyllcorner 0\ncellsize 1\n';
    const text = `${header}${'-9999 -9999\n'.repeat(5000)}12,345 13,456\n`;
    await expectRefusal(read(text), /"12,345"[^]*`decimal`/);
    expect((await read(text, { decimal: 'comma' })).values[0]).toBe(12.345);
  });

  test("Surfer's blanks are missing", async () => {
    const { values } = await read(FILES['surfer-ascii'].replace('2.25', '1.701410009187828e+38'));
    expect(values[1]).toBeNaN();
  });

  test.each([
    [`${ESRI}4 5 6\n`, /promises 3 by 2 = 6 values, but 3 follow/],
    [`${ESRI}4 5 6 7\n1 2\n`, /grid:6: this row has 4 values/],
    [`${ESRI}1 2\n3 4\n5 6\n`, /seem to be swapped/],
    [`${ESRI}4 5 6\n1 x 3\n`, /grid:7: "x" is not a number/],
    [`${ESRI}4 5 6\n1 -3.4e38 3\n`, /noData: -3.4e\+38/],
    [ESRI.replace('cellsize 0.5', '') + BODY, /lacks cellsize/],
    [ESRI.replace('0.5', '-1') + BODY, /grid:5: cellsize is "-1"/],
    [ESRI.replace(/ [23]\n/g, ' 1000000\n') + BODY, /bytes cannot hold/],
    [ESRI.replace('ncols 3', 'ncols 1e12') + BODY, /the limits are/],
    [`${ESRI.replace('0.5', '1,250')}4 5 6\n1 2 3\n`, /decimals or thousands/],
    ['Dear colleague,\nthe grid follows tomorrow.\n', /not a grid/],
  ])('refuses %j', (text, cause) => expectRefusal(read(text), cause));
});

describe('lists of points', () => {
  const shuffled = [3, 0, 5, 1, 4, 2].map((k) => POINTS[k]);
  const expected = { ...GRID, pixels: false, values: VALUES };

  test('rows and columns may come in any order', async () => {
    const reversed = shuffled.map((point) => point.toReversed());
    expect(await read(table(shuffled))).toEqual(expected);
    expect(await read(table(shuffled.map(([x, y, z]) => [z, x, y])))).toEqual(expected);
    expect(await read(`Elevation,Latitude,Longitude\n${table(reversed, ',')}`)).toEqual(expected);
    expect(await read(table(reversed), { columns: ['z', 'y', 'x'] })).toEqual(expected);
  });

  test('the header gives units, and `variable` picks a column', async () => {
    const text = `# x y old(m) new (km)\n${table(POINTS.map(([x, y, z]) => [x, y, 0, z]))}`;
    await expectRefusal(read(text), /`variable` to one of: old\(m\), new\(km\)/);
    expect((await read(text, { variable: 'new' })).values[1]).toBe(2250);
  });

  test('columns of text are passed over', async () => {
    const text = `ship,lon,lat,z\n${table(
      POINTS.map((point) => ['Sea Star', ...point]),
      ',',
    )}`;
    expect(await read(text)).toEqual(expected);
    expect(await sniffGrid(scratchFile(text))).toBe('xyz');
  });

  test('a column called depth needs its sign stated', async () => {
    const text = `x y depth\n${table(POINTS)}`;
    await expectRefusal(read(text), /positive: down/);
    expect((await read(text, { positive: 'down' })).values[0]).toBe(-1);
  });

  test('absent nodes are refused unless the table is sparse', async () => {
    await expectRefusal(read(table(POINTS.slice(1))), /first \(10, 20\)[^]*sparse/);
    expect((await read(table(POINTS.slice(1)), { sparse: true })).values[0]).toBeNaN();
  });

  test('longitudes may jump at the date line', async () => {
    const points = [0, 1].flatMap((y) => [178, 179, -180, -179].map((x, i) => [x, y, i]));
    expect(await read(table(points))).toMatchObject({
      x0: 178,
      dx: 1,
      values: [0, 1, 2, 3, 0, 1, 2, 3],
    });
  });

  test.each([
    [table([...POINTS, [10, 20, 7]]), /grid:7: the point \(10, 20\) is listed twice/],
    [table(POINTS.map(([x, y, z]) => [x === 11 ? 12 : x, y, z])), /not evenly spaced/],
    [table(POINTS.map((point) => [0, ...point])), /has 4 columns[^]*`columns/],
    [table(Array.from({ length: 200 }, (_, k) => [k, (k * 37) % 200, 1])), /scattered/],
  ])('refuses bad list %#', (text, cause) => expectRefusal(read(text), cause));

  test('a series of three columns is not taken for a grid', async () => {
    const series = Array.from({ length: 50 }, (_, k) => [k, Math.sin(k), k % 2]);
    expect(await sniffGrid(scratchFile(table(series)))).toBeUndefined();
  });
});

test('values that overflow to disk are read back by window', () => {
  const store = new ValueStore({ columns: 4, rows: 3 }, 'grid', 5);
  store.append(
    Float64Array.from({ length: 12 }, (_, k) => k),
    12,
  );
  expect([...store.read({ column: 1, row: 1, columns: 3, rows: 2 })]).toEqual([5, 6, 7, 9, 10, 11]);
  store.close();
});
