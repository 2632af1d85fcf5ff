import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LevelLimits } from '#amr/regrid/regions';
import { estimateMemory } from '#src/plan/memory';
import { prepare } from '#src/run/prepare';
import { demFile, groundOf, planOf, TANK } from '../../support/cases';
import { expectRefusal, scratchFile } from '../../support/grids';
import { needShared } from '../../support/needs';

const OCEAN = { domain: { lon: [120, 248], lat: [0, 64], blocks: [2, 1] }, topography: -4000 };
const speck = (x, y) => ({ x: [x, x + 0.1], y: [y, y + 0.1] });

describe("Manning's n", () => {
  async function roughnessOf(manning) {
    const topography = demFile([0, 64], [0, 64], 64, (x) => x - 32);
    const { ground, cellAt } = await groundOf({ topography, physics: { manning } });
    return (x) => {
      const cells = ground.sets.under(cellAt(x, 8));
      return ground.manning(cells, ground.undisturbed(cells).bed)[0];
    };
  }

  test('follows bands of elevation', async () => {
    const n = await roughnessOf([{ below: -10, n: 0.01 }, { below: 0, n: 0.02 }, { n: 0.05 }]);
    expect([21, 22, 31, 32].map(n)).toEqual([0.01, 0.02, 0.02, 0.05]);
    await expectRefusal(roughnessOf([{ below: 0, n: 0.02 }]), /only the last has no `below`/);
  });

  test('comes from a grid, and is 0.025 outside it', async () => {
    const n = await roughnessOf(demFile([0, 32], [0, 32], 16, () => 0.0625));
    expect([10, 50].map(n)).toEqual([0.0625, 0.025]);
    await expectRefusal(roughnessOf(demFile([0, 32], [0, 32], 16, () => 40)), /holds 40/);
  });
});

describe('levels', () => {
  test.each([
    ['7.5arcmin', 4],
    ['7.4arcmin', 5],
    [0.125, 4],
    ['2arcsec', 12],
    ['14km', 4],
    ['13km', 5],
    ['10deg', 0],
  ])('a resolution of %s is level %d', async (resolution, level) => {
    expect((await planOf({ ...OCEAN, refine: { resolution } })).levels.maxLevel).toBe(level);
  });

  test('a resolution is the coarsest level that is at least as fine', async () => {
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 3999 }), async (millimetres) => {
      const { maxLevel } = (await planOf({ refine: { resolution: `${millimetres}mm` } })).levels;
      expect(4000 / 2 ** maxLevel).toBeLessThanOrEqual(millimetres);
      expect(8000 / 2 ** maxLevel).toBeGreaterThan(millimetres);
    });
    await fc.assert(property, { seed: 3, numRuns: 40 });
  });

  test('a region holds its own limits, in its own time', async () => {
    const regions = [
      { x: [0, 16], y: [0, 16], minLevel: 4, until: '1min' },
      { x: [32, 64], y: [0, 64], maxLevel: 1 },
      {
        polygon: [
          [0, 32],
          [30, 32],
          [0, 62],
        ],
        resolution: '50cm',
      },
    ];
    const { levels } = await planOf({ refine: { maxLevel: 2, regions } });
    const at = (time, ...point) => {
      const limits = new LevelLimits(levels, time);
      return [limits.floor(speck(...point)), limits.ceiling(speck(...point))];
    };
    expect([at(0, 8, 8), at(60, 8, 8), at(0, 40, 8)]).toEqual([
      [4, 4],
      [0, 2],
      [0, 1],
    ]);
    expect([at(0, 5, 40), at(0, 25, 55)]).toEqual([
      [3, 3],
      [0, 2],
    ]);
  });

  test('a polygon may cross the date line', async () => {
    const polygon = [
      [-170, 10],
      [170, 10],
      [180, 30],
    ];
    const { levels } = await planOf({ ...OCEAN, refine: { regions: [{ polygon, minLevel: 1 }] } });
    expect(levels.regions.map(({ outline }) => outline)).toEqual([
      [
        [190, 10],
        [170, 10],
        [180, 30],
      ],
    ]);
  });
});

describe('memory', () => {
  test('a mesh too large is refused before any file is opened', () =>
    expectRefusal(planOf({ topography: 'absent.nc', refine: { minLevel: 20 } }), /limit is 4 GiB/));

  test('a small deep region in a large mesh is not taken for a large one', async () => {
    const regions = [{ x: [31.9999, 32], y: [31.9999, 32], minLevel: 20 }];
    const given = {
      ...TANK,
      domain: { ...TANK.domain, patch: 8 },
      refine: { minLevel: 8, regions },
    };
    const { plan, geometry, layout } = await prepare(given, {});
    expect(estimateMemory(plan, geometry, layout).leastPatches / 4 ** 8).toBeCloseTo(1, 2);
  });
});

describe('sources', () => {
  const subfault = {
    lon: 143,
    lat: 38,
    depth: '10km',
    strike: 190,
    dip: 15,
    rake: 90,
    slip: 5,
    length: '100km',
    width: '50km',
  };
  const quake = (changes, rest) =>
    planOf({
      ...OCEAN,
      source: { reference: 'top-center', spacing: '20km', fault: [{ ...subfault, ...changes }] },
      ...rest,
    });

  test('a fault has its magnitude, in either longitude convention', async () => {
    const [east, west] = [await quake({ lon: 200 }), await quake({ lon: -160 })];
    expect(east.data.magnitude).toBeCloseTo((2 / 3) * (21 - 9.05), 9);
    expect(west.data.sources[0].x0).toBeCloseTo(east.data.sources[0].x0, 0);
    expect(east.warnings).toEqual([]);
  });

  test('kilometres written as bare numbers are caught', async () => {
    await expectRefusal(quake({ length: 100, width: 50 }), /fault\[0\]: slips too far/);
    await expectRefusal(quake({ lon: 38, lat: 143 }), /source.fault\[0\].*lat/);
    expect((await quake({ depth: 10 })).warnings.join()).toMatch(/only 10 m deep/);
  });

  test('one that displaces no water is refused', () => {
    const topography = demFile([120, 248], [0, 64], 8, (lon) => (lon < 180 ? 500 : -4000));
    return expectRefusal(quake({}, { topography }), /displaces no water/);
  });

  test('an incoming wave that misses the run gets a warning', async () => {
    const boundary = { west: { wave: scratchFile('time (s),eta\n200,0\n201,1\n202,0\n') } };
    expect((await planOf({ domain: { ...TANK.domain, boundary } })).warnings.join()).toMatch(
      /timeShift/,
    );
  });
});

test.for(['chile', 'tohoku'])('the shared case %s raises no alarm', async (name, context) => {
  expect((await prepare(needShared(context, `cases/${name}.yaml`), {})).plan.warnings).toEqual([]);
});
