import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '#src/run/run';
import { TaskDisplay } from '#src/terminal/task-display';
import { planOf } from '../../support/cases';
import { scratchFolder } from '../../support/needs.js';

const SEA = { domain: { x: [0, 64e3], y: [0, 64e3] }, time: { end: 1 }, topography: -1000 };
const patch = (k) => ({
  ...{ x: 30e3, y: 20e3 + 100 * k, depth: 5e3, length: 100, width: 5e3 },
  ...{ strike: 0, dip: 20, rake: 90, slip: 0.5, reference: 'centroid' },
});

test('a signal stops a run while its subfaults are summed, before anything is written', async () => {
  const stopper = new AbortController();
  const shares = [];
  const onPreparing = ({ task, share }) => {
    if (!task.startsWith('summing')) return;
    shares.push(share);
    // As an operating system's signal does, this needs the event loop to run.
    setImmediate(() => stopper.abort('SIGINT'));
  };
  const out = join(scratchFolder(), 'out');
  const source = { fault: Array.from({ length: 256 }, (_, k) => patch(k)) };
  const options = { out, threads: 1, backend: 'js', signal: stopper.signal, onPreparing };
  await expect(run({ ...SEA, source }, options)).rejects.toMatchObject({
    name: 'RunError',
    message: expect.stringMatching(/stopped while summing the uplift of 256 subfaults/),
    cause: 'SIGINT',
  });
  expect(shares).toEqual([0.25]);
  expect(existsSync(out)).toBe(false);
});

test('progress is shown only once the work has proved slow', () => {
  const lines = [];
  const display = new TaskDisplay({ isTTY: false, write: (text) => lines.push(text) });
  [0, 0.5, 1.5, 2, 7].forEach((wall) => display.show({ task: 'summing', share: wall / 10 }, wall));
  expect(lines).toEqual([' 15%  summing\n', ' 70%  summing\n']);
});

test.each([
  [{}, /no rupture or rise times/],
  [{ riseTime: 5 }, /every subfault starts at t = 0/],
  [{ riseTime: 5, ruptureTime: 0 }, /^$/],
])('a kinematic rupture with the times %o is warned of, or not', async (times, warning) => {
  const fault = [0, 1].map((k) => ({ ...patch(k), ...times }));
  const { warnings } = await planOf({
    ...SEA,
    source: { fault, rupture: 'kinematic', spacing: 2000 },
  });
  expect(warnings.filter((text) => text.includes('kinematic')).join()).toMatch(warning);
});
