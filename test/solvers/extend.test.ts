import { describe, expect, test } from 'vitest';
import { angleFrom, CORNER, RADIUS } from '../support/globe.js';
import { writePlugIn } from '../support/plug-ins.js';
import { runCase } from '../support/runs.js';

const IMPORTS = `import water, { extend } from 'forestwave/solvers/shallow-water';
import globe from 'forestwave/solvers/shallow-water/globe';
import sgn from 'forestwave/solvers/sgn';
import hyperbolic from 'forestwave/solvers/hyperbolic-sgn';`;
const solverFile = (solver) =>
  writePlugIn({ 'solver.mjs': `${IMPORTS}\nexport default ${solver};` });

const formula = (valueAt, spacing) => ({ formula: valueAt, spacing });
const hump = (x, y) => Math.exp(-((x - 140) ** 2 + (y - 170) ** 2) / 1600);

/** A periodic sea, 10 m deep. */
const sea = (solver, more = {}) => ({
  domain: { x: [0, 400], y: [0, 400], patch: 8, boundary: 'periodic' },
  time: { end: 20 },
  topography: -10,
  refine: { minLevel: 1, maxLevel: 1 },
  gauges: [{ name: 'g', x: 210, y: 190 }],
  ...more,
  physics: { equations: solverFile(solver), manning: 0, ...more.physics },
});

describe('a force', () => {
  const RAMP = `extend(water, {
    parameters: { from: 0 },
    force: ({ time }, p) => ({ x: 1e-4 * Math.max(time - p.from, 0), y: 0 }),
  })`;

  test('accelerates a sea at rest, to second order in time', async () => {
    const { gauge, summary } = await runCase(sea(RAMP));
    expect(gauge('g').at(-1).u).toBeCloseTo(0.5e-4 * 20 ** 2, 8);
    expect(summary.warnings.join()).not.toMatch(/as written/);
  });

  test('that starts late wakes resting patches', async () => {
    const { gauge } = await runCase(sea(RAMP, { physics: { parameters: { from: 10 } } }));
    // The trapezoidal rule misses the kink by at most 1e-4 dt² / 8, and dt is 2.3 s.
    expect(Math.abs(gauge('g').at(-1).u - 0.5e-4 * 10 ** 2)).toBeLessThan(7e-5);
  });

  test('acts on the globe, where its upward part is dropped', async () => {
    const { gauge } = await runCase(
      sea('extend(globe, { force: () => ({ x: 1e-4, y: 0, z: 1e-4 }) })', {
        domain: { shape: 'globe', patch: 8 },
        physics: { earthRadius: RADIUS },
        refine: { minLevel: 2, maxLevel: 2 },
        gauges: [{ name: 'g', lon: 0, lat: 0 }],
      }),
    );
    const { u, v } = gauge('g').at(-1);
    expect(v / (1e-4 * 20)).toBeCloseTo(1, 1);
    expect(Math.abs(u / v)).toBeLessThan(0.05);
  });

  test.for([
    ['extend(sgn, { force: () => ({ x: 1, y: 0 }) })', /declare it in the first extend/],
    ["extend(hyperbolic, { fields: ['dz'] })", /with one `step`/],
    ["extend(water, { tracer: ['dye'] })", /`tracer` is not a part/],
  ])('%s is refused', async ([solver, message]) => {
    await expect(runCase(sea(solver))).rejects.toThrow(message);
  });
});

test('further fields leave the water as it was on every level, even those called ax and ay', async () => {
  const given = {
    initial: { surface: formula(hump, 5) },
    refine: { minLevel: 1, maxLevel: 3, waveHeight: 0.05 },
  };
  const clock = 'step: ({ dt }, p, { age }) => ({ state: { age: age + dt, ax: 1, ay: 1 } })';
  const plain = await runCase(sea('water', given));
  const more = await runCase(
    sea(`extend(water, { fields: ['age', 'ax', 'ay'], ${clock} })`, given),
  );
  const { eta, u, v } = plain.gauge('g').at(-1);
  expect(Math.abs(eta)).toBeGreaterThan(0.01);
  expect(more.gauge('g').at(-1)).toMatchObject({ eta, u, v, ax: 1, age: expect.closeTo(20, 9) });
});

describe('a tracer', () => {
  const TRACERS = "{ tracers: ['even', 'dye'] }";
  const beach = (x) => Math.max(-10, (x - 300) / 10);
  const waves = (dye) => ({
    refine: { minLevel: 1, maxLevel: 3, waveHeight: 0.05 },
    initial: { surface: formula(hump, 5), even: 0.7, dye: formula(dye, 5) },
  });
  const walled = { domain: { x: [0, 400], y: [0, 400], patch: 8, boundary: 'wall' } };
  const onGlobe = (x, y) => Math.exp(-((angleFrom(CORNER, x, y) / 15) ** 2));
  const CASES = {
    'in open water': () => sea(`extend(water, ${TRACERS})`, waves(hump)),
    'with dispersion': () =>
      sea(`extend(sgn, ${TRACERS})`, {
        ...waves(hump),
        time: { end: 8 },
        physics: { minDepth: 1 },
      }),
    'on the globe': () =>
      sea(`extend(globe, ${TRACERS})`, {
        domain: { shape: 'globe', patch: 8 },
        time: { end: 800 },
        physics: { earthRadius: RADIUS },
        refine: { minLevel: 0, maxLevel: 2, waveHeight: 0.1 },
        initial: { surface: formula(onGlobe, 3), even: 0.7, dye: formula(onGlobe, 3) },
        gauges: [{ name: 'g', lon: 140, lat: 20 }],
      }),
    'on a beach': () =>
      sea(`extend(water, ${TRACERS})`, {
        ...waves((x) => x / 400),
        ...walled,
        time: { end: 60 },
        topography: formula(beach, 5),
        gauges: [{ name: 'g', x: 296, y: 190 }],
      }),
  };

  test.for(Object.keys(CASES))('stays uniform, and keeps its total, %s', async (name) => {
    const { summary, gauge } = await runCase(CASES[name]());
    expect(summary.warnings.join()).not.toMatch(/as written/);
    const rows = gauge('g').filter(({ depth }) => depth > 0.01);
    const spread = (field) => Math.max(...rows.map((row) => Math.abs(row[field] - rows[0][field])));
    expect(rows[0].even).toBeCloseTo(0.7, 6);
    expect(spread('even')).toBeLessThan(1e-13);
    expect(spread('dye')).toBeGreaterThan(1e-4);
    for (const { initial, final, unexplained } of [summary.conserved.even, summary.conserved.dye]) {
      expect(Math.abs(final / initial - 1)).toBeLessThan(1e-13);
      expect(Math.abs(unexplained / initial)).toBeLessThan(1e-13);
    }
  });

  test('stays in its range in a flood over dry land, and the ledger books what that takes', async () => {
    const pool = (x, y) => (Math.hypot(x - 140, y - 170) < 60 ? 6 : 0);
    const { summary, gauge } = await runCase(
      sea(`extend(water, ${TRACERS})`, {
        ...walled,
        topography: 1,
        refine: { minLevel: 2, maxLevel: 3, speed: 1 },
        initial: { surface: formula(pool, 5), dye: formula((x, y) => +(x + y > 330), 5) },
      }),
    );
    const { initial, source, unexplained } = summary.conserved.dye;
    expect(source).toBe(summary.tallies.dyeClipped);
    expect(Math.abs(source / initial)).toBeGreaterThan(1e-8);
    expect(Math.abs(unexplained / initial)).toBeLessThan(1e-13);
    const values = gauge('g').flatMap(({ depth, dye }) => (depth > 0.01 ? [dye] : []));
    expect(values.length).toBeGreaterThan(5);
    expect(values.filter((dye) => !(dye >= 0 && dye <= 1 + 1e-12))).toEqual([]);
  });

  test('drifts with a current, to better than first order', async () => {
    const blob = (x, y) => Math.exp(-((x - 150) ** 2 + (y - 160) ** 2) / 1600);
    const given = sea("extend(water, { tracers: ['dye'] })");
    const errors = [];
    for (const level of [3, 4]) {
      const { gauge } = await runCase({
        ...given,
        time: { end: 30 },
        refine: { minLevel: level, maxLevel: level },
        initial: { u: 2, v: 1, dye: formula(blob, 1) },
      });
      const errorOf = ({ time, dye }) => Math.abs(dye - blob(210 - 2 * time, 190 - time));
      errors.push(Math.max(...gauge('g').map(errorOf)));
    }
    expect(errors[0] / errors[1]).toBeGreaterThan(2.4);
  });
});
