import { bed, flowOverBump } from '../../examples/bump/case.js';
import { atLeast } from '../check.js';
import { refine } from '../convergence.js';
import { steadyDepth } from '../exact/bump.js';
import { convergenceOrder, during } from '../measures.js';
import { profileOf } from '../output.js';
import { computed, convergencePanel, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

/** A jump allows first order at best, and where it falls within a cell adds scatter. */
const ORDER = 0.8;

export const bump: Study = {
  name: 'bump',
  needsShared: false,
  async perform(runner, quick) {
    const { errors, finest } = await refine(runner, {
      label: 'cells',
      cells: quick ? [48, 96, 200] : [96, 200, 400, 800],
      caseOf: flowOverBump,
      exactDepth: steadyDepth,
    });
    const model = during(profileOf(await finest.lastFrame('eta')), 7, 14);
    const { x } = model;
    const surface = panel('steady state', 'x, m', 'elevation, m', [
      computed(model),
      dashed('exact', { x, y: x.map((at) => bed(at) + steadyDepth(at)) }),
      { label: 'bed', x, y: x.map(bed) },
    ]);
    const panels = [surface, convergencePanel('convergence', errors, ORDER)];
    return {
      checks: [atLeast('order', convergenceOrder(errors), ORDER)],
      figure: { title: 'Transcritical flow over a bump', panels },
    };
  },
};
