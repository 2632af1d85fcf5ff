import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findLaunch } from '#workers/mpi/launcher';
import * as long from '../support/long-runs.js';
import { needProgram, root, scratchFolder } from '../support/needs.js';

const {
  caseFile,
  COAST,
  guidedCase,
  POND,
  polderCase,
  resultsIn,
  runIn,
  runWords,
  start,
  summaryIn,
  unbroken,
} = long;

const LAUNCHERS = {
  MPICH: ['mpirun.mpich'],
  'Open MPI': ['mpirun.openmpi', '--oversubscribe', '--bind-to', 'none'],
};
const ENV = {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  // One machine needs no search for networks, and a failed job no period of grace.
  OMPI_MCA_pml: 'ob1',
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_odls_base_sigkill_timeout: '0',
};

function launch(context, library, ranks, words, options = {}) {
  needProgram(context, LAUNCHERS[library][0]);
  const prefix = [...LAUNCHERS[library], '-n', String(ranks)];
  return start(words, { prefix, env: ENV, ...options });
}

async function expectDone(running) {
  const { status, stderr } = await running;
  expect(status, stderr).toBe(0);
}

/** Disks that cross periodic sides, tagged by their error, so that patches keep changing rank. */
const DISKS = {
  domain: { x: [0, 2], y: [0, 1], blocks: [2, 1], patch: 8, boundary: 'periodic' },
  time: { end: 0.3 },
  physics: { equations: 'replicated-advection', velocity: [1, 0.6] },
  refine: { minLevel: 1, maxLevel: 3, error: 0.02 },
  gauges: [{ name: 'middle', x: 1, y: 0.5 }],
  frames: { every: 0.15, format: 'vtk' },
};
const CASES = { polder: polderCase, disks: () => DISKS, pond: () => POND, guided: guidedCase };

test.for([
  ['MPICH', 'disks', 2, 2],
  ['MPICH', 'polder', 4, 1],
  ['MPICH', 'guided', 2, 1],
  ['Open MPI', 'pond', 3, 2],
  ['Open MPI', 'disks', 4, 1],
])(
  '%s: the %s on %s ranks of %s threads equals one process',
  async ([library, name, ranks, threads], context) => {
    const [out, given] = [scratchFolder(), CASES[name]()];
    const words = runWords(caseFile(given), out, '--threads', String(threads));
    await expectDone(launch(context, library, ranks, words));
    expect(resultsIn(out)).toEqual(await unbroken(name, given));
    const summary = summaryIn(out);
    expect(summary).toMatchObject({ ranks, threads });
    if (ranks < 4) return;
    expect(summary.traffic.messages).toBeGreaterThan(0);
    const { summary: alone } = await long.referenceRun(name, given);
    expect(summary.mesh.bytes).toBeLessThan(0.75 * alone.mesh.bytes);
  },
);

test.for(Object.keys(LAUNCHERS))(
  '%s leaves the code of the C library alone, since other threads are running it',
  (library, context) => {
    const [launcher, ...flags] = LAUNCHERS[library];
    needProgram(context, launcher);
    const script = join(root, 'test/support/libc-after-mpi.js');
    const changed = execFileSync(launcher, [...flags, '-n', '2', process.execPath, script], {
      env: { ...process.env, ...ENV },
    });
    expect(JSON.parse(changed)).toEqual([]);
  },
);

test('a signal to one rank saves all; the job resumes on other ranks, and survives a failed one', async (context) => {
  const out = scratchFolder();
  const file = caseFile({ ...COAST, checkpoint: { every: 100 } });
  const words = runWords(file, out, '--resume');
  const stopped = await launch(context, 'MPICH', 3, words, {
    mishap: { what: 'SIGTERM', time: 1, rank: 2 },
  });
  expect(stopped.status).toBe(1);
  expect(stopped.stderr.match(/error: the run was stopped/g)).toHaveLength(1);
  expect(summaryIn(out).status).toBe('stopped');
  for (const [library, time] of [
    ['Open MPI', 600],
    ['MPICH', 800],
  ]) {
    const failed = await launch(context, library, 2, words, {
      mishap: { what: 'exit', time, rank: 1 },
    });
    expect(failed.status).not.toBe(0);
    expect(failed.stderr).toMatch(/error: a worker failed on rank 1 after t = [1-9]/);
  }
  expect((await runIn(out, file, { resume: true })).resumedFrom).toBeGreaterThan(300);
  expect(resultsIn(out)).toEqual(await unbroken('coast', COAST));
});

describe.for(Object.keys(LAUNCHERS))('under %s', (library) => {
  test('a bad case is reported once, with status 2', async (context) => {
    const words = runWords(caseFile({ ...POND, tme: 1 }), scratchFolder());
    const { status, stderr } = await launch(context, library, 2, words);
    expect(stderr.match(/tme: unknown key/g)).toHaveLength(1);
    expect(status).toBe(2);
  });

  test('other commands work once, and scale declines', async (context) => {
    const { status, stdout } = await launch(context, library, 2, ['init', scratchFolder()]);
    expect([status, stdout.match(/^wrote/gim)?.length]).toEqual([0, 1]);
    const scale = await launch(context, library, 2, ['scale']);
    expect(scale.stderr.match(/starts its own/g)).toHaveLength(1);
    expect(scale.status).toBe(2);
  });
});

test('scale --ranks measures strong and weak scaling', async (context) => {
  needProgram(context, 'mpirun.mpich');
  const out = scratchFolder();
  const flags = `--ranks 1,2 --launcher mpirun.mpich --patch 8 --repeats 1 --backend wasm`;
  const small = ['refine.minLevel=1', 'refine.maxLevel=3', 'time.end=0.05'].flatMap((set) => [
    '--set',
    set,
  ]);
  const { stdout, stderr } = await start(['scale', ...flags.split(' '), ...small, '--out', out]);
  expect(stdout, stderr).toMatch(/ranks +threads[^]*The checksums agree/);
  const { strong, weak } = JSON.parse(readFileSync(join(out, 'scaling.json'), 'utf8'));
  expect(strong.map(({ ranks, threads }) => [ranks, threads])).toEqual([
    [1, 1],
    [2, 1],
  ]);
  expect(weak[1].cellUpdates).toBe(2 * weak[0].cellUpdates);
  expect(readFileSync(join(out, 'scaling.svg'), 'utf8')).toContain('ranks');
});

test('MPI is loaded only under a launcher, and a missing library is explained', async () => {
  const words = runWords(caseFile(POND), scratchFolder());
  const env = { FORESTWAVE_MPI_LIBRARY: 'libabsent.so' };
  await expectDone(start(words, { env }));
  const { status, stderr } = await start(words, { env: { ...env, PMI_SIZE: '2' } });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/no MPI library could be loaded/)]);
});

test("srun's tasks are ranks, but a batch script's own process is not", () => {
  const task = { SLURM_STEP_NUM_TASKS: '8', SLURM_PROCID: '5', SLURM_STEP_TASKS_PER_NODE: '4(x2)' };
  expect(findLaunch(task)).toMatchObject({ rank: 5, ranks: 8, ranksHere: 4 });
  expect(findLaunch({ ...task, FORESTWAVE_MPI: 'off' })).toBeUndefined();
  expect(findLaunch({ SLURM_NTASKS: '8', SLURM_PROCID: '0' })).toBeUndefined();
});

test('`mpirun -pmi-port` starts one job, and not separate copies', async (context) => {
  needProgram(context, 'mpirun.mpich');
  const out = scratchFolder();
  const prefix = ['mpirun.mpich', '-pmi-port', '-n', '2'];
  await expectDone(start(runWords(caseFile(POND), out, '--threads', '1'), { prefix }));
  expect(summaryIn(out).ranks).toBe(2);
  expect(resultsIn(out)).toEqual(await unbroken('pond', POND));
});

test("a machine's ranks are read from Cray's launcher, and from Slurm's uneven list", () => {
  const slurm = { SLURM_STEP_NUM_TASKS: '23', SLURM_STEP_TASKS_PER_NODE: '4(x2),3,12' };
  const here = (env) => findLaunch(env).ranksHere;
  expect([0, 1, 2, 3].map((node) => here({ ...slurm, SLURM_NODEID: `${node}` }))).toEqual([
    4, 4, 3, 12,
  ]);
  expect(here({ PMI_SIZE: '256', PMI_RANK: '7', PMI_LOCAL_SIZE: '64' })).toBe(64);
});

test("a module's library comes first, if the launcher can start it", () => {
  const moduleWith = (name) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, name), '');
    return folder;
  };
  const [intel, open, system] = ['libmpi.so.12', 'libmpi.so.40', 'libmpich.so.12'].map(moduleWith);
  const first = (env, ...folders) =>
    findLaunch({ ...env, LD_LIBRARY_PATH: folders.join(delimiter) }).libraries[0];
  const hydra = { PMI_SIZE: '2', MPI_LOCALNRANKS: '2', SLURM_STEP_NUM_TASKS: '1' };
  const srun = { PMI_SIZE: '2', SLURM_STEP_NUM_TASKS: '2' };
  expect(first(hydra)).toBe('libmpich.so.12');
  expect(first(hydra, open, intel, system)).toBe('libmpi.so.12');
  expect(first({ OMPI_COMM_WORLD_SIZE: '2' }, intel)).toBe('libmpi.so.40');
  expect(first(srun, open, system)).toBe('libmpi.so.40');
  expect(findLaunch(srun).libraries).toContain('libmpi.so.40');
  expect(findLaunch(hydra).libraries).not.toContain('libmpi.so.40');
});
