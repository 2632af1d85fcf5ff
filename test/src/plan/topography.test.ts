import { gzipSync } from 'node:zlib';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { run } from '#src/run/run';
import { demFile, groundOf, planOf, TANK } from '../../support/cases';
import { expectRefusal, rasterFile, scratchFile } from '../../support/grids';
import { needShared, scratchFolder } from '../../support/needs';

const flat = (z, step = 8) => demFile([0, 64], [0, 64], step, () => z);
const inset = (height, step = 1) => demFile([16, 48], [16, 48], step, height, 'inset.asc');
const bedOf = async (...topography) => (await groundOf({ topography })).bed;
const warningsOf = async (changes) => (await planOf(changes)).warnings.join('\n');

describe('which DEM wins', () => {
  test('the finer, in either order', async () => {
    const dems = [flat(-10), inset(() => -9)];
    for (const bed of [await bedOf(...dems), await bedOf(...dems.toReversed())]) {
      expect([bed(30, 30), bed(15, 30), bed(16, 30)]).toEqual([-9, -10, -9]);
    }
  });

  test('the later of equals', async () => {
    expect((await bedOf(flat(-10), flat(-11)))(30, 30)).toBe(-11);
    expect((await bedOf(-3, -4))(30, 30)).toBe(-4);
  });

  test('the higher priority', async () => {
    expect(
      (
        await bedOf(
          { file: flat(-10), priority: 1 },
          inset(() => -9),
        )
      )(30, 30),
    ).toBe(-10);
  });
});

test('`shift` is added after `positive: down`', async () => {
  expect((await bedOf({ file: flat(10), positive: 'down', shift: '50cm' }))(3, 3)).toBe(-9.5);
});

test('`blend` fades a DEM in over its width, and ends the warning of a step', async () => {
  const [base, file] = [flat(-20), inset(() => -10)];
  expect(await warningsOf({ topography: [base, file] })).toMatch(/inset.asc steps by up to 10 m/);
  const { bed, plan } = await groundOf({ topography: [base, { file, blend: 8 }] });
  const profile = Array.from({ length: 10 }, (_, k) => bed(15 + k, 32));
  expect(profile).toEqual(profile.toSorted((a, b) => a - b));
  expect([profile[0], profile[9], profile[4] + profile[5]]).toEqual([-20, -10, -30]);
  expect(plan.warnings).toEqual([]);
});

test('DEMs that agree raise no warning', async () => {
  const slope = (x, y) => -30 + x / 4 + y / 8;
  expect(
    await warningsOf({ topography: [demFile([0, 64], [0, 64], 8, slope), inset(slope)] }),
  ).toBe('');
});

describe('gaps', () => {
  const holed = (x, y) => (Math.abs(x - 32) <= 4 && Math.abs(y - 24) <= 4 ? NaN : -9);

  test('fall through to the DEM beneath', async () => {
    const bed = await bedOf(flat(-10), inset(holed));
    expect([bed(32, 24), bed(32, 40)]).toEqual([-10, -9]);
  });

  test('in a coarse DEM do not matter under a finer one', async () => {
    expect(
      (
        await bedOf(
          demFile([0, 64], [0, 64], 8, holed),
          inset(() => -8),
        )
      )(32, 24),
    ).toBe(-8);
  });

  test('that nothing fills are refused with their position', async () => {
    await expectRefusal(bedOf(demFile([0, 64], [0, 64], 8, holed)), /no data at \(32, 24\)/);
    await expectRefusal(
      bedOf(demFile([0, 56], [0, 64], 8, () => -1)),
      /no DEM covers \[56, 64\] × \[0, 64\]/,
    );
  });

  test('do not open at an edge that a DEM just reaches, or between tiles that abut', async () => {
    const tile = (x0, z) =>
      rasterFile({ columns: 7, rows: 7, x0: x0 + 0.05, y0: 0.15, dx: 0.1, dy: 0.1 }, () => z, {
        geographic: false,
      });
    const topography = [tile(0.1, -1), tile(0.8 + 1e-6, -1)];
    const { bed } = await groundOf({ domain: { x: [0.1, 1.5], y: [0.1, 0.8] }, topography });
    expect([bed(0.1, 0.1), bed(0.8, 0.4), bed(1.5, 0.8)]).toEqual([-1, -1, -1]);
  });
});

describe('the date line', () => {
  const slope = (lon) => -3000 + 10 * (lon < 0 ? lon + 360 : lon);

  test.each([[[170, 190]], [[170, -170]], [[-190, -170]]])(
    'tiles meet across it in lon %j',
    async (lon) => {
      const topography = [
        demFile([160, 180], [0, 20], 1, slope),
        demFile([-180, -160], [0, 20], 1, slope),
      ];
      const { bed, plan } = await groundOf(
        { domain: { lon, lat: [0, 20], blocks: [1, 1] }, topography },
        0,
      );
      for (const cell of [0, 15, 16, 31]) {
        const east = (20 * (cell + 0.5)) / 32;
        expect(bed(lon[0] + east, 5)).toBeCloseTo(slope(170 + east), 9);
      }
      expect(plan.warnings).toEqual([]);
    },
  );

  test('a DEM and a region over the seam of a global domain lie on both sides', async () => {
    const { bed, plan } = await groundOf({
      domain: {
        lon: [-180, 180],
        lat: [-30, 30],
        boundary: { west: 'periodic', east: 'periodic' },
      },
      topography: [-4000, demFile([170, 190], [-10, 10], 1, () => -3900)],
      refine: { regions: [{ lon: [175, -175], lat: [0, 5], minLevel: 1 }] },
    });
    expect([bed(-175, 0), bed(0, 0), bed(175, 0)]).toEqual([-3900, -4000, -3900]);
    expect(plan.levels.regions.map(({ x }) => x[0]).sort()).toEqual([-185, 175]);
  });
});

test('a grid much finer than its DEM gets a warning', async () => {
  const at = (level) => warningsOf({ topography: flat(-5), maxima: [{ name: 'town', level }] });
  expect(await at(1)).toBe('');
  expect(await at(2)).toMatch(/8 m relief .* too coarse for a flood map on "town"/);
});

describe('depths taken for heights', () => {
  const harbour = 'data/tohoku2011/crescent_city/cresc1secm_mod.asc';

  test.for([
    [harbour, { lon: [235, 236], lat: [41, 42] }, ['etopo5']],
    [harbour, { lon: [235.77, 235.84], lat: [41.72, 41.76] }, []],
    ['data/nthmp/monai/Benchmark_2_Bathymetry.txt.gz', { x: [0, 5.488], y: [0, 3.402] }, []],
  ])('are seen in %s on %j', async ([path, domain, beneath], context) => {
    const file = needShared(context, path);
    const read = (positive) => warningsOf({ domain, topography: [...beneath, { file, positive }] });
    expect(await read(undefined)).toMatch(/set `positive: down`/);
    expect(await read('down')).not.toMatch(/positive/);
  });

  test('are seen against the DEM beneath, unless the sign is stated', async () => {
    const [base, file] = [flat(-10), inset(() => 10)];
    expect(await warningsOf({ topography: [base, file] })).toMatch(/positive: down/);
    expect(await warningsOf({ topography: [base, { file, positive: 'up' }] })).not.toMatch(
      /positive/,
    );
  });

  test('are refused if they leave no water', () =>
    expectRefusal(bedOf(flat(10)), /wholly above.*\n.*positive: down/));
});

test('degrees given as metres are refused, and metres given as degrees are doubted', async () => {
  await expectRefusal(bedOf(flat(-4000)), /For degrees, give lon and lat/);
  const domain = { lon: [0, 64], lat: [0, 64] };
  expect(await warningsOf({ domain, topography: flat(-0.3) })).toMatch(/give x and y/);
});

test('one seabed in five encodings gives one run', async () => {
  const bed = (x, y) => -6 + x / 8 + ((x * y) % 3) / 4;
  const lattice = { columns: 17, rows: 17, x0: 0, y0: 0, dx: 4, dy: 4 };
  const points = Array.from({ length: 289 }, (_, k) => [4 * Math.floor(k / 17), 4 * (k % 17)]);
  const ascii = demFile([0, 64], [0, 64], 4, bed);
  const encodings = [
    ascii,
    scratchFile(gzipSync(readFileSync(ascii))),
    rasterFile(lattice, bed, { geographic: false }),
    rasterFile(lattice, bed, { geographic: false, name: 'bed.tif' }),
    {
      file: scratchFile(['y,x,depth', ...points.map(([x, y]) => [y, x, -bed(x, y)])].join('\r\n')),
      positive: 'down',
    },
  ];
  const surface = demFile([8, 24], [24, 40], 8, (x, y) => (x === 16 && y === 32 ? 0.5 : 0));
  const checksums = [];
  for (const topography of [...encodings, { file: ascii, shift: 0.01 }]) {
    const given = { ...TANK, topography, initial: { surface }, refine: { maxLevel: 1 } };
    checksums.push(
      (await run(given, { out: scratchFolder(), backend: 'wasm', threads: 1 })).checksum,
    );
  }
  expect(new Set(checksums.slice(0, -1)).size).toBe(1);
  expect(checksums.at(-1)).not.toBe(checksums[0]);
});
