import { expect, test } from 'vitest';
import { writePlugIn } from '../support/plug-ins.js';
import { runCase } from '../support/runs.js';

/** -∇²φ + eps φ = mean + λ × mode, where the mode is an eigenvector of the five-point stencil. */
const FILES = {
  'poisson.mjs': `import { faceOf } from 'forestwave/solver';
  export default {
    fields: ['phi'], conserved: [], parameters: { eps: 0, mean: 0, walls: 0, tolerance: 1e-8, flux: false },
    rate: (c) => c.perWidth, step: (c) => ({ state: c.state, rate: c.perWidth }), outflow: () => [],
    elliptic: [false, true].map((isConservative) => ({
      name: 'gravity', timing: 'afterStep', unknown: 'phi', vanishesAtOpenSides: true,
      isConservative, when: (p) => p.flux === isConservative, tolerance: (p) => p.tolerance,
      face: (c, _, axis) => ({ conductance: faceOf(c, axis).length * c.perWidth }),
      cell(c, p) {
        // Beyond an open side the unknown is 0 at the centre of the first ghost.
        const k = p.walls ? Math.PI : Math.PI / (1 + c.width);
        const mode = (x) => (p.walls ? Math.cos(k * x) : Math.sin(k * (x + c.width / 2)));
        const lambda = 8 * (Math.sin((k * c.width) / 2) * c.perWidth) ** 2;
        return { own: p.eps * c.area, right: c.area * (p.mean + (lambda + p.eps) * mode(c.x) * mode(c.y)) };
      },
      finish: (_, __, solution) => ({ phi: solution(0, 0) }),
    })),
  };`,
};

/** The error at a cell's centre, as a share of the largest value. */
async function solve(parameters, { level = 2, regions = [], ...options } = {}) {
  const { walls, mean = 0, eps } = parameters;
  const width = 1 / (8 << level);
  const at = 0.25 + width / 2;
  const { summary, gauge } = await runCase(
    {
      domain: { x: [0, 1], y: [0, 1], patch: 8, boundary: walls ? 'wall' : 'open' },
      time: { end: 1e-5 },
      physics: { equations: writePlugIn(FILES), parameters },
      refine: { minLevel: level, maxLevel: level, regions },
      gauges: [{ name: 'g', x: at, y: at }],
    },
    { backend: 'js', ...options },
  );
  const mode = walls
    ? Math.cos(Math.PI * at)
    : Math.sin((Math.PI * (at + width / 2)) / (1 + width));
  const offset = mean && mean / eps;
  const error = Math.abs(gauge('g').at(-1).phi - mode ** 2 - offset) / (1 + offset);
  return { error, warnings: summary.warnings, ...summary.solves[0] };
}

test.each([
  { eps: 0 },
  { eps: 1e-12 },
  { eps: 0, walls: 1 },
  { eps: 1e-5, walls: 1 },
  { eps: 1e-12, walls: 1, mean: 1 },
])('the tolerance is met with %j', async (parameters) => {
  const { error, warnings } = await solve(parameters);
  expect(error).toBeLessThan(1e-8);
  expect(warnings).toEqual([]);
});

test('the cycles do not grow with the levels along a side', async () => {
  const regions = [{ x: [0, 0.005], y: [0.7, 0.705], minLevel: 8 }];
  expect((await solve({ eps: 0 }, { regions })).mostCycles).toBeLessThan(10);
});

test.each([
  { eps: 1e-12, walls: 1 },
  { eps: 1e-6, walls: 1, mean: 1, flux: true },
])('what rounding leaves with %j is warned of', async (parameters) => {
  const heard = [];
  const { error, warnings, worstError } = await solve(parameters, {
    onWarning: (text) => heard.push(text),
  });
  expect(warnings).toEqual([expect.stringMatching(/Rounding kept the solve for gravity from/)]);
  expect(heard).toEqual(warnings);
  expect(error).toBeLessThan(worstError);
});

test.each([
  [{ eps: 0, walls: 1, mean: 1 }, /only if `right` adds up to 0/],
  [{ eps: 1e-14, flux: true }, /`own` is so small that rounding leaves/],
])('%j fails, and says why', (parameters, why) =>
  expect(solve(parameters, { level: 1 })).rejects.toThrow(why),
);
