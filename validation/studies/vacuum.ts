import { partingStreams, STEP } from '../../examples/vacuum/case.js';
import type { Panel } from '../../src/plot/figure.js';
import { atLeast, type Check } from '../check.js';
import { refine } from '../convergence.js';
import { rarefiedDepth } from '../exact/vacuum.js';
import { convergenceOrder } from '../measures.js';
import { profileOf } from '../output.js';
import { computed, convergencePanel, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

/** The initial jump allows first order at best. */
const ORDER = 0.8;
/** The flow is supercritical, so the step changes nothing upstream of itself. */
const BEDS = [
  { label: 'flat', stepHeight: 0, exactFrom: 0 },
  { label: 'step', stepHeight: 1, exactFrom: STEP.to },
];

export const vacuum: Study = {
  name: 'vacuum',
  needsShared: false,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const { label, stepHeight, exactFrom } of BEDS) {
      const exactDepth = (x: number): number => (x > exactFrom ? rarefiedDepth(x) : NaN);
      const { errors, finest } = await refine(runner, {
        label,
        cells: quick ? [120, 480] : [120, 240, 480, 960, 1920],
        caseOf: (cells) => partingStreams(cells, stepHeight),
        exactDepth,
      });
      const model = profileOf(await finest.lastFrame('depth'));
      const exact = dashed('exact', { x: model.x, y: model.x.map(exactDepth) });
      checks.push(atLeast(`${label}: order`, convergenceOrder(errors), ORDER));
      panels.push(
        panel(`${label}, t = 0.25 s`, 'x, m', 'depth, m', [computed(model), exact]),
        convergencePanel(label, errors, ORDER),
      );
    }
    return { checks, figure: { title: 'Streams that leave a vacuum', panels, columns: 2 } };
  },
};
