import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { momentMagnitude, seismicMoment, topDepthOf } from '#src/formats/faults/subfault';
import { describeFile } from '#src/formats/describe';
import { readFault } from '#src/formats/faults/read';
import { needShared } from '../../../support/needs.js';
import { saved, SAVINGS } from '../text/files.js';

const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url), 'utf8');
const read = (text, options?) => readFault(saved(text), options);
const near = (value, digits) => expect.closeTo(value, digits);

// Global CMT's solution for Tohoku, whose catalogue gives 203/10/88, 25/80/90 and 5.31e22 N m.
const CMT = ` PDE 2011  3 11  5 46 23.00  38.3200  142.3700  24.4 7.9 8.9 NEAR EAST COAST OF HONSHU
event name:     201103110546A
time shift:     69.7900
half duration:  70.0000
latitude:       37.5200
longitude:     143.0500
depth:          20.0000
Mrr:       1.730000e+29
Mtt:      -2.810000e+28
Mpp:      -1.450000e+29
Mrt:       2.120000e+29
Mrp:       4.550000e+29
Mtp:      -6.570000e+28
`;

describe.each([
  ['usgs', sample('param-deep.param')],
  ['srcmod', sample('segments.fsp')],
  ['mudpy', sample('two-slips.rupt')],
  ['comcot', sample('comcot.ctl')],
  ['easywave', sample('easywave.flt')],
  ['cmtsolution', CMT],
])('a %s file', (format, text) => {
  test('is recognised, however it was saved', async () => {
    const { subfaults } = await read(text);
    for (const [name, save] of Object.entries(SAVINGS)) {
      const file = saved(save(text));
      expect(await describeFile(file), name).toMatchObject({ kind: 'fault', format });
      expect((await readFault(file)).subfaults, name).toEqual(subfaults);
    }
  });
});

describe("the USGS's .param", () => {
  test.each(['deep', 'shallow'])(
    'has its %s first point sources moved to centroids',
    async (name) => {
      const right = await read(sample(`param-${name}-right-centroids.csv`), {
        reference: 'centroid',
      });
      const { subfaults, warnings } = await read(sample(`param-${name}.param`));
      expect(warnings).toEqual([]);
      expect(subfaults).toEqual(
        right.subfaults.map((part) => ({
          ...part,
          ...{ x: near(part.x, 4), y: near(part.y, 4), depth: near(part.depth, 0) },
          ...{ ruptureTime: 0, accelerationTime: 2, riseTime: 4, rigidity: near(3e10, -3) },
        })),
      );
    },
  );

  test('is placed across the date line', async () => {
    const text = sample('param-deep.param').replace(/150\.\d{5}/g, (lon) =>
      (((+lon + 209.9) % 360) - 180).toFixed(5),
    );
    const { subfaults } = await read(text);
    expect([subfaults[0].x, subfaults[3].x]).toEqual([near(179.96342, 4), near(-179.90975, 4)]);
  });

  test('yields to `reference`, and says that the outline disagrees', async () => {
    const { subfaults, warnings } = await read(sample('param-deep.param'), {
      reference: 'centroid',
    });
    expect(subfaults[0].y).toBe(0.018);
    expect(warnings.join()).toMatch(/lie 10 km off its outline/);
  });

  test.each([
    [
      'a wrong size',
      (text) => text.replace('20.00km', '10.00km'),
      /cover 30 × 30 km.*outline is 56 × 27/,
    ],
    ['no outline', (text) => text.replace(/^150.*\n/gm, ''), /has no outline/],
    ['slip in metres', (text) => text.replaceAll(' 300 ', ' 3 '), /rigidity of 3000 GPa/],
  ])('warns of %s', async (_, spoil, message) => {
    expect((await read(spoil(sample('param-deep.param')))).warnings.join()).toMatch(message);
  });

  test.for([
    ['honshu-ucsb3.txt', 144.4236, /^$/],
    ['honshu-usgs.txt', 143.84489, /^$/],
    ['hayes_subfault.txt', 144.5542, /8.35 km off its outline/],
  ] as const)('keeps the rows of the older %s', async ([name, x, warning], context) => {
    const fault = await readFault(needShared(context, `data/tohoku2011/sources/${name}`));
    expect(fault.subfaults[0].x).toBe(x);
    expect(fault.warnings.join()).toMatch(warning);
  });
});

describe('an .fsp file', () => {
  const sizes = ({ subfaults }) =>
    subfaults.map(({ length, width }) => [length / 1e3, width / 1e3]);

  test('gives each segment its own size', async () => {
    const fault = await read(sample('segments.fsp'));
    expect(sizes(fault).join(' ')).toBe('30,30 60,30');
    expect(fault).toMatchObject({ warnings: [], subfaults: [{}, { rigidity: near(3e10, -3) }] });
  });

  test('divides a segment as its rows do', async () => {
    const rows = [
      '40.405 139 0 0 5',
      '40.675 139 0 0 5',
      '40.405 139.167 0 0 10.13',
      '40.675 139.167 0 0 10.13',
    ];
    const text = sample('segments.fsp').replace(
      /Nsbfs = 1( subfaults\n.*\n) 40.405.*/,
      `Nsbfs = 4$1${rows.join(' 2\n')} 2`,
    );
    expect(sizes(await read(text)).join(' ')).toBe(`30,30${' 30,15'.repeat(4)}`);
  });

  test('whose centres would stand above the seabed is read by top centres', async () => {
    const { subfaults, warnings } = await read(sample('above-seabed.fsp'));
    expect(subfaults.map(topDepthOf)).toEqual([1000, 1000]);
    expect(seismicMoment(subfaults) / 3e18).toBeCloseTo(1, 9);
    expect(warnings.join()).toMatch('took them as top-center');
  });

  test('may mark its values', async () => {
    const { subfaults, warnings } = await read(sample('marked.fsp'));
    expect(subfaults).toMatchObject([0, 1].map(() => ({ slip: 1, rake: 90 })));
    expect(warnings).toEqual([]);
  });

  const CRUST =
    '% VELOCITY-DENSITY STRUCTURE\n% 0.0 5.0 3.0 2.5\n% SOURCE MODEL PARAMETERS\n% Nsbfs';
  test.each([
    [
      'spacing',
      (text) => text.replace('Dx = 10', 'Dx = 8'),
      /are 8 × 5 km, but lie 10 × 5 km apart/,
    ],
    ['area', (text) => text.replace('LEN = 20', 'LEN = 40'), /cover 50 % of its 40 × 5 km/],
    ['moment', (text) => text.replace('3e18', '9e18'), /need a rigidity of 90 GPa.*give 4.00e\+18/],
    [
      'crust',
      (text) => text.replace('3e18', '6e18').replace('% Nsbfs', CRUST),
      /60 GPa.*crust has 22.5 GPa/,
    ],
  ])('is held to its own %s', async (_, spoil, message) => {
    expect((await read(spoil(sample('marked.fsp')))).warnings.join()).toMatch(message);
  });
});

describe('GeoJSON', () => {
  const json = JSON.parse(sample('polygons.geojson'));
  const [feature] = json.features;
  const corners = feature.geometry.coordinates[0].slice(0, 4);
  const outlined = (ring, properties = feature.properties) =>
    JSON.stringify(
      {
        ...json,
        features: [
          { properties, geometry: { type: 'Polygon', coordinates: [[...ring, ring[0]]] } },
        ],
      },
      null,
      1,
    );
  const PLANE = {
    length: near(20e3, -1),
    width: near(15e3, -1),
    strike: near(0, 6),
    dip: near(20, 2),
  };

  test('gives one plane, wherever its ring starts and whichever way it runs', async () => {
    for (const ring of [corners, corners.toReversed()]) {
      for (const start of [0, 1, 2, 3]) {
        const { subfaults, warnings } = await read(
          outlined([...ring.slice(start), ...ring.slice(0, start)]),
        );
        expect(subfaults).toMatchObject([{ ...PLANE, depth: near(7565, 0), slip: 3, riseTime: 4 }]);
        expect(seismicMoment(subfaults) / 2.7e19).toBeCloseTo(1, 9);
        expect(warnings).toEqual([]);
      }
    }
    expect(await describeFile(saved(sample('polygons.geojson')))).toMatchObject({
      format: 'geojson',
    });
  });

  test('asks for the unit of small depths, and for a rake', async () => {
    const text = outlined(
      corners.map(([x, y, z]) => [x, y, -z / 1000]),
      { slip: 3 },
    );
    await expect(read(text)).rejects.toThrow(/may be kilometres/);
    const units = { depth: 'km' };
    await expect(read(text, { units })).rejects.toThrow(/features\[0\].*no rake.*\n.*`rake`/);
    expect((await read(text, { units, rake: 90 })).subfaults).toMatchObject([PLANE]);
  });

  test('holds triangles, and warns of a quadrilateral that is no rectangle', async () => {
    expect((await read(outlined(corners.slice(0, 3)))).subfaults[0].vertices).toHaveLength(3);
    const skewed = corners.map(([x, y, z], k) => [x, y + (k > 1 ? 0.1 : 0), z]);
    expect((await read(outlined(skewed))).warnings.join()).toMatch('not rectangles');
  });
});

test("MudPy's two slips make one, with or without a header or times", async () => {
  const text = sample('two-slips.rupt');
  for (const form of [text, text.replace(/#.*\n/, ''), text.replace(/ \d 3e10/g, ' 3e10')]) {
    const { subfaults, warnings } = await read(form);
    expect(subfaults).toMatchObject([
      { slip: 5, rake: near(53.13, 2), reference: 'centroid', depth: 12e3, riseTime: 6 },
      { slip: 2, rake: -90 },
    ]);
    expect(seismicMoment(subfaults) / 6.3e19).toBeCloseTo(1, 9);
    expect(warnings).toEqual([]);
  }
  expect((await read(text)).subfaults[1].ruptureTime).toBe(8);
});

test.each(['comcot.ctl', 'easywave.flt'])('%s is one plane of Mw 7.82', async (name) => {
  const { subfaults, warnings } = await read(sample(name));
  expect(subfaults).toMatchObject([{ length: 100e3, width: 50e3, slip: 3, reference: 'centroid' }]);
  expect(momentMagnitude(subfaults)).toBeCloseTo(7.82, 2);
  expect(warnings).toEqual([]);
});

test("COMCOT's further planes come from fault_multi.ctl, each with its own option", async () => {
  const plane = (option) =>
    ` Faulting Option (0: Model; 1- Data;) : ${option}\n${sample('comcot.ctl')}`;
  const file = saved(` No. of FLT Planes (With fault_multi.ctl if >1) : 2\n${plane(0)}`);
  await expect(readFault(file)).rejects.toThrow(/promises 2 fault planes/);
  writeFileSync(join(dirname(file), 'fault_multi.ctl'), plane(9) + plane(1));
  const { subfaults } = await readFault(file);
  expect(subfaults.map(({ reference }) => reference)).toEqual(['centroid', 'top-center']);
  await expect(read(plane(1))).rejects.toThrow(/`deformation`/);
});

test("easyWave's magnitudes, reference points and depths follow its own rules", async () => {
  const plane = '-location 100 -3 5 -strike 320 -dip 30 -rake 90';
  const { subfaults } = await read(
    `; remark\n${plane} -mw 7.6 -adjust_depth\n${plane} -refpos BT -slip 2 -size 40 20\n`,
  );
  const slip = 10 ** 20.5 / (3.5e10 * 100e3 * 50e3);
  expect(subfaults).toMatchObject([
    { length: near(100e3, 3), width: near(50e3, 3), depth: near(12500, 3), slip: near(slip, 9) },
    { reference: 'top-start', depth: 5000 },
  ]);
  await expect(read(`${plane} -slip 2 -size 40`)).rejects.toThrow(/:1: -size takes 2/);
  await expect(read(`${plane} -size 40 20`)).rejects.toThrow(/gives no slip/);
});

describe('a CMTSOLUTION', () => {
  test('becomes its shallow plane, sized by its magnitude', async () => {
    const { subfaults, warnings } = await read(CMT);
    expect(subfaults).toMatchObject([
      { strike: near(203, 0), dip: near(10, 0), rake: near(88, 0), depth: 20e3 },
    ]);
    expect(seismicMoment(subfaults) / 5.31e22).toBeCloseTo(1, 2);
    expect(warnings).toEqual([expect.stringMatching(/671 × 216 km.*Blaser.*`nodalPlane: steep`/)]);
  });

  test('takes the other plane or a given size, and stays below the seabed', async () => {
    const { subfaults, warnings } = await read(CMT, { nodalPlane: 'steep', length: 400e3 });
    expect(subfaults).toMatchObject([{ strike: near(25, 0), dip: near(80, 0), length: 400e3 }]);
    expect(topDepthOf(subfaults[0])).toBeCloseTo(0, 6);
    expect(seismicMoment(subfaults) / 5.31e22).toBeCloseTo(1, 2);
    expect(warnings.join()).toMatch('moved down its dip');
  });

  test('holds the parts of one earthquake, and not a catalogue', async () => {
    expect((await read(CMT + CMT)).subfaults).toHaveLength(2);
    await expect(read(CMT + CMT.replace('5 46', '6 15'))).rejects.toThrow(/lists 2 earthquakes/);
    await expect(read(CMT.repeat(11))).rejects.toThrow(/11 points/);
  });
});

test('a header may group the coordinates of each vertex', async () => {
  const { subfaults } = await read(sample('grouped-header.csv'), { rake: 90 });
  expect(subfaults[1].vertices[2]).toEqual({ x: 150.2, y: 0, depth: 15e3 });
  expect(momentMagnitude(subfaults)).toBeCloseTo(7.18, 2);
});

test.each([
  ['name', 'a1', 'a2', '', /Add a column of slip, or set `slips`/],
  ['cell', '1', '2', '', /Add a column of slip;/],
  ['Fault', '7', '3', 'offset', /\{slip: 10\}/],
])('the hint for a missing slip passes over the labels in "%s"', async (head, a, b, last, hint) => {
  const row = (label) => `${label},150,0,20,10,5,0,20,90${last && ',2.5'}\n`;
  const text = `${head},lon,lat,depth (km),length,width,strike,dip,rake${last && `,${last}`}\n${row(a)}${row(b)}`;
  await expect(read(text, { reference: 'centroid' })).rejects.toThrow(hint);
});
