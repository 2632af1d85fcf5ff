import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CheckpointSchedule } from '#src/checkpoint/schedule';
import { InputError, RunError } from '#src/index';
import { demFile } from '../../support/cases.js';
import * as long from '../../support/long-runs.js';
import { needProgram, root, scratchFolder } from '../../support/needs.js';
import { readCsv } from '../../support/runs.js';

const { breakOff, COAST, hashesIn, polderCase, resultsIn, runIn, summaryIn, unbroken } = long;
const checkpointsIn = (out) =>
  fs.readdirSync(join(out, 'checkpoints')).map((name) => join(out, 'checkpoints', name));

test('a run resumed again and again, on other threads and back ends, equals an unbroken one', async (context) => {
  needProgram(context, 'cc');
  const out = scratchFolder();
  const given = { ...COAST, checkpoint: { every: 100 } };
  // In the rupture, and while the region holds.
  await breakOff(out, { ...given, checkpoint: { every: 15 } }, 45, { threads: 2 });
  await breakOff(out, given, 700, { backend: 'native' });
  const { resumedFrom, maxima } = await runIn(out, given, { resume: true });
  expect(maxima.coast.refinedAt).not.toBeNull();
  expect(resumedFrom).toBeGreaterThan(300);
  expect(resultsIn(out)).toEqual(await unbroken('coast', COAST));
  expect(checkpointsIn(out).length).toBeLessThanOrEqual(3);
});

test('a later end and an added gauge give what a run that always had them gives', async () => {
  const out = scratchFolder();
  await runIn(
    out,
    { ...COAST, time: { end: 730 }, gauges: [COAST.gauges[0]], checkpoint: { every: 40 } },
    { resume: true },
  );
  const { resumedFrom } = await runIn(out, COAST, { resume: true });
  const whole = await unbroken('coast', COAST);
  const results = resultsIn(out);
  expect(resumedFrom).toBeGreaterThan(100);
  const mayDiffer = /^(gauges|gauges.deep.csv|frames.gauge00002.txt|report.data)$/;
  expect(Object.keys(results)).toEqual(Object.keys(whole));
  for (const key of Object.keys(whole))
    if (!mayDiffer.test(key)) expect(results[key], key).toEqual(whole[key]);
  const added = readCsv(join(out, 'gauges/deep.csv'));
  expect([added[0].time, added.at(-1).time]).toEqual([resumedFrom, 1000]);
});

test('an aborted signal saves and stops; an incoming wave then goes on as if unbroken', async () => {
  const [out, given] = [scratchFolder(), polderCase()];
  await expect(runIn(out, given, { signal: AbortSignal.abort() })).rejects.toThrow(RunError);
  expect(summaryIn(out)).toMatchObject({
    status: 'stopped',
    error: expect.stringMatching(/--resume/),
  });
  await breakOff(out, { ...given, checkpoint: { every: 10 } }, 170);
  const { resumedFrom, maxima } = await runIn(out, given, { resume: true, backend: 'js' });
  expect(maxima.polder.refinedAt).toBeGreaterThan(0);
  expect(maxima.polder.floodedArea).toBeGreaterThan(0);
  expect(resumedFrom).toBeGreaterThan(maxima.polder.refinedAt);
  expect(resultsIn(out)).toEqual(await unbroken('polder', given));
});

test('a damaged checkpoint gives way to the one before, with a warning', async () => {
  const [out, given] = [
    scratchFolder(),
    { ...polderCase(), checkpoint: { every: 80, wallTime: '200ms' } },
  ];
  await runIn(out, given);
  const newest = checkpointsIn(out).at(-1);
  const bytes = fs.readFileSync(newest);
  bytes[bytes.length >> 1] ^= 1;
  fs.writeFileSync(newest, bytes);
  const { warnings } = await runIn(out, given, { resume: true });
  expect(warnings.join()).toContain(`${newest} is damaged, so the run resumes from the one before`);
  expect(resultsIn(out)).toEqual(await unbroken('polder', polderCase()));
});

test('any other change is refused by name, and nothing is lost', async () => {
  const out = scratchFolder();
  const given = { ...polderCase(), output: { geoclaw: true } };
  await expect(runIn(out, given, { signal: AbortSignal.abort() })).rejects.toThrow(/stopped/);
  const before = hashesIn(out);
  const wave = join(scratchFolder(), 'wave.csv');
  fs.writeFileSync(wave, 'time (s),eta\n0,0\n30,1\n');
  const fault =
    '{x: 500, y: 900, depth: 400, length: 300, width: 200, strike: 0, dip: 20, rake: 90, slip: 1}';
  for (const [setting, named] of [
    ['name=Other', 'name was'],
    ['time.end=200', 'time.end was 240'],
    ['time.cfl=0.5', 'time.cfl was 0.9, and is now 0.5'],
    ['domain.patch=16', 'domain.patch'],
    ['domain.boundary.east=open', 'domain.boundary'],
    [`domain.boundary.west.wave=${wave}`, 'its wave'],
    ['physics.manning=0.03', 'physics.manning'],
    [`topography.file=${demFile([0, 2000], [0, 2000], 25, (x) => x / 200 - 8)}`, 'topography has'],
    [`source={fault: [${fault}]}`, 'source has changed'],
    ['initial.u=0.1', 'initial has changed'],
    ['refine.speed=1', 'refine.speed was absent'],
    ['refine.regions=[{x: [0, 99], y: [0, 99], minLevel: 2}]', 'refine.regions'],
    ['gauges[0].x=601', 'gauge sea'],
    ['gauges=[]', 'gauge polder'],
    [`gauges=${JSON.stringify([{ name: 'new', x: 9, y: 9 }, ...given.gauges])}`, "sea's number"],
    ['maxima[0].level=2', 'maxima'],
    ['frames.every=60', 'frames'],
    ['output.geoclaw=false', 'output.geoclaw'],
  ]) {
    const error = await runIn(out, given, { resume: true, set: [setting] }).catch((error) => error);
    expect(error, setting).toBeInstanceOf(InputError);
    expect(error.message).toContain(named);
  }
  expect(hashesIn(out)).toEqual(before);

  fs.truncateSync(join(out, 'gauges/sea.csv'), 3);
  await expect(runIn(out, given, { resume: true })).rejects.toThrow(
    /sea.csv: is missing or shorter/,
  );
});

test('checkpoints go on after the end is first felt, which a coarse mesh does early', () => {
  const schedule = new CheckpointSchedule(
    { every: 100, wallTime: Infinity, isAskedFor: true },
    undefined,
    false,
  );
  const meet = (time, isUrgent) => {
    const isDue = schedule.isDue(time, isUrgent, () => time === 10);
    if (isDue) schedule.taken(time);
    return [isDue, schedule.isShapedByEnd];
  };
  expect(meet(0, false)).toEqual([false, false]);
  expect(meet(10, false)).toEqual([true, false]);
  expect(meet(20, false)).toEqual([false, true]);
  expect(meet(30, true)).toEqual([true, true]);
  expect(meet(100, false)).toEqual([true, true]);
});

test('a stored checkpoint of format 1 resumes', async () => {
  const folder = scratchFolder();
  fs.cpSync(join(root, 'test/fixtures/format-1/constant-inputs'), folder, { recursive: true });
  const out = join(folder, 'stopped');
  const summary = await runIn(out, join(folder, 'case.yaml'), {
    resume: true,
    set: ['time.end=260'],
  });
  expect(summary).toMatchObject({ status: 'done', endTime: 260, warnings: [] });
  expect(summary.resumedFrom).toBeGreaterThan(5);
  // A current of 0.5 m/s against a wall raises 10 m of water by u √(h/g), which is 0.5 m.
  // By the end, it has crossed the basin twice and does so again.
  const rows = readCsv(join(out, 'gauges/wall.csv'));
  expect(rows.at(-1).eta).toBeCloseTo(0.5, 1);
  expect(Math.abs(summary.volume.final)).toBeLessThan(1e-6);
  const times = rows.map(({ time }) => time);
  expect([times[0], times.at(-1)]).toEqual([0, 260]);
  expect(times.every((time, k) => k === 0 || time > times[k - 1])).toBe(true);
});
