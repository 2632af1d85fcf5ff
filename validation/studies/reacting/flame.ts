import type { Curve } from '../../../src/plot/figure.js';
import { between, withinSeconds, type Check } from '../../check.js';
import { exampleFile } from '../../files.js';
import { valueAt } from '../../measures.js';
import { profileOf } from '../../output.js';
import { dashed, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { gaugeRows, settings } from './shared.js';

/** ROS2's counts are the paper's. The rest are a separate calculation's; the paper has 150 for BDF2V. */
const RUNS = [
  { method: 'ros2', change: 0.1, counts: [141, 13], ignition: 10561.7 },
  { method: 'ros2', change: 0.05, counts: [285, 14], ignition: 10094.8 },
  { method: 'rose2', change: 0.1, counts: [140, 13], ignition: 10597.7 },
  { method: 'bdf2v', change: 0.1, counts: [149, 13], ignition: 9866.4 },
];
const FIRST = 1e-4;
const TIMES = { from: 9700, spacing: 8, blocks: 16 };

const exactTime = (c: number): number =>
  1 / FIRST - 1 / c + Math.log((c * (1 - FIRST)) / (FIRST * (1 - c)));

function exactly(quantity: string, value: number, count: number): Check {
  const check = between(quantity, value, [count, count]);
  return { ...check, measured: String(value), reference: String(count), limit: 'equal' };
}

export const flame: Study = {
  name: 'flame',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const curves: Curve[] = [];
    for (const { method, change, counts, ignition } of RUNS) {
      const label = `${method.toUpperCase()}, η = ${change}`;
      const control = settings({ 'physics.parameters.stiff': { method, change } });
      const output = await runner(`${method}-${change}`, exampleFile('flame'), control);
      const [, , steps, rejections] = gaugeRows(output, 'flame').at(-1) as number[];
      checks.push(
        exactly(`${label}: steps`, steps, counts[0]),
        exactly(`${label}: rejections`, rejections, counts[1]),
      );
      if (quick) continue;
      const { from, spacing, blocks } = TIMES;
      const history = await runner(`${method}-${change}-history`, {
        domain: {
          x: [from, from + 8 * spacing * blocks],
          y: [0, 64],
          blocks: [blocks, 1],
          patch: 8,
        },
        time: { end: 1 },
        physics: {
          equations: './validation/studies/reacting/flame-history.ts',
          parameters: { stiff: { method, change } },
        },
        initial: { c: FIRST },
        refine: { maxLevel: 0 },
        frames: { every: 1 },
      });
      const { x: times, y: c } = profileOf(await history.lastFrame('c'));
      const half = valueAt({ x: c, y: times }, 0.5);
      checks.push(withinSeconds(`${label}: time of c = ½`, half, ignition, spacing));
      curves.push({ label, x: times, y: c });
    }
    const c = Array.from({ length: 200 }, (_, k) => 0.0035 ** (1 - k / 199.01));
    const exact = dashed('exact', { x: c.map(exactTime), y: c });
    const panels = [panel('ignition', 'time, s', 'c', [...curves, exact])];
    return { checks, figure: { title: 'A ball of flame', panels } };
  },
};
