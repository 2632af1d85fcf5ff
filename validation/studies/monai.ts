import { between, within } from '../check.js';
import { exampleFile, numericRows, sharedFile } from '../files.js';
import { crest, during, rescaled, traceOf } from '../measures.js';
import { computed, panel } from '../panels.js';
import type { Study } from '../study.js';

/** The first wave, with its reflection from the coast, has passed every gauge by then. */
const FIRST_WAVE_ENDS = 20;

export const monai: Study = {
  name: 'monai',
  needsShared: true,
  async perform(runner, quick) {
    const output = await runner('run', exampleFile('monai'), quick ? ['domain.blocks=[5, 3]'] : []);
    const table = numericRows(sharedFile('data/nthmp/monai/output_ch5-7-9.csv'));
    const gauges = ['ch5', 'ch7', 'ch9'].map((name, k) => ({
      name,
      model: during(output.gauge(name), 10, Infinity),
      measured: during(rescaled(traceOf(table, 0, k + 1), 1, 0.01), 10, output.summary.endTime),
    }));
    const crests = gauges.map(({ name, model, measured }) => {
      const [own, theirs] = [model, measured].map((trace) =>
        crest(during(trace, 0, FIRST_WAVE_ENDS)),
      );
      return within(`first crest at ${name}`, own.height, theirs.height, 0.1, 'm');
    });
    const runup = output.summary.maxima.gully.maxRunup ?? NaN;
    const panels = gauges.map(({ name, model, measured }) =>
      panel(name, 'time, s', 'surface, m', [computed(model), { label: 'measured', ...measured }]),
    );
    return {
      checks: [...crests, between('run-up in the gully', runup, [0.08, 0.1], 'm')],
      figure: { title: 'Monai valley', panels },
    };
  },
};
