import { solitaryBeach } from '../../examples/solitary-beach/case.js';
import type { Panel } from '../../src/plot/figure.js';
import { within, type Check } from '../check.js';
import { numericRows, sharedFile } from '../files.js';
import { during, mean, rescaled, traceOf } from '../measures.js';
import { surfaceProfiles } from '../output.js';
import { computed, dotted, panel } from '../panels.js';
import type { Study } from '../study.js';

const FOLDER = 'data/nthmp/simple_beach';
/** Between frames, in units of √(d/g). */
const INTERVAL = 5;
const WAVES = [
  { height: 0.0185, depth: 0.3, limit: 0.1, file: 'Case0_0185', times: [40, 50, 60] },
  { height: 0.3, depth: 0.15, limit: 0.2, file: 'Case0_3', times: [15, 25, 30] },
];

/** The mean over the experiments whose height is within 3 % of the given one. */
function measuredRunup(height: number): number {
  const experiments = numericRows(sharedFile(`${FOLDER}/Lab_runup.txt`));
  return mean(
    experiments.filter(([own]) => Math.abs(own / height - 1) < 0.03).map((row) => row[1]),
  );
}

export const laboratoryBeach: Study = {
  name: 'laboratory-beach',
  needsShared: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const { height, depth, limit, file, times } of WAVES) {
      const beach = solitaryBeach({ depth, height, manning: 0.01, cellsPerDepth: quick ? 10 : 40 });
      const every = INTERVAL * Math.sqrt(depth / 9.81);
      const output = await runner(file, beach, [`frames.every=${every}`]);
      const runup = (output.summary.maxima.beach.maxRunup ?? NaN) / depth;
      checks.push(within(`run-up / d, H/d = ${height}`, runup, measuredRunup(height), limit));
      const frames = await surfaceProfiles(output);
      for (const time of times) {
        const measured = traceOf(numericRows(sharedFile(`${FOLDER}/profs/${file}.t=${time}`)));
        const model = rescaled(frames[time / INTERVAL], 1 / depth, 1 / depth);
        const curves = [
          computed(during(model, measured.x[0] - 1, 20)),
          dotted('measured', measured),
        ];
        panels.push(panel(`H/d = ${height}, t = ${time}`, 'x / d', 'surface / d', curves));
      }
    }
    return { checks, figure: { title: 'Solitary waves on a laboratory beach', panels } };
  },
};
