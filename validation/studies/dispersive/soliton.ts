import {
  alongDiagonal,
  alongX,
  surfaceAt,
  throughRefinement,
} from '../../../examples/soliton/case.js';
import type { Curve } from '../../../src/plot/figure.js';
import { atLeast, type Check } from '../../check.js';
import { convergenceOrder, mean, type Trace } from '../../measures.js';
import { profileOf } from '../../output.js';
import { dashed, panel } from '../../panels.js';
import type { Runner, Study } from '../../study.js';
import { joinedDots, logPanel, MODELS, solitonError } from './models.js';

const ORDER = 1.8;
const PATHS = {
  'along x': alongX,
  'along a diagonal': alongDiagonal,
  'through refinement': throughRefinement,
};

/** How far a profile is from the next finer one, where the wave is not exact for a model. */
function difference(coarse: Trace, fine: Trace): number {
  const gaps = coarse.y.map((eta, k) => Math.abs(eta - 0.5 * (fine.y[2 * k] + fine.y[2 * k + 1])));
  return mean(gaps) / mean(coarse.y);
}

async function selfConvergence(
  runner: Runner,
  model: string,
  cells: number[],
): Promise<{ errors: Trace; finest: Trace }> {
  const profiles: Trace[] = [];
  for (const count of cells) {
    const output = await runner(`${model}-${count}`, throughRefinement(model, count).given);
    profiles.push(profileOf(await output.lastFrame('eta')));
  }
  const y = profiles.slice(1).map((fine, k) => difference(profiles[k], fine));
  return { errors: { x: cells.slice(0, -1), y }, finest: profiles[profiles.length - 1] };
}

export const soliton: Study = {
  name: 'soliton',
  needsShared: false,
  async perform(runner, quick) {
    const cells = quick ? [128, 256] : [128, 256, 512];
    const checks: Check[] = [];
    const [exact, successive, profiles]: Curve[][] = [[], [], []];
    for (const [path, solitonOf] of Object.entries(PATHS)) {
      const errors: Trace = { x: cells, y: [] };
      for (const count of cells) {
        const wave = solitonOf('sgn', count);
        const output = await runner(`${path.split(' ').at(-1)}-${count}`, wave.given);
        errors.y.push(solitonError(await output.lastFrame('eta'), wave));
      }
      checks.push(atLeast(`sgn, ${path}: order`, convergenceOrder(errors), ORDER));
      exact.push(joinedDots(`sgn, ${path}`, errors));
    }
    for (const model of quick ? [] : MODELS.slice(1)) {
      const { errors, finest } = await selfConvergence(runner, model, cells);
      const quantity = `${model}, through refinement: order of differences`;
      checks.push(atLeast(quantity, convergenceOrder(errors), ORDER));
      successive.push(joinedDots(model, errors));
      const { ahead } = alongX(model, cells[0]);
      const y = finest.x.map((x, k) => finest.y[k] - surfaceAt(ahead(x, 0)));
      profiles.push({ label: model, x: finest.x, y });
    }
    const guide = dashed('order 2', { x: cells, y: cells.map((count) => 100 / count ** 2) });
    const panels = [
      logPanel('against the exact wave', 'cells in 64 m', 'relative error', [...exact, guide]),
      logPanel('against the next mesh', 'cells in 64 m', 'difference', [...successive, guide]),
      panel("less sgn's exact wave", 'x, m', 'surface, m', profiles),
    ];
    return { checks, figure: { title: 'Soliton', panels } };
  },
};
