import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { largest, SHALLOW_WATER, simulate, unitSquare, waterParameters } from '../support/mesh.js';
import { writePlugIn } from '../support/plug-ins.js';

const urlOf = (text) => pathToFileURL(writePlugIn({ 'solver.mjs': text })).href;
const skipped = ({ subcycler }) => subcycler.totals().reduce((n, r) => n + r.patchesSkipped, 0);

async function basinWith(source) {
  const { runTo, simulation } = await simulate({
    solverUrl: urlOf(`import water from '${SHALLOW_WATER}';
      export default { ...water, source: ${source} };`),
    parameters: waterParameters(),
    backend: 'js',
    domain: unitSquare('wall', { x: [0, 1000], y: [0, 1000], patch: 16 }),
    levels: { minLevel: 1 },
    state: () => [0, 0, 0],
    aux: () => [-10, 0],
  });
  let highest = 0;
  for (let time = 5; time <= 400; time += 5)
    highest = Math.max(
      highest,
      largest(runTo(time), ({ eta }) => eta),
    );
  return { highest, skipped: skipped(simulation) };
}

test('a force that starts late moves a basin at rest', async () => {
  const { highest } = await basinWith('{ rate: ({ time }) => ({ hu: time > 100 ? 1e-3 : 0 }) }');
  // Just under twice the steady set-up, F (L - dx) / 2gh = 0.0049 m, of the last cell.
  expect(highest).toBeCloseTo(0.0095, 3);
});

test('a source that does not read the time still lets patches be skipped', async () => {
  const { highest, skipped } = await basinWith('{ rate: ({ state }) => ({ hu: -state.hu }) }');
  expect(highest).toBe(0);
  expect(skipped).toBeGreaterThan(100);
});

async function restingWith(parts, levels = { minLevel: 1 }) {
  const { runTo, simulation } = await simulate({
    solverUrl: urlOf(`const rate = (cell) => cell.perWidth;
      const stage = (gain) => ({ step: (c) => ({ state: { q: c.state.q + gain(c) }, rate: rate(c) }) });
      const still = stage(() => 0);
      const solve = (right, gain) => [{
        name: 'q', timing: 'afterStep', unknown: 'q', tolerance: () => 1e-6,
        face: () => ({ conductance: 0 }),
        cell: (c) => ({ own: 1, right: right(c) }),
        finish: (c, _, solution) => ({ q: solution(0, 0) + gain(c) }),
      }];
      const late = ({ time }) => (time > 0.5 ? 1 : 0);
      export default {
        fields: ['q'], conserved: [], rate, resting: ({ state }) => state.q === 0, stages: [still],
        ${parts},
      };`),
    parameters: {},
    backend: 'js',
    domain: unitSquare('wall'),
    levels,
    state: () => [0],
  });
  return { cells: runTo(2), skipped: skipped(simulation) };
}

test.each([
  ['a later stage', 'stages: [still, stage(late)]'],
  ['work shared through `once`', 'stages: [stage((c) => c.at(1, 0).once(late))]'],
  ['a stage that runs as written', 'stages: [{ ...stage(late), asWritten: true }]'],
  ['a test for the start', 'stages: [stage(({ time }) => (time === 0 ? 0 : 1))]'],
  ['an elliptic equation', 'elliptic: solve(late, () => 0)'],
  ['the end of an elliptic solve', 'elliptic: solve(() => 0, late)'],
])('the time wakes resting patches through %s', async (_, parts) => {
  const { cells } = await restingWith(parts);
  expect(cells.filter(({ q }) => !(q >= 1))).toEqual([]);
});

test('a stage that only treats the start apart is skipped after it', async () => {
  const { skipped } = await restingWith('stages: [stage((c) => (c.time === 0 ? c.state.q : 0))]');
  expect(skipped).toBeGreaterThan(100);
});

test('tags that read the time refine patches that are skipped', async () => {
  const { cells, skipped } = await restingWith('tag: (c) => 2 * late(c)', {
    minLevel: 1,
    maxLevel: 2,
  });
  expect(skipped).toBeGreaterThan(0);
  expect(new Set(cells.map(({ level }) => level))).toEqual(new Set([2]));
});
