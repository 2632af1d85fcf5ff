import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replicatedCase } from '#src/scale/replicated';
import { replay } from '#workers/threads/replay';
import { scratchFolder } from '../../support/needs.js';
import { forestwave, runCase } from '../../support/runs.js';

test('scale measures a case over threads and patch sizes, and labels its prediction', () => {
  const cwd = scratchFolder();
  const given = {
    domain: { x: [0, 1000], y: [0, 1000], patch: 8 },
    time: { end: 10 },
    topography: -10,
    initial: { u: 0.1 },
    refine: {
      minLevel: 3,
      maxLevel: 3,
      regions: [{ x: [0, 500], y: [0, 500], minLevel: 3, until: 5 }],
    },
  };
  writeFileSync(join(cwd, 'case.json'), JSON.stringify(given));
  const flags = [
    '--threads',
    '3,1',
    '--patch',
    '8,16',
    '--repeats',
    '2',
    '--predict',
    '4,64',
    '--backend',
    'wasm',
  ];
  const { status, stdout } = forestwave(['scale', 'case.json', '--mode', 'strong', ...flags], {
    cwd,
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Prediction, not measurement/);
  expect(stdout).toMatch(/The checksums agree/);
  const { strong, predicted } = JSON.parse(
    readFileSync(join(cwd, 'out/scale/scaling.json'), 'utf8'),
  );
  expect(
    strong.map(({ patch, threads, allSeconds }) => [patch, threads, allSeconds.length]),
  ).toEqual([
    [8, 1, 2],
    [8, 3, 2],
    [16, 1, 2],
    [16, 3, 2],
  ]);
  // Both patch sizes have the same cells.
  expect(new Set(strong.map(({ checksum }) => checksum)).size).toBe(1);
  expect(strong[1].efficiency).toBeCloseTo(strong[0].seconds / strong[1].seconds / 3, 10);
  expect(predicted).toHaveLength(4);
  expect(readFileSync(join(cwd, 'out/scale/scaling.svg'), 'utf8')).toContain('patch 16, predicted');
});

const SMALL = ['refine.minLevel=1', 'refine.maxLevel=3', 'time.end=0.05'];

test('weak scaling gives each thread the same work', () => {
  const cwd = scratchFolder();
  const flags = [
    '--threads',
    '1,2,4',
    '--patch',
    '8',
    '--repeats',
    '1',
    '--backend',
    'wasm',
    ...SMALL.flatMap((set) => ['--set', set]),
  ];
  expect(forestwave(['scale', '--mode', 'weak', ...flags], { cwd }).status).toBe(0);
  const { weak } = JSON.parse(readFileSync(join(cwd, 'out/scale/scaling.json'), 'utf8'));
  expect(weak.map(({ cellUpdates }) => cellUpdates / weak[0].cellUpdates)).toEqual([1, 2, 4]);
});

test.for([true, false])(
  "the replicated problem takes the paper's steps, and keeps its tracer (subcycling: %s)",
  async (subcycling) => {
    // At a sixteenth of the paper's resolution, the same steps last 16 times as long.
    const set = ['refine.minLevel=0', 'refine.maxLevel=3', 'time.end=0.8'];
    const { summary } = await runCase(replicatedCase({ copies: 1, patch: 32, subcycling }), {
      set,
    });
    expect(summary.levels.at(-1)).toMatchObject({ level: 3, steps: 160 });
    expect(summary.mesh.regrids).toBe(20);
    expect(summary.volume.final / (2 * Math.PI * 0.09)).toBeCloseTo(1, 2);
    expect(summary.volume.final).toBeCloseTo(summary.volume.initial, 13);
  },
);

test("the replay obeys Amdahl's law, and cannot split a patch", () => {
  const trace = (count, serial) => ({
    counts: [count],
    guesses: [1000],
    serial: [serial],
    phases: [3],
    work: Array(count).fill(1000),
  });
  expect(replay(trace(640, 1e5), 64).seconds).toBeCloseTo(0.11, 4);
  expect(replay(trace(640, 1e5), 64).serial).toEqual({ regrid: 0.1 });
  expect(replay(trace(65, 0), 64).seconds).toBeCloseTo(0.002, 4);
});
