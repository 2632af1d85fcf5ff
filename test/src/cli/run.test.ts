import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ProgressDisplay } from '#src/run/progress';
import { run } from '#src/index';
import { scratchFolder } from '../../support/needs.js';
import { forestwave, readCsv } from '../../support/runs.js';

const QUICK = ['--backend', 'wasm', '--threads', '2'];
const pond = {
  domain: { x: [0, 1000], y: [0, 1000], patch: 8 },
  time: { end: 20 },
  topography: -10,
  initial: { u: 0.1 },
  refine: { minLevel: 1, maxLevel: 1 },
  gauges: [{ name: 'middle', x: 500, y: 500 }],
};

function inFolder(given, ...args) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'case.json'), JSON.stringify(given));
  return { cwd, ...forestwave(['run', 'case.json', ...QUICK, ...args], { cwd }) };
}

test('with no case it runs Tohoku, and says that the relief is too coarse for a flood map', () => {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = forestwave([...QUICK, '--set', 'time.end=5min'], { cwd });
  expect(status).toBe(0);
  expect(stderr).toMatch(/5 arcmin .* too coarse for a flood map on "sendai"/);
  expect(stderr).toMatch(/^100% {2}t = 0:05:00 of 0:05:00 {2}\d+ patches to level 8/m);
  expect(stderr).not.toContain('\r');
  expect(stdout).toContain('Results are in out');
  const summary = JSON.parse(readFileSync(join(cwd, 'out/summary.json'), 'utf8'));
  expect(summary).toMatchObject({
    status: 'done',
    endTime: 300,
    threads: 2,
    ranks: 1,
    backend: 'wasm',
  });
  expect(summary.source.mw).toBeCloseTo(8.8, 0);
  expect(Object.keys(summary.gauges).sort()).toEqual(['21401', '21418', '21419', '46404']);
  const phases = Object.values(summary.phases).reduce((sum, seconds) => sum + seconds);
  expect(phases / summary.wallSeconds).toBeCloseTo(1, 1);
  // A gauge that no wave has reached still has a row at each step.
  expect(readCsv(join(cwd, 'out/gauges/46404.csv')).at(-1)).toMatchObject({ time: 300, eta: 0 });
});

test('a bad case gets status 2 and a short message, and nothing is written', () => {
  const { status, stderr, cwd } = inFolder({ ...pond, time: { ned: 20 } });
  expect(status).toBe(2);
  expect(stderr).toMatch(/case\.json:1: time\.ned: unknown key\nDid you mean "end"/);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});

test.for([['--threads', '0'], ['--backend', 'gpu'], ['--colour'], ['--set', 'time']])(
  'bad flags get status 2: %s',
  (flags) => {
    expect(inFolder(pond, ...flags).status).toBe(2);
  },
);

test('a NaN stops the run, and names the time and the place', async () => {
  const out = scratchFolder();
  const u = { formula: () => 1e200, spacing: 10, x: [700, 720], y: [200, 220] };
  await expect(
    run({ ...pond, initial: { u } }, { out, threads: 3, backend: 'wasm' }),
  ).rejects.toMatchObject({
    name: 'RunError',
    message: expect.stringMatching(
      /NaN.* at t = 0 s near \([67]\d\d\.?\d*, [12]\d\d\.?\d*\), level 1$/,
    ),
  });
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).status).toBe('failed');
});

test('a failure while running gets status 1, with a stack trace only on request', () => {
  const broken = { ...pond, physics: { gravity: 1e308 } };
  const { status, stderr } = inFolder(broken);
  expect(status).toBe(1);
  expect(stderr).toMatch(/error: .* at t = 0 s near \(.*\), level 1\n$/);
  expect(inFolder(broken, '--debug').stderr).toMatch(/\n\s+at /);
});

describe('the output folder', () => {
  const options = (out) => ({ out, threads: 1, backend: 'wasm' });

  test("a second run clears the first one's files and keeps the user's", async () => {
    const out = scratchFolder();
    await run(pond, options(out));
    writeFileSync(join(out, 'gauges/notes.csv'), 'mine');
    await run({ ...pond, gauges: [] }, options(out));
    expect(existsSync(join(out, 'gauges/middle.csv'))).toBe(false);
    expect(readFileSync(join(out, 'gauges/notes.csv'), 'utf8')).toBe('mine');
  });

  test('a file that no run wrote is never overwritten', async () => {
    const out = scratchFolder();
    mkdirSync(join(out, 'gauges'));
    writeFileSync(join(out, 'gauges/middle.csv'), 'measured');
    await expect(run(pond, options(out))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(/middle\.csv: is in the way/),
    });
    expect(readFileSync(join(out, 'gauges/middle.csv'), 'utf8')).toBe('measured');
  });

  test('two runs cannot share one', async () => {
    const out = scratchFolder();
    const results = await Promise.allSettled([run(pond, options(out)), run(pond, options(out))]);
    expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(results.find(({ reason }) => reason).reason.message).toMatch(/another run is writing/);
  });
});

test('on a terminal, progress is one line that is drawn over, with the time left', () => {
  const written = [];
  const display = new ProgressDisplay({
    isTTY: true,
    columns: 100,
    write: (text) => written.push(text),
  });
  display.show({ time: 0, end: 36000, patches: 40, finestLevel: 4 }, 100);
  display.show({ time: 9000, end: 36000, patches: 80, finestLevel: 5 }, 130);
  expect(written[1]).toMatch(
    /^\r█{6}░{18} {2}25% {2}t = 2:30:00 of 10:00:00 {2}80 patches to level 5 {2}0:01:30 left/,
  );
  expect(written.join('')).not.toContain('\n');
});
