import { alongX } from '../../../examples/soliton/case.js';
import { LUTH, submergedBar } from '../../../examples/submerged-bar/case.js';
import type { Panel } from '../../../src/plot/figure.js';
import { atMost, show, type Check } from '../../check.js';
import type { Output } from '../../output.js';
import type { Runner, Study } from '../../study.js';
import { barError } from './bar-records.js';
import { SHALLOW } from './contest.js';
import { joinedDots, logPanel, MODELS, solitonError } from './models.js';

export interface Trial {
  name: string;
  length: number;
  caseOf(model: string, cells: number): Parameters<Runner>[1];
  errorOf(output: Output): Promise<number> | number;
}

export const SOLITON: Trial = {
  name: 'soliton',
  length: 64,
  caseOf: (model, cells) => alongX(model, cells).given,
  errorOf: async (output) => solitonError(await output.lastFrame('eta'), alongX('sgn', 8)),
};

export const BAR: Trial = {
  name: 'bar',
  length: LUTH.x[1] - LUTH.x[0],
  caseOf: (model, cells) => submergedBar(LUTH, model, cells),
  errorOf: (output) => barError(LUTH, output),
};

export const CELLS = [80, 160, 320];

export const modelCosts: Study = {
  name: 'model-costs',
  needsShared: true,
  async perform(runner) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const { name, length, caseOf, errorOf } of [SOLITON, BAR]) {
      const bySize = logPanel(name, 'cell size, m', 'error', []);
      const byUpdates = logPanel(name, 'cell updates', 'error', []);
      let shallow = NaN;
      for (const model of [SHALLOW, ...MODELS]) {
        const [updates, y]: number[][] = [[], []];
        for (const cells of CELLS) {
          const output = await runner(`${name}-${model}-${cells}`, caseOf(model, cells));
          updates.push(output.summary.cellUpdates);
          y.push(await errorOf(output));
        }
        const sizes = CELLS.map((cells) => length / cells);
        bySize.curves = [...bySize.curves, joinedDots(model, { x: sizes, y })];
        byUpdates.curves = [...byUpdates.curves, joinedDots(model, { x: updates, y })];
        const [error, cost] = [y[y.length - 1], updates[y.length - 1]];
        if (model === SHALLOW) shallow = error;
        else
          checks.push({
            ...atMost(`${name}: ${model}`, error, shallow),
            measured: `${show(error, '%')} in ${show(cost / 1e6)} M updates`,
            reference: show(shallow, '%'),
            limit: "≤ shallow water's",
          });
      }
      panels.push(bySize, byUpdates);
    }
    return { checks, figure: { title: 'Error against cost', panels, columns: 2 } };
  },
};
