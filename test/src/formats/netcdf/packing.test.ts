/** Fills, valid ranges and signs of NetCDF variables. */
import { expect, test } from 'vitest';
import { describeGrid } from '#src/formats/grids/describe';
import { netcdfFrom, readGrid } from '../../../support/grids';

/** Each has its type, its attributes, what is stored, and what that means. */
const VARIABLES = {
  ...Object.fromEntries(
    ['short', 'ushort', 'int', 'uint', 'int64', 'uint64', 'float', 'double'].map((type) => [
      `unwritten_${type}`,
      [type, ['add_offset = -10.'], '1, 2, 3, _', [-9, -8, -7, NaN]],
    ]),
  ),
  own_fill: ['ushort', ['_FillValue = 0us'], '0, 1, 2, 65535', [NaN, 1, 2, 65535]],
  unsigned: ['short', ['_Unsigned = "true"'], '1, -2, 3, _', [1, 65534, 3, NaN]],
  signed: ['ubyte', ['_Unsigned = "false"', '_FillValue = 128ub'], '1, 254, 3, _', [1, -2, 3, NaN]],
  implied: ['byte', ['valid_range = 0s, 255s'], '1, -2, 3, 4', [1, 254, 3, 4]],
  unsigned_range: [
    'short',
    ['_Unsigned = "true"', 'valid_range = 2s, -6s'],
    '1, 2, -6, -5',
    [NaN, 2, 65530, NaN],
  ],
  least: ['float', ['valid_min = -0.1'], '-0.2, -0.1, 0, 1', [NaN, Math.fround(-0.1), 0, 1]],
  packed_range: [
    'short',
    ['scale_factor = 0.5', 'valid_range = -10s, 10s'],
    '-11, -10, 10, 11',
    [NaN, -5, 5, NaN],
  ],
  packed_most: [
    'short',
    ['scale_factor = -2.', 'valid_max = 10s'],
    '-11, 0, 10, 11',
    [22, 0, -20, NaN],
  ],
  unpacked_range: [
    'short',
    ['scale_factor = 0.5', 'valid_range = -10., 10.'],
    '-21, -20, 20, 21',
    [NaN, -10, 10, NaN],
  ],
  unwritten_byte: ['byte', [], '1, 2, 3, _', [1, 2, 3, -127]],
};

function fileOf(context, variables, kind) {
  const entries = Object.entries(variables);
  const declared = entries.map(
    ([name, [type, attributes]]) =>
      `${type} ${name}(lat, lon); ${attributes.map((text) => `${name}:${text};`).join(' ')}`,
  );
  const data = entries.map(([name, [, , stored]]) => `${name} = ${stored};`);
  const axes = 'dimensions: lon = 2; lat = 2; variables: double lon(lon); double lat(lat);';
  return netcdfFrom(
    context,
    `${axes} ${declared.join('\n')} data: lon = 0, 1; lat = 0, 1; ${data.join('\n')}`,
    kind,
  );
}

test.for(['cdf5', 'netCDF-4'])('%s', async (kind, context) => {
  const path = fileOf(context, VARIABLES, kind);
  for (const [variable, [, , , meant]] of Object.entries(VARIABLES)) {
    expect([...(await readGrid(path, { variable })).values], variable).toEqual(meant);
  }
  const { warnings } = await describeGrid(path, { variable: 'unwritten_byte' });
  expect(warnings).toEqual([expect.stringContaining('`noData: -127`')]);
});

test('NetCDF-4 may be big-endian', async (context) => {
  const big = (type) => [type, ['_Endianness = "big"'], '1, 2, 300, _'];
  const path = fileOf(context, { a: big('short'), b: big('float'), c: big('double') }, 'netCDF-4');
  for (const variable of 'abc') {
    expect([...(await readGrid(path, { variable })).values]).toEqual([1, 2, 300, NaN]);
  }
});
