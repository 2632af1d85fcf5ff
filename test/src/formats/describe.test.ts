import { expect, test } from 'vitest';
import { describeFile } from '#src/formats/describe';
import { needShared } from '../../support/needs.js';
import { saved } from './text/files.js';

test.each([
  ['0 0 1\n1 0 2\n0 1 3\n1 1 4\n', { kind: 'grid', columns: 2, max: 4 }],
  ['5 0 0 1\n5 1 0 2\n5 0 1 3\n5 1 1 4\n', { kind: 'deformation', times: [5], x: [0, 1] }],
  ['0 7 1\n1 9 2\n2 8 3\n3 6 4\n', { kind: 'series', samples: 4, max: 9, timeOfMax: 1 }],
  [
    'lon,lat,depth,length,width,strike,dip,rake,slip,UnitSrc\n1,2,5,100,50,0,15,90,1,a\n',
    { kind: 'fault', subfaults: 1, moment: 2e20 },
  ],
])('tells the kind of %j by content', async (text, expected) => {
  expect(await describeFile(saved(text))).toMatchObject(expected);
});

test('says what it assumed of a series', async () => {
  const { warnings } = await describeFile(saved('date,a,b\n2011-03-11,1,2\n2011-03-12,2,3\n'));
  expect(warnings).toEqual([
    expect.stringMatching(/took column 2/),
    expect.stringMatching(/`origin`/),
  ]);
});

test.for([
  ['tohoku2011/sources/s2011TOHOKU03SATA.fsp.txt', 'fault', 'srcmod'],
  ['tohoku2011/sources/tohoku_test_data.tt3', 'deformation', 'dtopo3'],
  ['tohoku2011/dart/21401.txt', 'series', 'ndbc'],
  ['formats/netcdf/tut_bathy.nc', 'grid', 'netcdf-3'],
])('%s is a %s', async ([path, kind, format], context) => {
  expect(await describeFile(needShared(context, `data/${path}`))).toMatchObject({ kind, format });
});

test.for(['tohoku2011/japan_runup/rawdata.txt', 'formats/geoclaw_output/fgmax0001.txt'])(
  'does not take the points of %s for a series',
  async (path, context) => {
    await expect(describeFile(needShared(context, `data/${path}`))).rejects.toThrow('`timeColumn`');
  },
);
