import { describe, expect, test } from 'vitest';
import { momentMagnitude, seismicMoment } from '#src/formats/faults/subfault';
import { readFault, type FaultOptions } from '#src/formats/faults/read';
import { needShared } from '../../../support/needs.js';
import { saved, SAVINGS, TABLE_SAVINGS } from '../text/files.js';

const CSV = `lon,lat,depth (km),length (km),width (km),strike,dip,rake,slip (cm)
-72.5,-35.25,12.5,50,25,16,14,104,150
-72.375,-34.8125,12.5,50,25,16,14,104,75
`;
const UCSB = `#Total number of fault_segments=     1
#Fault_segment=   1 nx(Along-strike)=  2 Dx= 50.00 km ny(downdip)=  1 Dy= 25.00 km
#Lon.    Lat.    Depth
  -72.6  -35.5  9.5
#Lat. Lon. depth slip rake strike dip
  -35.25  -72.5  12.5  150.0  104  16  14
  -34.8125  -72.375  12.5  75.0  104  16  14
`;
const FSP = `% ---- FINITE-SOURCE RUPTURE MODEL ----
% Mech : STRK = 16.0  DIP = 14.0  RAKE = 104.0
% Invs : Dx = 50.00 km  Dz = 25.00 km
% Invs : Ntw = 1  Nsg = 1
% Coordinates are given for center of each subfault
% Nsbfs = 2 subfaults
%  LAT  LON  X==EW  Y==NS  Z  SLIP
  -35.25  -72.5  0.0  0.0  12.5  1.5
  -34.8125  -72.375  1.0  1.0  12.5  0.75
`;
const reference = 'centroid';
const SHARED = {
  depth: 12500,
  length: 50e3,
  width: 25e3,
  strike: 16,
  dip: 14,
  rake: 104,
  reference,
};
const EXPECTED = [
  { ...SHARED, x: -72.5, y: -35.25, slip: 1.5 },
  { ...SHARED, x: -72.375, y: -34.8125, slip: 0.75 },
];

describe.each([
  ['table', CSV, TABLE_SAVINGS, { reference }],
  ['usgs', UCSB, SAVINGS, {}],
  ['srcmod', FSP, SAVINGS, {}],
] as const)('a %s file', (format, text, savings, options) => {
  test.each(Object.entries(savings))('survives %s', async (_, save) => {
    const fault = await readFault(saved(save(text)), options);
    expect(fault).toEqual({ format, subfaults: EXPECTED, geographic: true, warnings: [] });
  });
});

test('options name the columns of a bare table', async () => {
  const file = saved('1 -35.25 -72.5 12.5 1.5\n2 -34.8125 -72.375 12.5 0.75\n');
  await expect(readFault(file)).rejects.toThrow(/`columns`/);
  const options: FaultOptions = { ...SHARED, reference, units: { depth: 'km', slip: 'm' } };
  for (const columns of [
    ['-', 'lat', 'lon', 'depth', 'slip'],
    { lat: 2, lon: 3, depth: 4, slip: 5 },
  ]) {
    expect((await readFault(file, { ...options, columns })).subfaults).toEqual(EXPECTED);
  }
});

test('triangles on a plane, under a row of units', async () => {
  const text =
    'x1,y1,z1,x2,y2,z2,x3,y3,z3,rake,slip\nkm,km,km,km,km,km,km,km,km,deg,m\n0,0,1,0,2,1,4,0,4,90,2\n';
  const { subfaults, geographic } = await readFault(saved(text));
  expect(geographic).toBe(false);
  expect(subfaults[0]).toMatchObject({ vertices: [{}, {}, { x: 4000, y: 0, depth: 4000 }] });
  expect(seismicMoment(subfaults, { geographic }) / 4e10).toBeCloseTo(2 * 5e6, 3);
});

test.each<[string, string, RegExp]>([
  [
    'a header that promises more',
    UCSB.replace('=  2 Dx', '= 2000000000 Dx'),
    /:2: .*promises 2000000000/,
  ],
  ['a cut SRCMOD file', FSP.replace(/.*0\.75\n/, ''), /promises 2 subfaults, but the file holds 1/],
  ['a damaged first row', CSV.replace('-72.5', '#REF!'), /:2: "#REF!" in column 1/],
  ['an empty cell', CSV.replace(',75', ','), /:3: no slip/],
  ['an unknown unit', CSV.replace('(cm)', '(ell)'), /"ell".*\n.*`units.slip`/],
  ['swapped coordinates', CSV.replace('-35.25', '143'), /:2: .*\n.*swapped/],
  ['two columns of one name', CSV.replace('rake', 'dip'), /columns 7 and 8 both hold dip/],
])('refuses %s', async (_, text, message) => {
  await expect(readFault(saved(text), { reference })).rejects.toThrow(message);
});

const SIFT_SLIPS = {
  kiszb24: 4.66,
  kiszb25: 12.23,
  kisza26: 26.31,
  kiszb26: 21.27,
  kisz27a: 22.75,
  KISZB27: 4.98,
};
const FUJII = { length: 50e3, width: 50e3, strike: 16, dip: 14, rake: 104 };
const CORNER = { reference: 'top-start', units: { depth: 'km' } } as const;

// Magnitudes are the events' own, to the nearest tenth or two.
test.for<[string, FaultOptions, number, number, object]>([
  ['tohoku2011/sources/honshu-ucsb3.txt', {}, 190, 9.1, { length: 25e3, rigidity: 33171e6 }],
  ['formats/subfault/honshu-ucsb.txt', {}, 200, 9.1, { x: 144.1523, accelerationTime: 3.2 }],
  ['tohoku2011/sources/honshu-usgs.txt', {}, 240, 9, { length: 30e3, ruptureTime: 139.8 }],
  ['tohoku2011/sources/hayes_subfault.txt', {}, 325, 9.1, { riseTime: 14.8, reference }],
  [
    'tohoku2011/sources/s2011TOHOKU03SATA.fsp.txt',
    {},
    55,
    9,
    { dip: 8, width: 25e3, reference: 'top-center' },
  ],
  ['formats/subfault/alaska1964.csv', {}, 12, 9.2, { length: 100e3, reference: 'sift' }],
  ['chile2010/usgs100227.cfg', {}, 1, 8.8, { depth: 35e3, slip: 15 }],
  ['formats/subfault/timedep.csv', { reference: 'sift' }, 12, 9.2, { width: 50e3, riseTime: 1 }],
  [
    'tohoku2011/sources/info_sz.dat.txt',
    { slips: SIFT_SLIPS },
    6,
    8.9,
    { y: 40.31248, slip: 4.66 },
  ],
  [
    'tohoku2011/sources/jgrb52507-sup-0002-Data_S2.txt',
    CORNER,
    60,
    9.1,
    { slip: 25, width: 40e3, ruptureTime: 95 },
  ],
  [
    'chile2010/Chile2010_table1_tsunamiANDgeodetic.csv',
    { ...FUJII, ...CORNER },
    36,
    8.8,
    { x: -74.7, y: -38 },
  ],
  ['formats/subfault/Chile2010_USGS.txt', { length: 30e3, width: 18e3 }, 180, 8.8, { y: -37.679 }],
  [
    'formats/subfault/ammon_subfault.txt',
    { rigidity: 4e10, reference: 'top-center' },
    560,
    9,
    { x: 144.4, length: 15e3, strike: 202 },
  ],
])(
  'reads %s, or asks for each option that it needs',
  async ([path, options, count, mw, first], context) => {
    const file = needShared(context, `data/${path}`);
    for (const key of Object.keys(options))
      await expect(readFault(file)).rejects.toThrow(`\`${key}\``);
    const { subfaults } = await readFault(file, options);
    expect(subfaults).toHaveLength(count);
    expect(subfaults[0]).toMatchObject(first);
    expect(Math.abs(momentMagnitude(subfaults) - mw)).toBeLessThan(0.15);
  },
);
