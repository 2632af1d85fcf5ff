import { expect, test } from 'vitest';
import { prepare } from '#src/run/prepare';
import { writePlugIn } from '../support/plug-ins.js';
import { runCase } from '../support/runs.js';

test('a field added to a built-in by spreading names the part, and points to `extend`', async () => {
  const equations = writePlugIn({
    'exner.mjs': `import sw from 'forestwave/solvers/shallow-water';
    export default { ...sw, fields: [...sw.fields, 'dz'], conserved: ['eta', 'dz'] };`,
  });
  const given = {
    domain: { x: [0, 8], y: [0, 8] },
    time: { end: 1 },
    topography: [-5],
    physics: { equations },
  };
  await expect(runCase(given)).rejects.toThrow(
    /exner.mjs:2: the built-in `step` gives no "dz"[^]*`extend`/,
  );
});

test.each([
  [{ x: [0, 1], y: [0, 1] }, [1, 0], [1.5, 0.5]],
  [{ shape: 'disk', radius: 1 }, [0, -1], [0.8, 0.8]],
])('a probe outside %j is warned of, and one on its edge is not', async (domain, edge, outside) => {
  const equations = writePlugIn({
    'probed.mjs': `export default {
      fields: ['q'], rate: () => 1, step: ({ state }) => ({ state }), outflow: () => [0],
      uniform: { probes: () => ${JSON.stringify([edge, outside].map(([x, y]) => ({ x, y })))}, update: () => ({}) },
    };`,
  });
  const { plan } = await prepare({ domain, time: { end: 1 }, physics: { equations } }, {});
  expect(plan.warnings).toEqual([
    expect.stringContaining(`(${outside.join(', ')}) lies outside the domain`),
  ]);
});
