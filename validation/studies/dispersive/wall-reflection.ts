import { towardsWall } from '../../../examples/soliton/case.js';
import type { Curve } from '../../../src/plot/figure.js';
import { within, type Check } from '../../check.js';
import { crest, during } from '../../measures.js';
import { dashed, panel } from '../../panels.js';
import type { Study } from '../../study.js';

/** From a spectral solution of the Serre-Green-Naghdi equations. */
const PEAK = 0.4231;

export const wallReflection: Study = {
  name: 'wall-reflection',
  needsShared: false,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const curves: Curve[] = [];
    // Madsen and Sørensen's equations are only weakly nonlinear, and have another solitary wave.
    for (const model of quick ? ['sgn'] : ['sgn', 'lannes-marche', 'hyperbolic-sgn']) {
      const atWall = (await runner(model, towardsWall(model, quick ? 256 : 400))).gauge('wall');
      checks.push(within(`${model}: peak at the wall`, crest(atWall).height, PEAK, 0.01, 'm'));
      curves.push({ label: model, ...during(atWall, 6, 12) });
    }
    curves.push(dashed('spectral peak', { x: [6, 12], y: [PEAK, PEAK] }));
    const panels = [panel('at the wall', 'time, s', 'surface, m', curves)];
    return { checks, figure: { title: 'A soliton meets a wall', panels } };
  },
};
