import type { Case } from 'forestwave';
import { exact } from '../../../examples/heat/solver.js';
import type { Curve, Panel } from '../../../src/plot/figure.js';
import { atLeast, atMost, type Check } from '../../check.js';
import { exampleFile } from '../../files.js';
import { convergenceOrder, type Trace } from '../../measures.js';
import { pixelsOf } from '../../output.js';
import type { Runner, Study } from '../../study.js';
import { errorPanel, largest, settings } from './shared.js';

const PATCH = 16;
const ORDER = 1.9;
/** How many more cycles than on any coarser mesh a solve may take. */
const MOST_GROWTH = 2;
/** D dt / dx² on the finest level. */
const DIFFUSION_NUMBERS = [0.25, 1e5];
/** So slow that a run is one step. */
const STILL = 1e-9;

interface Series {
  label: string;
  levels: number[];
  equations: string;
  parameters: Record<string, unknown>;
  isAdaptive: boolean;
}

const heat = (smoother: string, isAdaptive: boolean): Series => ({
  label: `${isAdaptive ? 'adaptive' : 'uniform'}, ${smoother}`,
  levels: isAdaptive ? [2, 4, 6] : [1, 3, 5],
  equations: './examples/heat/solver.ts',
  parameters: { smoother, speed: STILL },
  isAdaptive,
});

const cut = (isAdaptive: boolean): Series => ({
  label: `${isAdaptive ? 'adaptive' : 'uniform'}, cut cells`,
  levels: isAdaptive ? [2, 4, 6] : [1, 3, 5],
  equations: 'cut-cells',
  parameters: { angularSpeed: 0, diffusionNumber: 1 / STILL },
  isAdaptive,
});

const SERIES = [false, true].flatMap((isAdaptive) => [
  heat('chebyshev', isAdaptive),
  heat('red-black', isAdaptive),
  cut(isAdaptive),
]);

/** One step from a disk with a sharp edge, which holds errors of every wavelength. */
function oneSolve(series: Series, level: number, diffusionNumber: number): Case {
  const dx = 3 / (PATCH * 2 ** level);
  const formula = (x: number, y: number): number => +(Math.hypot(x - 1.9, y - 1.9) < 0.8);
  return {
    domain: { x: [0, 3], y: [0, 3], patch: PATCH, boundary: 'wall' },
    time: { end: diffusionNumber * dx * dx },
    physics: {
      equations: series.equations,
      parameters: { diffusivity: 1, ...series.parameters },
    },
    initial: { q: { formula, spacing: dx } },
    refine: { minLevel: series.isAdaptive ? 0 : level, maxLevel: level },
  };
}

async function cyclesOf(runner: Runner, series: Series, number: number): Promise<Trace> {
  const cycles: number[] = [];
  for (const level of series.levels) {
    const label = `${series.label.replace(/\W+/g, '-')}-${number}-${level}`;
    const { summary } = await runner(label, oneSolve(series, level, number));
    cycles.push(summary.solves?.[0].mostCycles ?? NaN);
  }
  return { x: series.levels.map((level) => PATCH * 2 ** level), y: cycles };
}

/** The largest error on three levels. The patches stay where they are, and get more cells. */
async function seamErrors(runner: Runner, patches: number[]): Promise<Trace> {
  const errors: number[] = [];
  for (const patch of patches) {
    const changes = settings({ 'domain.patch': patch, 'frames.level': 2 });
    const output = await runner(`seams-${patch}`, exampleFile('heat'), changes);
    const pixels = pixelsOf(await output.lastFrame('q'));
    errors.push(largest(pixels.map(({ x, y, value }) => value - exact(x, y, 0.1 * 0.2))));
  }
  return { x: patches.map((patch) => 4 * patch), y: errors };
}

export const multigrid: Study = {
  name: 'multigrid',
  needsShared: false,
  isDry: true,
  async perform(runner) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const number of DIFFUSION_NUMBERS) {
      const curves: Curve[] = [];
      for (const series of SERIES) {
        const { x, y } = await cyclesOf(runner, series, number);
        const quantity = `cycles at ${number}, ${series.label}`;
        const growth = Math.max(...y.map((count, k) => count - Math.min(...y.slice(0, k + 1))));
        const check = atMost(quantity, growth, MOST_GROWTH);
        checks.push({ ...check, measured: y.join(', '), limit: `growth ${check.limit}` });
        curves.push({ label: series.label, x, y, style: 'line-points' });
      }
      panels.push({
        title: `D dt / dx² = ${number}`,
        x: { label: 'finest cells across', log: true, ticks: [32, 128, 512] },
        y: { label: 'cycles', range: [0, 2 + largest(curves.flatMap(({ y }) => Array.from(y)))] },
        curves,
      });
    }
    const errors = await seamErrors(runner, [8, 16, 32]);
    checks.push(atLeast('order through refinement boundaries', convergenceOrder(errors), ORDER));
    panels.push(errorPanel('three levels, max-norm', errors, 2));
    return { checks, figure: { title: 'The multigrid on diffusion', panels } };
  },
};
