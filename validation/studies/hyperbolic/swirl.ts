import { bell } from '../../../examples/swirl/solver.js';
import { atLeast, atMost, type Check } from '../../check.js';
import { exampleFile } from '../../files.js';
import { convergenceOrder } from '../../measures.js';
import type { Output } from '../../output.js';
import type { Study } from '../../study.js';
import { cellsOf, errorOf } from './cells.js';
import { conservation, contours, errorPanel, SECOND_ORDER, settings } from './shared.js';

const PATCH = 8;
const MESHES = [
  { label: 'uniform', below: 0 },
  { label: 'three levels', below: 2 },
];

export const swirl: Study = {
  name: 'swirl',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const levels = quick ? [2, 3] : [3, 4, 5];
    const checks: Check[] = [];
    const panels = [];
    const outputs: Output[] = [];
    for (const { label, below } of MESHES.slice(quick ? 1 : 0)) {
      const errors = { x: levels.map((level) => PATCH << level), y: [] as number[] };
      for (const maxLevel of levels) {
        // A jump between cells halves with their size, so this refines one region at all sizes.
        const refine = { minLevel: maxLevel - below, maxLevel, error: 0.2 / 2 ** maxLevel };
        const output = await runner(
          `${below}-${maxLevel}`,
          exampleFile('swirl'),
          settings({ refine, 'domain.patch': PATCH }),
        );
        errors.y.push(errorOf(cellsOf(output), 'q', ({ x, y }) => bell(x, y)));
        outputs.push(output);
      }
      checks.push(atLeast(`${label}: order`, convergenceOrder(errors), SECOND_ORDER));
      panels.push(errorPanel(label, errors, 2));
    }
    const adaptive = outputs[outputs.length - 1];
    if (!quick) {
      const share = adaptive.summary.cellUpdates / outputs[levels.length - 1].summary.cellUpdates;
      checks.push(atMost('three levels: work / uniform', share, 0.5, '%'));
    }
    const frames = await outputs[outputs.length - levels.length].frames('q');
    const curves = ['start', 'half way', 'end'].map((label, k) =>
      contours(label, frames[k], [0.1, 0.5]),
    );
    panels.unshift({
      title: 'q = 0.1 and 0.5, coarsest run',
      x: { label: 'x', range: [0, 1] as const },
      y: { label: 'y', range: [0.2, 1] as const },
      curves,
    });
    return {
      checks: [...checks, conservation('change of mass', outputs)],
      figure: { title: 'A swirl that turns back', panels },
    };
  },
};
