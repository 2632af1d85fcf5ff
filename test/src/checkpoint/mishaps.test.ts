import * as fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { lockFolder } from '#src/output/lock';
import * as long from '../../support/long-runs.js';
import { needProgram, scratchFolder } from '../../support/needs.js';

const { caseFile, polderCase, resultsIn, runIn, runWords, start, summaryIn, unbroken } = long;

function setUp(changes = {}) {
  const out = scratchFolder();
  const file = caseFile({ ...polderCase(), checkpoint: { every: 10 }, ...changes });
  const finish = async () => {
    const { resumedFrom, warnings } = await runIn(out, file, { resume: true });
    expect(resumedFrom).toBeGreaterThan(0);
    expect(warnings.join()).not.toMatch(/damaged/);
    expect(resultsIn(out)).toEqual(await unbroken('polder', polderCase()));
  };
  return { out, file, words: runWords(file, out, '--resume'), finish };
}

const gaugeText = (out) => fs.readFileSync(join(out, 'gauges/sea.csv'), 'utf8');
const seeded = (min, max, numRuns) =>
  fc.sample(fc.noBias(fc.integer({ min, max })), { seed: 2011, numRuns });

test('SIGINT and SIGTERM save the run and stop it', async () => {
  const { out, words, finish } = setUp();
  for (const [what, time] of [
    ['SIGINT', 20],
    ['SIGTERM', 120],
  ]) {
    const { status, stderr } = await start(words, { mishap: { what, time } });
    expect(status).toBe(1);
    expect(stderr).toMatch(/stopped at t = (\S+) s\nIts state at t = \1 s is saved/);
    expect(summaryIn(out).status).toBe('stopped');
  }
  await finish();
});

test('SIGKILL at seeded moments, and in the middle of writes, loses nothing', async () => {
  const { out, words, finish } = setUp();
  for (const write of seeded(2, 45, 2)) {
    const { signal } = await start(words, { mishap: { what: 'SIGKILL', write } });
    expect(signal).toBe('SIGKILL');
    expect(fs.existsSync(join(out, 'checkpoints/draft'))).toBe(true);
  }
  // These come from outside, some milliseconds after a new checkpoint appears.
  const newest = () =>
    fs.readdirSync(join(out, 'checkpoints')).findLast((name) => name !== 'draft');
  for (const delay of seeded(0, 40, 2)) {
    const before = newest();
    const running = start(words);
    while (newest() === before && running.child.exitCode === null) await sleep(2);
    await sleep(delay);
    running.child.kill('SIGKILL');
    expect((await running).stderr).not.toMatch(/error|damaged/);
  }
  await finish();
});

test.for([
  ['a dead worker', 'exit', /a worker failed after t = \d.*\n.*--resume/],
  ['exhausted memory', 'hoard', /memory ran out after t = \d.*\nGive it more.*\n.*--resume/],
])(
  '%s gives a clear error, and leaves the checkpoint and the gauges',
  async ([, what, message]) => {
    const { out, words, finish } = setUp();
    const { status, stderr } = await start([...words, '--threads', '2'], {
      mishap: { what, time: 100 },
    });
    expect(stderr).toMatch(message);
    expect(status).toBe(1);
    expect(summaryIn(out).status).toBe('failed');
    const soFar = gaugeText(out);
    expect(soFar).toMatch(/\n1\d\d[.,].*\n$/);
    await finish();
    expect(gaugeText(out).startsWith(soFar)).toBe(true);
  },
);

const limited = (limit) => ({ prefix: ['bash', '-c', `ulimit ${limit}; exec "$@"`, 'bash'] });

test('a disk that fills during a checkpoint leaves the one before', async (context) => {
  needProgram(context, 'bash');
  const { out, file, words, finish } = setUp();
  await long.breakOff(out, file, 100);
  const [saved] = fs.readdirSync(join(out, 'checkpoints'));
  const { size } = fs.statSync(join(out, 'checkpoints', saved));
  const { status, stderr } = await start(words, limited(`-f ${size >> 10}`));
  expect(stderr).toContain(`${out}: the output could not be written after t =`);
  expect(stderr).toMatch(/Make room.*\n.*--resume/);
  expect(status).toBe(1);
  expect(fs.existsSync(join(out, 'checkpoints/draft'))).toBe(false);
  await finish();
});

test('a disk that fills during a gauge row leaves whole rows', async (context) => {
  needProgram(context, 'bash');
  const out = scratchFolder();
  const file = caseFile({ ...polderCase(), frames: undefined });
  expect((await start(runWords(file, out), limited('-f 2'))).status).toBe(1);
  expect(gaugeText(out)).toMatch(/^(([^,\n]*,){6}[^,\n]+\n)+$/);
});

test("a lock keeps out a second run, and another machine's lapses when it is not renewed", async () => {
  const { out, words } = setUp();
  const release = lockFolder(out);
  const { status, stderr } = await start(words);
  release();
  expect([status, stderr]).toEqual([2, expect.stringContaining('another run is writing')]);
  const lock = join(out, '.forestwave-lock');
  fs.writeFileSync(lock, `1\nnot-${hostname()}`);
  expect(() => lockFolder(out)).toThrow(/another run/);
  fs.utimesSync(lock, 0, 0);
  lockFolder(out)();
  expect(fs.readdirSync(out)).toEqual([]);
});

test('a start on a full disk leaves no lock', () => {
  const out = scratchFolder();
  const write = fs.default.writeFileSync;
  const full = vi.spyOn(fs.default, 'writeFileSync').mockImplementation((path, _, options) => {
    write(path, '', options);
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  });
  syncBuiltinESMExports();
  try {
    expect(() => lockFolder(out)).toThrow(/no space/);
  } finally {
    full.mockRestore();
    syncBuiltinESMExports();
  }
  expect(fs.readdirSync(out)).toEqual([]);
});
