import { expect, test } from 'vitest';
import { writePlugIn } from '../support/plug-ins.js';
import { runCase } from '../support/runs.js';

test.each([
  ['roe', 30],
  ['hllc', 45],
])(
  '%s: streams that collide at Mach 85, at %s° to the grid, stop behind two shocks',
  async (riemann, degrees) => {
    const speed = 85 * Math.sqrt(1.4);
    const [c, s] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const equations = writePlugIn({
      'streams.mjs': `import euler, { gasOf } from 'forestwave/solvers/euler';
    export default { ...euler, initial({ x, y }, { gamma }) {
      const w = x * ${c} + y * ${s} < 0 ? ${speed} : -${speed};
      return gasOf({ density: 1, u: w * ${c}, v: w * ${s}, pressure: 1 }, gamma);
    } };`,
    });
    const { summary, gauge } = await runCase(
      {
        domain: { x: [-1, 1], y: [-1, 1], patch: 32, boundary: 'open' },
        time: { end: 0.008 },
        physics: { equations, parameters: { riemann } },
        refine: { minLevel: 1, maxLevel: 1 },
        gauges: [{ name: 'g', x: 0.07 * c, y: 0.07 * s }],
      },
      { backend: 'js' },
    );
    // Behind a strong shock the pressure is (γ + 1) / 2 times density × speed².
    const { density, momentumX, momentumY, energy } = gauge('g').at(-1);
    const pressure = 0.4 * (energy - (0.5 * (momentumX ** 2 + momentumY ** 2)) / density);
    expect(Math.abs(pressure / (1.2 * speed ** 2) - 1)).toBeLessThan(0.05);
    const { initial, final, boundary } = summary.conserved.energy;
    expect(Math.abs((initial + boundary) / final - 1)).toBeLessThan(1e-12);
  },
);
