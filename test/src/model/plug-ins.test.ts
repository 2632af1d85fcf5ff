import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { subjectOf } from '#src/check-solver/subject';
import { runTrial } from '#src/check-solver/trial';
import {
  breakOff,
  caseFile,
  hashesIn,
  resultsIn,
  runIn,
  runWords,
  start,
  summaryIn,
} from '../../support/long-runs.js';
import { integral, orders } from '../../support/mesh.js';
import { needProgram, scratchFolder } from '../../support/needs.js';
import {
  adding,
  BY_FLUX,
  BY_RIEMANN,
  BY_STAGES,
  DEPTHS,
  edited,
  squareCase,
  writePlugIn,
} from '../../support/plug-ins.js';
import { readCsv, runCase } from '../../support/runs.js';

const plugIn = (source) => writePlugIn({ 'solver.js': source });
const everything = (out) => ({ ...resultsIn(out), conserved: summaryIn(out).conserved });
const pulseCase = (file) =>
  squareCase(file, {
    domain: { boundary: { west: 'wall', south: 'wall' } },
    time: { end: 0.12 },
    refine: { minLevel: 1, maxLevel: 3, error: 0.06, buffer: 2 },
    gauges: [{ name: 'near', x: 0.5, y: 0.5 }],
    frames: { every: 0.04, format: ['netcdf', 'vtk'] },
    checkpoint: { every: 0.04 },
  });

test.for(Object.keys(DEPTHS))(
  'a plug-in written as %s gets all that a run offers',
  async (depth) => {
    const file = plugIn(DEPTHS[depth]);
    const given = pulseCase(file);
    const [plain, other] = [scratchFolder(), scratchFolder()];
    const { levels, conserved, warnings, backend } = await runIn(plain, given);
    expect([warnings, backend]).toEqual([[], 'wasm']);
    const [coarser, finest] = levels.slice(-2);
    expect(finest.level).toBe(3);
    expect(finest.steps).toBeGreaterThan(1.2 * coarser.steps);
    expect(Object.keys(conserved)).toEqual(['p', 'u', 'v']);
    for (const { unexplained, regridding, refluxing } of Object.values(conserved))
      expect(Math.hypot(unexplained, regridding, refluxing)).toBeLessThan(
        1e-14 * conserved.p.initial,
      );
    const rows = readCsv(join(plain, 'gauges/near.csv'));
    expect(rows[0].p).toBeCloseTo(Math.exp(-60 * (0.1 ** 2 + 0.05 ** 2)), 2);
    expect(Math.max(...rows.map(({ u }) => u))).toBeGreaterThan(0.2);
    expect(Object.keys(hashesIn(plain))).toEqual(
      expect.arrayContaining(['frames/frames.nc', 'frames/mesh_0002.vtu', 'report.html']),
    );
    expect(readFileSync(join(plain, 'frames/mesh_0002.vtu'), 'latin1')).toContain('Name="v"');

    // Broken off, and resumed on two threads.
    await breakOff(other, given, 0.08, { backend: depth === 'flux' ? 'js' : 'wasm' });
    const { resumedFrom } = await runIn(other, given, { resume: true, threads: 2 });
    expect(resumedFrom).toBeGreaterThan(0);
    expect(everything(other)).toEqual(everything(plain));
    if (depth !== 'flux') return;
    appendFileSync(file, '\nexport const edit = 1;');
    await expect(runIn(other, given, { resume: true })).rejects.toThrow(
      /physics.equations \(its text\) has changed/,
    );
  },
);

test('stages and a source give the same bits on two ranks', async (context) => {
  needProgram(context, 'mpirun.mpich');
  const source = adding('source: { rate: ({ state }) => ({ p: -state.p }) }');
  const given = pulseCase(plugIn(edited(BY_STAGES, source)));
  const [alone, shared] = [scratchFolder(), scratchFolder()];
  await runIn(alone, given);
  const { status, stderr } = await start(runWords(caseFile(given), shared), {
    prefix: ['mpirun.mpich', '-n', '2'],
  });
  expect(status, stderr).toBe(0);
  expect(summaryIn(shared).ranks).toBe(2);
  expect(everything(shared)).toEqual(everything(alone));
});

describe('the order of accuracy, through a boundary between levels', () => {
  const END = 0.25;
  async function measuredOrder(source, exact, levels = [2, 3]) {
    const subject = await subjectOf(plugIn(source), { time: { end: END } });
    const domain = { ...subject.plan.domain, boundaries: Array(4).fill('periodic') };
    const errors = [];
    for (const level of levels) {
      const state = (x, y) => subject.layout.fields.map((_, k) => exact(x, y, 0)[k] ?? 0);
      const { cells } = await runTrial(subject, {
        domain,
        level,
        refinement: 'fixed',
        steps: 1000,
        state,
      });
      expect(new Set(cells.map(({ area }) => area)).size).toBe(2);
      const errorIn = ({ u, v, state }) =>
        Math.hypot(...exact(u, v, END).map((value, k) => state[k] - value));
      errors.push(integral(cells, errorIn));
    }
    return orders(errors).at(-1);
  }
  const diagonal = (x, y, t) => {
    const p = Math.sin(2 * Math.PI * (x + y - Math.SQRT2 * t));
    return [p, Math.SQRT1_2 * p, Math.SQRT1_2 * p];
  };

  test.for(Object.keys(DEPTHS))('is two for %s', async (depth) => {
    expect(await measuredOrder(DEPTHS[depth], diagonal)).toBeGreaterThan(1.8);
  });

  // Damping the velocity alone does not commute with the waves: p_tt + γ p_t = p_xx.
  const [DAMPING, K] = [8, 2 * Math.PI];
  const OMEGA = Math.sqrt(K ** 2 - DAMPING ** 2 / 4);
  const damped = (x, _, t) => {
    const [fade, sine] = [Math.exp((-DAMPING * t) / 2), Math.sin(OMEGA * t) / OMEGA];
    return [
      fade * (Math.cos(OMEGA * t) + 0.5 * DAMPING * sine) * Math.cos(K * x),
      fade * K * sine * Math.sin(K * x),
      0,
    ];
  };
  test.for([
    ['strang', 1.8, 2.5],
    ['godunov', 0.8, 1.2],
  ])('for %s splitting lies from %d to %d', async ([splitting, least, most]) => {
    const source = adding(
      `source: { splitting: '${splitting}', rate: ({ state }) => ({ u: -${DAMPING} * state.u }) }`,
    );
    const order = await measuredOrder(edited(BY_RIEMANN, source), damped);
    expect(order).toBeGreaterThan(least);
    expect(order).toBeLessThan(most);
  });
});

test('patches at rest are skipped between stages, and the result is the same', async () => {
  const compact = [
    'Math.exp(-60 * ((x - 0.4) ** 2 + (y - 0.45) ** 2))',
    'Math.max(0, 0.1 - Math.hypot(x - 0.2, y - 0.2))',
  ];
  const resting = adding('resting: ({ state }) => state.p === 0 && state.u === 0 && state.v === 0');
  const [always, sparing] = await Promise.all(
    [[compact], [compact, resting]].map(async (edits) => {
      const given = squareCase(plugIn(edited(BY_STAGES, ...edits)), {
        time: { end: 0.1 },
        refine: { minLevel: 3, maxLevel: 3 },
      });
      return (await runCase(given)).summary;
    }),
  );
  expect(always.cellsSkipped).toBe(0);
  expect(sparing.cellsSkipped).toBeGreaterThan(0.1 * always.cellUpdates);
  expect([sparing.checksum, sparing.conserved]).toEqual([always.checksum, always.conserved]);
});

test('a custom boundary sends a wave in, and another reflects it as a wall does', async () => {
  const source = edited(
    BY_FLUX,
    ['Math.exp(-60', '0 * Math.exp(-60'],
    adding(`boundary({ side, time, x, normal, mirrored }) {
    if (side === 'east') return { ...mirrored, u: -normal.x * mirrored.u };
    const p = Math.sin(Math.PI * Math.max(time - x, 0)) ** 2;
    return { p, u: p, v: 0 };
  }`),
  );
  const file = plugIn(source);
  const runWith = (east) =>
    runCase(
      squareCase(file, {
        domain: { y: [0, 0.125], boundary: { west: 'custom', east } },
        time: { end: 1.5 },
        gauges: [{ name: 'end', x: 0.99, y: 0.06 }],
      }),
    );
  const [custom, wall] = [await runWith('custom'), await runWith('wall')];
  expect(custom.summary.checksum).toBe(wall.summary.checksum);
  // The crest has just reached the wall, which doubles it.
  expect(custom.gauge('end').at(-1).p).toBeCloseTo(2, 1);
  const { final, boundary } = custom.summary.conserved.p;
  expect(final).toBeCloseTo(0.75 * 0.125, 2);
  expect(boundary).toBeCloseTo(final, 14);
});
