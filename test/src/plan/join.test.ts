import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { valueAt } from '#src/grids/layered';
import { decodeData } from '#src/report/store';
import { planOf } from '../../support/cases.js';
import { runCase } from '../../support/runs.js';

const KM = 1000;
const domain = { x: [0, 120 * KM], y: [0, 120 * KM] };

/** A straight coast at 60 km, with a slope of 1 in 200, and the same with its land moved. */
function coasts(falseShoreKm, turned = (x, y) => [x, y]) {
  const truth = (x, y) => (turned(x, y)[0] - 60 * KM) / 200;
  const displaced = (x, y) => {
    const across = turned(x, y)[0];
    return across > falseShoreKm * KM
      ? (across - falseShoreKm * KM) / 40
      : Math.min(truth(x, y), -5);
  };
  return {
    truth,
    coarse: { formula: displaced, spacing: 6 * KM },
    fine: { formula: truth, spacing: 100, x: [56 * KM, 64 * KM], y: [56 * KM, 64 * KM] },
  };
}

test('a DEM whose sea meets land is told so, and where, and to join', async () => {
  const { coarse, fine } = coasts(51);
  for (const more of [{}, { blend: KM }]) {
    const { warnings } = await planOf({ domain, topography: [coarse, { ...fine, ...more }] });
    expect(warnings).toEqual([
      expect.stringMatching(/this DEM's sea meets land.*Near \(56000, \d+\), 20 m.*`join: true`/),
    ]);
  }
});

test.for([
  ['land 9 km out to sea', 51, (x, y) => [x, y]],
  ['the same, facing north', 51, (x, y) => [120 * KM - y, x]],
  ['land 8 km too far back', 68, (x, y) => [x, y]],
])('`join` opens the way to the sea, and leaves the DEM alone: %s', async ([, shore, turned]) => {
  const { truth, coarse, fine } = coasts(shore, turned);
  const { data, warnings } = await planOf({
    domain,
    topography: [coarse, { ...fine, join: true }],
  });
  const isTurned = turned(1, 0)[0] !== 1;
  const placeOf = (across, along) => (isTurned ? [along, 120 * KM - across] : [across, along]);
  const bed = (across, along) => valueAt(data.dems, ...placeOf(across * KM, along * KM));
  expect(warnings).toEqual([expect.stringMatching(/shelf within .* is a guess/)]);
  for (const across of [56, 58.5, 63.9])
    expect(bed(across, 57)).toBeCloseTo(truth(...placeOf(across * KM, 57 * KM)), 9);
  // No sill and no land on the way out, and no step at the rim or at the join's own edge.
  for (let across = 56; across > 1; across -= 0.1) {
    expect(bed(across, 60)).toBeLessThan(-18);
    expect(Math.abs(bed(across - 0.1, 60) - bed(across, 60))).toBeLessThan(4);
  }
  // The coast goes on from the DEM's own.
  for (const along of [54, 66])
    expect([bed(58, along) < 0, bed(62, along) > 0]).toEqual([true, true]);
  expect(bed(58, 2)).toBe(valueAt([data.dems.at(-1)], ...placeOf(58 * KM, 2 * KM)));
});

test('two joined DEMs near each other are both kept', async () => {
  const { truth, coarse, fine } = coasts(51);
  const other = { ...fine, spacing: 300, y: [68 * KM, 74 * KM], join: true };
  const { data } = await planOf({ domain, topography: [coarse, { ...fine, join: '20km' }, other] });
  for (const y of [60, 70])
    expect(valueAt(data.dems, 57 * KM, y * KM)).toBeCloseTo(truth(57 * KM, 0), 9);
  expect(valueAt(data.dems, 57 * KM, 66 * KM)).toBeLessThan(-10);
});

test('a join that has nothing to mend gives no warning, and one with nothing beneath is refused', async () => {
  const { truth, fine } = coasts(51);
  const wide = { formula: truth, spacing: 6 * KM };
  const { data, warnings } = await planOf({ domain, topography: [wide, { ...fine, join: true }] });
  expect(warnings).toEqual([]);
  for (const x of [45, 52, 55.5, 65])
    expect(valueAt(data.dems, x * KM, 60 * KM)).toBeCloseTo(truth(x * KM, 0), 1);
  await expect(planOf({ domain, topography: { ...wide, join: true } })).rejects.toThrow(
    /needs a DEM beneath/,
  );
  await expect(
    planOf({ domain, topography: [wide, { ...fine, join: true, blend: 5 }] }),
  ).rejects.toThrow(/both blend and join/);
});

test('a join that cannot be made is refused, with the cause', async () => {
  const { coarse, fine } = coasts(51);
  const plan = (topography, boundary = 'open') =>
    planOf({ domain: { ...domain, boundary }, topography });
  await expect(plan([coarse, { ...fine, join: 1 }])).rejects.toThrow(/at least 64 m wide/);
  await expect(
    plan([coarse, { ...fine, y: [2 * KM, 10 * KM], join: true }], 'periodic'),
  ).rejects.toThrow(/across a periodic side/);
});

test('the seabed leads down to a constant over the width of the join', async () => {
  const shelf = { formula: () => -20, spacing: 200, x: [56 * KM, 64 * KM], y: [56 * KM, 64 * KM] };
  const { data } = await planOf({ domain, topography: [-1000, { ...shelf, join: '20km' }] });
  const bed = (km) => valueAt(data.dems, (56 - km) * KM, 60 * KM);
  expect(bed(5)).toBeGreaterThan(-600);
  expect(bed(5)).toBeLessThan(-100);
  expect(bed(20)).toBeCloseTo(-1000, 0);
});

test('the report holds the joined ground, and the sea rests on it', async () => {
  const { coarse, fine } = coasts(51);
  const { out, summary } = await runCase({
    domain,
    time: { end: 60 },
    topography: [coarse, { ...fine, join: true }],
    refine: { maxLevel: 0, regions: [{ x: fine.x, y: fine.y, minLevel: 3 }] },
  });
  expect(summary.volume.displaced).toBe(0);
  const [sheet] = decodeData(readFileSync(join(out, 'report.data')), '').contents.joins;
  expect(sheet.dem).toEqual({ x: fine.x, y: fine.y });
  expect(sheet.box.x[0]).toBeLessThan(40 * KM);
  expect(new Set(sheet.terrain.sea)).toEqual(new Set([0, 1]));
});
