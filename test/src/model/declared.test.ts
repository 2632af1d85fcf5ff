/** A solver means what it declares, whatever its fields, parameters and tallies are called. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openGrid } from '#src/formats/grids/open';
import { scratchFolder } from '../../support/needs.js';
import { squareCase, writePlugIn } from '../../support/plug-ins.js';
import { runCase } from '../../support/runs.js';

const solverOf = (base, parts) =>
  writePlugIn({
    'solver.js': `import base from 'forestwave/solvers/${base}';\nexport default { ...base, ${parts} };`,
  });
const runJs = (given) => runCase(given, { backend: 'js' });

async function valuesOf(file, variable) {
  const opened = await openGrid(file, { variable });
  const { values } = await opened.read();
  opened.close();
  return [...values];
}

const BASIN = {
  domain: { x: [0, 1000], y: [0, 1000], patch: 8, boundary: 'wall' },
  time: { end: 20 },
  topography: -10,
  refine: { minLevel: 1, maxLevel: 1 },
  gauges: [{ name: 'g', x: 300, y: 500 }],
};

/** Shallow water with fields that no step changes. */
const withFields = (names, parts = '', each = 'cell.state[name]') =>
  solverOf(
    'shallow-water',
    `fields: [...base.fields, ...${JSON.stringify(names)}],
    step(cell, p) {
      const { state, rate, tallies } = base.step(cell, p);
      const next = { ...state };
      for (const name of ${JSON.stringify(names)}) next[name] = ${each};
      return { state: next, rate, tallies };
    },
    refine: undefined, coarsen: undefined, settle: undefined, correct: undefined, ${parts}`,
  );

test('an unused parameter called minDepth leaves an incoming wave alone', async () => {
  const wave = join(scratchFolder(), 'wave.txt');
  const times = Array.from({ length: 200 }, (_, k) => k / 10);
  writeFileSync(wave, times.map((t) => `${t} ${0.05 * Math.sin(t)}\n`).join(''));
  const flume = (equations) =>
    runJs({
      ...BASIN,
      domain: { ...BASIN.domain, boundary: { west: { wave: { file: wave, timeUnit: 's' } } } },
      physics: { equations },
    });
  const plain = await flume('shallow-water');
  const named = await flume(solverOf('shallow-water', 'parameters: { minDepth: 1 }'));
  expect(plain.summary.volume.displaced).toBeGreaterThan(100);
  expect(named.summary.checksum).toBe(plain.summary.checksum);
  expect(named.summary.warnings).toEqual([]);
});

test('a spread of advection takes its velocity from the case', async () => {
  const equations = solverOf('advection', 'initial: ({ x }) => ({ q: Math.sin(2 * Math.PI * x) })');
  const { gauge } = await runJs({
    domain: { x: [0, 1], y: [0, 1], boundary: 'periodic' },
    time: { end: 0.25 },
    physics: { equations, velocity: [1, 0] },
    refine: { maxLevel: 0 },
    gauges: [{ name: 'g', x: 0.5, y: 0.5 }],
  });
  expect(gauge('g')[0].q).toBeCloseTo(0, 9);
  expect(gauge('g').at(-1).q).toBeCloseTo(1, 1);
});

test('a tsunami solver is told the finest level', async () => {
  const equations = withFields(['finest'], '', 'p.refine.finestLevel');
  const regions = [{ x: [0, 1], y: [0, 1], maxLevel: 3 }];
  const { gauge } = await runJs({
    ...BASIN,
    physics: { equations },
    refine: { ...BASIN.refine, regions },
    initial: { u: 0.01 },
  });
  expect(gauge('g').at(-1).finest).toBe(3);
});

test('tallies are reported, and one called drying is no source', async () => {
  const equations = writePlugIn({
    'solver.js': `export default {
      fields: ['q'], tallies: ['drying', 'speedsCapped'], initial: () => ({ q: 1 }),
      rate: () => 100, outflow: () => [0],
      step: (cell) => ({ state: cell.state, rate: 100, tallies: [cell.dt * cell.area, 2 * cell.dt * cell.area] }),
    };`,
  });
  const { summary } = await runJs(squareCase(equations));
  expect(summary.tallies.drying).toBeCloseTo(0.05, 12);
  expect(summary.tallies.speedsCapped).toBeCloseTo(0.1, 12);
  expect(summary.timeStep.speedsCapped).toBe(0);
  expect(summary.volume).toMatchObject({ drying: 0, unexplained: 0 });
  expect(summary.conserved.q).toMatchObject({ source: 0, unexplained: 0 });
});

test("a tsunami solver's further fields take initial values, and show in gauges and frames", async () => {
  const equations = withFields(
    ['dye', 'salt', 'depth', 'work'],
    `internal: ['work'], auxiliary: (p) => [...base.auxiliary(p), 'east'],
    auxiliaryAt: ({ x }) => ({ east: x }), initial: (_, p, aux) => ({ dye: aux.east - aux.bed, salt: 1 })`,
  );
  const { gauge, out } = await runJs({
    ...BASIN,
    physics: { equations },
    initial: { salt: 35 },
    frames: { every: 20, format: 'vtk' },
  });
  const row = gauge('g').at(-1);
  expect(Object.keys(row).join()).toBe('time,eta,depth,u,v,bed,dye,salt,depth_field,level');
  expect(row).toMatchObject({ eta: 0, depth: 10, dye: 310, salt: 35, depth_field: 0 });
  const frame = readFileSync(join(out, 'frames/mesh_0001.vtu'), 'latin1');
  expect([...frame.matchAll(/Float32" Name="(\w+)/g)].map(([, name]) => name).join()).toBe(
    'eta,depth,u,v,bed,dye,salt,depth_field',
  );
});

test('a tsunami solver may have a custom side, but not its own initial water', async () => {
  const boundary = solverOf('shallow-water', 'boundary: ({ nearest }) => ({ ...nearest, hu: 1 })');
  const sides = { west: 'custom', east: 'wall', south: 'wall', north: 'wall' };
  const { summary } = await runJs({
    ...BASIN,
    domain: { ...BASIN.domain, boundary: sides },
    physics: { equations: boundary },
  });
  expect(summary.volume.boundary / (1000 * 20)).toBeCloseTo(1, 0);
  const equations = solverOf('shallow-water', 'initial: () => ({ eta: 1 })');
  await expect(runJs({ ...BASIN, physics: { equations } })).rejects.toThrow(
    /`initial` gives "eta", which the tsunami model takes from the case/,
  );
});

test('a solver without water has maxima, and the mesh is refined to a finer grid', async () => {
  const equations = solverOf(
    'advection',
    'initial: ({ x }) => ({ q: x > 0.1 && x < 0.4 ? 2 : 0 })',
  );
  const { summary, out } = await runJs({
    domain: { x: [0, 1], y: [0, 1], patch: 16 },
    time: { end: 0.3 },
    physics: { equations, velocity: [1, 0] },
    refine: { minLevel: 1, maxLevel: 1 },
    maxima: [{ name: 'all' }, { name: 'fine', x: [0.5, 1], y: [0, 0.25], level: 2 }],
  });
  const row = (await valuesOf(join(out, 'maxima/all.nc'), 'max_q')).slice(-32);
  expect(row[0]).toBeLessThan(1e-3);
  expect(row[16]).toBeCloseTo(2, 2);
  expect(row[31]).toBeLessThan(1e-3);
  expect(summary.maxima.fine).toMatchObject({ level: 2, refinedAt: 0, maxRunup: null });
  expect(summary.maxima.fine.largest.q).toBeCloseTo(2, 2);
  expect(summary.maxLevel).toBe(2);
});
