import { join } from 'node:path';
import { expect, test } from 'vitest';
import annulus, { cutCells } from '#solvers/cut-cells/index';
import { Output } from '../../dist/validation/output.js';
import { runIn } from '../support/long-runs.js';
import { root, scratchFolder } from '../support/needs.js';

/** Cell (i, j) of a level, on which the box of side 3 has 8 × 2^level cells across. */
function cutOf(solver, level, i, j, finestLevel) {
  const size = 3 / (8 << level);
  const corners = [0, 1, 2, 3].map((k) => ({ x: (i + (k & 1)) * size, y: (j + (k >> 1)) * size }));
  const place = { x: (i + 0.5) * size, y: (j + 0.5) * size, level, corners };
  return solver.auxiliaryAt(place, { ...solver.parameters, refine: { finestLevel } });
}
const cellsOf = (level) =>
  Array.from({ length: 64 * 4 ** level }, (_, k) => [k % (8 << level), k >> (3 + level)]);

test("a parent's capacity, apertures and flows are the means of its children's", () => {
  for (const [i, j] of cellsOf(0)) {
    const parent = cutOf(annulus, 0, i, j, 3);
    const children = [0, 1, 2, 3].map((k) =>
      cutOf(annulus, 1, 2 * i + (k & 1), 2 * j + (k >> 1), 3),
    );
    const parts = {
      capacity: [0, 1, 2, 3],
      u: [0, 2],
      westAperture: [0, 2],
      v: [0, 1],
      southAperture: [0, 1],
    };
    for (const [name, which] of Object.entries(parts)) {
      const mean = which.reduce((sum, k) => sum + children[k][name], 0) / which.length;
      expect(parent[name]).toBeCloseTo(mean, 12);
    }
  }
});

test('small cells are enlarged, and yet the capacities add up to the area of the fluid', () => {
  const cells = cellsOf(3).map(([i, j]) => cutOf(annulus, 3, i, j, 3));
  const capacities = cells.map(({ capacity }) => capacity).filter((capacity) => capacity > 0);
  expect(Math.min(...capacities)).toBe(0.01);
  const area = capacities.reduce((a, b) => a + b) * (3 / 64) ** 2;
  expect(Math.abs(area / (1.5 * Math.PI) - 1)).toBeLessThan(1e-4);
});

test('a wall may lie along faces', () => {
  const solver = cutCells({ levelSet: (x) => 1.5 - x, stream: (x) => Math.min(x, 1.5) });
  expect(cutOf(solver, 0, 3, 2, 0).capacity).toBeCloseTo(1, 7);
  expect(cutOf(solver, 0, 4, 2, 0)).toMatchObject({ capacity: 0, westAperture: 0, u: 0 });
});

test('flow through a solid, and a level set that is no number, are named', () => {
  const leaky = cutCells({ levelSet: (x) => x - 1, stream: (_, y) => y });
  expect(() => cutOf(leaky, 0, 0, 0, 0)).toThrow(/stream function is 0 at \(0, 0\).*constant/);
  const unknown = cutCells({ levelSet: (x) => Math.sqrt(x - 1) });
  expect(() => cutOf(unknown, 0, 0, 0, 0)).toThrow(/levelSet gives NaN at/);
});

test('with no diffusion, small cells stay bounded at half the step of whole ones', async () => {
  const out = scratchFolder();
  const summary = await runIn(out, {
    domain: { x: [0, 3], y: [0, 3], blocks: [2, 2], patch: 16, boundary: 'wall' },
    time: { end: 5 },
    physics: {
      equations: join(root, 'examples/annulus/solver.ts'),
      parameters: { diffusivity: 0 },
    },
    refine: { maxLevel: 0 },
    frames: { every: 0.25 },
  });
  const frames = await new Output(out, summary).frames('q');
  const values = frames.flatMap((frame) => Array.from(frame.values));
  expect(values.reduce((a, b) => Math.min(a, b))).toBeGreaterThan(-0.02);
  expect(values.reduce((a, b) => Math.max(a, b))).toBeLessThan(1.02);
  const wholeStep = (0.9 * (3 / 32)) / (0.5 * Math.PI);
  expect(summary.levels[0].limit.step).toBeGreaterThan(0.49 * wholeStep);
  expect(summary.warnings).toEqual([]);
});
