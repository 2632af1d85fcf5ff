import { END, hyperbolicSoliton } from '../../../examples/hyperbolic-soliton/case.js';
import { profileAt, SPEED } from '../../../examples/hyperbolic-soliton/profile.js';
import { atLeast } from '../../check.js';
import { convergenceOrder, during, type Trace } from '../../measures.js';
import { profileOf, type Field } from '../../output.js';
import { computed, dashed, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { joinedDots, logPanel, surfaceError } from './models.js';

const exactAt = (x: number): ReturnType<typeof profileAt> => profileAt(x - SPEED * END);

export const relaxedSoliton: Study = {
  name: 'hyperbolic-soliton',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const cells = quick ? [128, 256] : [128, 256, 512, 1024];
    const errors: Trace = { x: cells, y: [] };
    const finest: Record<string, Field> = {};
    for (const count of cells) {
      const output = await runner(`${count}`, hyperbolicSoliton(count));
      for (const field of ['eta', 'pressure']) finest[field] = await output.lastFrame(field);
      errors.y.push(surfaceError(finest.eta, (x) => exactAt(x).eta));
    }
    const profiles = (['eta', 'pressure'] as const).map((field) => {
      const model = during(profileOf(finest[field]), -5, 20);
      const exact = { x: model.x, y: model.x.map((x) => exactAt(x)[field]) };
      const unit = field === 'eta' ? 'm' : 'm²/s²';
      return panel(field, 'x, m', unit, [computed(model), dashed('ODE', exact)]);
    });
    const guide = { x: cells, y: cells.map((count) => errors.y[0] * (cells[0] / count) ** 2) };
    const slopes = [joinedDots('Forestwave', errors), dashed('order 2', guide)];
    return {
      checks: [atLeast('order against the ODE', convergenceOrder(errors), 1.8)],
      figure: {
        title: 'Soliton of the hyperbolic relaxation',
        panels: [...profiles, logPanel('error', 'cells in 64 m', 'relative error', slopes)],
      },
    };
  },
};
