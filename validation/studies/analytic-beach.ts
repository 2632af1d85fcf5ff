import { solitaryBeach } from '../../examples/solitary-beach/case.js';
import { atMost, within, worst } from '../check.js';
import { numericRows, sharedFile } from '../files.js';
import { crest, during, misfit, traceOf } from '../measures.js';
import { computed, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';
import { surfaceProfiles } from '../output.js';

/** In units of √(d/g), which is also how far apart the frames are. */
const TIMES = [35, 40, 45, 50, 55, 60, 65, 70];
const INTERVAL = 5;

export const analyticBeach: Study = {
  name: 'analytic-beach',
  needsShared: true,
  async perform(runner, quick) {
    const beach = { depth: 1, height: 0.019, manning: 0, cellsPerDepth: quick ? 10 : 40 };
    const every = INTERVAL / Math.sqrt(9.81);
    const output = await runner('run', solitaryBeach(beach), [`frames.every=${every}`]);
    const frames = await surfaceProfiles(output);
    const table = numericRows(sharedFile('data/nthmp/simple_beach/canonical_profiles.txt'));
    const profiles = TIMES.map((time, k) => ({
      title: `t = ${time}`,
      model: frames[time / INTERVAL],
      exact: traceOf(table, 0, k + 1),
    }));
    const exactRunup = Math.max(...profiles.map(({ exact }) => crest(exact).height));
    const misfits = profiles.map(({ title, model, exact }) =>
      atMost(title, misfit(model, exact), 0.05, '%'),
    );
    const panels = profiles.map(({ title, model, exact }) =>
      panel(title, 'x / d', 'surface / d', [
        computed(during(model, -2, 20)),
        dashed('analytic', exact),
      ]),
    );
    return {
      checks: [
        within('run-up / d', output.summary.maxima.beach.maxRunup ?? NaN, exactRunup, 0.05),
        worst('misfit, worst of 8 profiles', misfits),
      ],
      figure: { title: 'Solitary wave on a beach, H/d = 0.019', panels },
    };
  },
};
