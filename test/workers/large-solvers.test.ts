import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { simulate, unitSquare } from '../support/mesh.js';
import { writePlugIn } from '../support/plug-ins.js';

/** Each field, and each tally over the whole square, gains `k` a second. */
function meshWith({ fields = 1, tallies = 0, numbers = 0, patch = 8, ...setup }) {
  const solver = `const named = (prefix, length) => Array.from({ length }, (_, k) => prefix + k);
    const [fields, tallies] = [named('q', ${fields}), named('t', ${tallies})];
    export default {
      fields, tallies, rate: () => 1,
      step: ({ state, dt, area }, p) => ({
        state: Object.fromEntries(fields.map((name) => [name, state[name] + dt * p.k])),
        rate: 1,
        tallies: tallies.map(() => dt * p.k * area),
      }),
      outflow: () => fields.map(() => 0),
    };`;
  return simulate({
    solverUrl: pathToFileURL(writePlugIn({ 'solver.mjs': solver })).href,
    parameters: { k: 2, table: new Array(numbers).fill(0) },
    domain: unitSquare('wall', { patch }),
    levels: {},
    state: () => new Array(fields).fill(0),
    ...setup,
  });
}

async function runWith(sizes) {
  const { runTo, simulation, compiled } = await meshWith(sizes);
  const [cell] = runTo(1);
  return { cell, warnings: compiled.warnings, ...simulation.finish() };
}

test('260 conserved fields leave the parameters alone', async () => {
  const { cell, balances, warnings } = await runWith({ fields: 260, backend: 'js' });
  expect(warnings).toEqual([]);
  for (const name of ['q0', 'q259']) {
    expect(cell[name]).toBeCloseTo(2, 13);
    expect(balances[name].final).toBeCloseTo(2, 13);
  }
});

test('so do 400 tallies, beside the most parameters', async () => {
  const { cell, tallies } = await runWith({ tallies: 400, numbers: 1727 });
  for (const value of [cell.q0, tallies.t0, tallies.t399]) expect(value).toBeCloseTo(2, 13);
});

test("more sums than the kernels' working memory holds run as written, with a warning", async () => {
  const { compiled } = await meshWith({ tallies: 2100, patch: 64, backend: 'js' });
  expect(compiled.warnings).toEqual([
    expect.stringMatching(/so many fields, tallies .* runs as written/),
  ]);
});

test('too many parameters, or fields for the memory, are refused', async () => {
  await expect(runWith({ numbers: 1728 })).rejects.toThrow(/at most 1728 numbers, not 1729/);
  await expect(runWith({ fields: 20, patch: 64, pages: 32, backend: 'js' })).rejects.toThrow(
    /for 20 fields .* does not fit/,
  );
});
