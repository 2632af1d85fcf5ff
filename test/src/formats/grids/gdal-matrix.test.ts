/** Files that GDAL writes with many options are read as GDAL reads them. */
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { gdal, gdalGrid, isFullMatrix, mend, rawRaster, seededChoice } from '../../../support/gdal';
import { largestDifference, readGrid } from '../../../support/grids';

const [COLUMNS, ROWS] = [45, 37];
const SAMPLE_SIZE = 8;

/** The flags of each type, the range of its test values, and its mark of missing data. */
const TYPES = {
  Byte: ['-ot Byte', 1, 250, 255],
  Int16: ['-ot Int16', -9000, 8000, -32768],
  UInt16: ['-ot UInt16', 1, 60000, 65535],
  Int32: ['-ot Int32', -2e7, 2e7, -2147483648],
  UInt32: ['-ot UInt32', 1, 4e9, 0],
  Int64: ['-ot Int64', -5e9, 5e9, -9999],
  Float32: ['-ot Float32', -9000.5, 8000, -3.4028234663852886e38],
  'Float32 with NaN': ['-ot Float32', -9000.5, 8000, NaN],
  Float64: ['-ot Float64', -9000.5, 8000, -9999.9],
  'Float64 with NaN': ['-ot Float64', -9000.5, 8000, NaN],
  '12 bits': ['-ot UInt16 -co NBITS=12', 1, 4000, 4095],
  '24 bits': ['-ot UInt32 -co NBITS=24', 1, 1e7, 0],
  'half precision': ['-ot Float32 -co NBITS=16', -900.5, 800, -2048],
};
const COMPRESSIONS = [
  ...['NONE', 'PACKBITS', 'LZMA', 'LERC', 'LERC_DEFLATE', 'LERC_ZSTD', 'LERC -co MAX_Z_ERROR=0.5'],
  ...['LZW', 'DEFLATE', 'ZSTD'].flatMap((name) =>
    [1, 2, 3].map((k) => `${name} -co PREDICTOR=${k}`),
  ),
];
const TILES = '-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16';
const LAYOUTS = ['', '-co BLOCKYSIZE=8', TILES, `${TILES} -co BIGTIFF=YES`];
const BYTE_ORDERS = ['LITTLE', 'BIG'];
const GAPS = {
  none: '-b 1',
  'no-data': '-b 1 -a_nodata MARK',
  sparse: '-b 1 -a_nodata MARK -co SPARSE_OK=YES',
  'sparse zeros': '-b 3 -co SPARSE_OK=YES',
  'internal mask': '-b 3 -mask 2 --config GDAL_TIFF_INTERNAL_MASK YES',
  'mask file': '-b 3 -mask 2 --config GDAL_TIFF_INTERNAL_MASK NO',
  alpha: '-b 3 -b 2 -co ALPHA=YES',
  'second of interleaved bands': '-b 3 -b 1 -a_nodata MARK -co INTERLEAVE=PIXEL -co SPARSE_OK=YES',
  'second of separate bands': '-b 3 -b 1 -a_nodata MARK -co INTERLEAVE=BAND -co SPARSE_OK=YES',
};
const DECLARATIONS = [
  '',
  '-a_scale 0.25 -a_offset -7',
  '-a_scale 0.5 -a_offset 3 -a_srs EPSG:4326+5773',
  '-mo AREA_OR_POINT=Point',
  '-a_scale 2 -co PROFILE=BASELINE',
  '-co PROFILE=BASELINE -co TFW=YES --config GDAL_PAM_ENABLED NO',
  '-a_offset 10 -co PROFILE=GeoTIFF',
];

const isGap = (i, j) => (j >= 16 && j < 32) || (i + 3 * j) % 23 === 0;

/** Three bands: values with marks, a mask, and values with zeros. */
function source(type, marked) {
  const [, low, high, mark] = TYPES[type];
  const value = (i, j) => low + (high - low) * Math.abs(Math.sin(1 + i * j + i));
  return rawRaster(COLUMNS, ROWS, [
    (i, j) => (marked && isGap(i, j) ? mark : value(i, j)),
    (i, j) => (isGap(i, j) ? 0 : 255),
    (i, j) => (isGap(i, j) ? 0 : value(i, j)),
  ]);
}

function written(context, type, flags, name) {
  const raw = source(type, flags.includes('MARK'));
  const path = join(dirname(raw), name);
  const place = `-a_ullr 140 36 140.45 35.26 ${flags.includes('-a_srs') ? '' : '-a_srs EPSG:4326'}`;
  const words = `${TYPES[type][0]} ${place} ${flags.replace('MARK', TYPES[type][3])}`;
  gdal(context, 'gdal_translate', [...words.split(' ').filter(Boolean), raw, path]);
  return path;
}

function expectSame(grid, reference) {
  for (const key of ['columns', 'rows', 'x0', 'y0', 'dx', 'dy']) {
    expect(grid[key], key).toBeCloseTo(reference[key], 8);
  }
  const rounded = grid.values.constructor.from(reference.values);
  expect(largestDifference(grid.values, rounded)).toBeLessThan(1e-9);
}

/** Those that GDAL does not write, or cannot read back. */
function isImpossible({ type, compression, order, gaps }) {
  if (compression.includes('LERC') && type.includes('NaN') && gaps.includes('interleaved'))
    return true;
  const isPacked = /bits|half/.test(type);
  if (compression.includes('PREDICTOR=3')) return !/Float|half/.test(type);
  if (compression.includes('LERC'))
    return isPacked || type === 'Int64' || (order === 'BIG' && /Float/.test(type));
  return compression.includes('PREDICTOR=2') && /bits/.test(type);
}

function tiffCases() {
  const choose = seededChoice(12);
  const [types, gapKinds] = [Object.keys(TYPES), Object.keys(GAPS)];
  const filled = (given) => ({
    type: choose(types),
    compression: choose(COMPRESSIONS),
    order: choose(BYTE_ORDERS),
    layout: choose(LAYOUTS),
    gaps: choose(gapKinds),
    declaration: choose(DECLARATIONS),
    ...given,
  });
  // All that decide how bytes are decoded, then all that decide where gaps are; the rest by chance.
  const all = [
    ...COMPRESSIONS.flatMap((compression) => [
      ...types.flatMap((type) => BYTE_ORDERS.map((order) => ({ compression, type, order }))),
      ...gapKinds.map((gaps) => ({ compression, gaps })),
    ]),
    ...gapKinds.flatMap((gaps) => [
      ...LAYOUTS.flatMap((layout) => BYTE_ORDERS.map((order) => ({ gaps, layout, order }))),
      ...DECLARATIONS.map((declaration) => ({ gaps, declaration })),
    ]),
  ]
    .map(filled)
    .filter((each) => !isImpossible(each));
  return isFullMatrix ? all : Array.from({ length: SAMPLE_SIZE }, () => choose(all));
}

test.for(tiffCases().map((each) => [Object.values(each).join(', '), each]))(
  'GeoTIFF: %s',
  async ([, { type, compression, order, layout, gaps, declaration }], context) => {
    const flags = `-co COMPRESS=${compression} -co ENDIANNESS=${order} ${layout} ${GAPS[gaps]} ${declaration}`;
    const path = written(context, type, flags, 'grid.tif');
    const band = gaps.startsWith('second') ? 2 : 1;
    const options = band === 2 ? { variable: '2' } : {};
    const reference = gdalGrid(context, path, band);
    // GDAL takes an alpha band as a mask only for bytes and 16-bit words.
    if (gaps === 'alpha') {
      reference.values.forEach((_, k) => {
        if (isGap(k % COLUMNS, ROWS - 1 - Math.floor(k / COLUMNS))) reference.values[k] = NaN;
      });
    }
    // A baseline TIFF with no .aux.xml has nowhere to declare its mark.
    if (declaration.includes('PAM_ENABLED') && type === 'Float32' && GAPS[gaps].includes('MARK')) {
      options.noData = TYPES[type][3];
      reference.values = reference.values.map((value) => (value < -1e38 ? NaN : value));
    }
    const isDisputed = compression.includes('PREDICTOR=3') && order === 'BIG';
    if (compression === 'LZMA' || type === '24 bits' || isDisputed) {
      const refusal = await readGrid(path, options).catch((error) => error);
      expect(refusal.message).toMatch(/cannot be read\n.*\n {2}gdal_translate/);
      if (isDisputed) return;
      mend(context, refusal);
      const mended = join(dirname(path), 'grid-deflate.tif');
      return expectSame(await readGrid(mended, options), reference);
    }
    expectSame(await readGrid(path, options), reference);
  },
);

function otherCases() {
  const netcdf = ['NC', 'NC2', 'NC4', 'NC4 -co COMPRESS=DEFLATE', 'NC4C -co WRITE_BOTTOMUP=NO'];
  const formats = [
    ...netcdf.map((form) => [`-of netCDF -co FORMAT=${form}`, 'grid.nc']),
    ['-of COG -co BLOCKSIZE=16 -co SPARSE_OK=YES', 'grid.tif'],
    ['-of AAIGrid', 'grid.asc'],
    ['-of AAIGrid -co DECIMAL_PRECISION=2', 'grid.asc'],
    ['-of GSAG', 'grid.grd'],
  ];
  const types = ['Byte', 'Int16', 'Int32', 'Float32', 'Float32 with NaN', 'Float64'];
  const extras = [GAPS['no-data'], `${GAPS['no-data']} ${DECLARATIONS[1]}`, '-b 3 -mask 2'];
  const all = formats.flatMap(([format, name]) =>
    types.flatMap((type) => extras.map((extra) => [type, `${format} ${extra}`, name])),
  );
  const choose = seededChoice(5);
  return isFullMatrix ? all : Array.from({ length: SAMPLE_SIZE / 2 }, () => choose(all));
}

test.for(otherCases())('%s, %s', async ([type, flags, name], context) => {
  const path = written(context, type, flags, name);
  expectSame(await readGrid(path), gdalGrid(context, path));
});
