import { compositeBeach, START } from '../../examples/composite-beach/case.js';
import { within, worst, type Check } from '../check.js';
import { numericRows, sharedFile } from '../files.js';
import { crest, during, shifted, traceOf, type Trace } from '../measures.js';
import { computed, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

export const composite: Study = {
  name: 'composite-beach',
  needsShared: true,
  async perform(runner, quick) {
    const output = await runner('run', compositeBeach(quick ? 256 : 1024));
    const record = (file: string, column: number): Trace => {
      const rows = numericRows(sharedFile(`data/nthmp/composite_beach/${file}.txt`));
      return during(traceOf(rows, 0, column), START, START + output.summary.endTime);
    };
    const gauges = Object.keys(output.summary.gauges).map((name, k) => ({
      name,
      model: shifted(output.gauge(name), START),
      measured: record('ts3a', k + 2),
      linear: record('ts3a_analytical', k + 2),
    }));
    const crests = (reference: 'measured' | 'linear'): Check[] =>
      gauges.map((gauge) =>
        within(gauge.name, crest(gauge.model).height, crest(gauge[reference]).height, 0.1, 'm'),
      );
    const panels = gauges.map(({ name, model, measured, linear }) =>
      panel(name, 'time, s', 'surface, m', [
        computed(model),
        { label: 'measured', ...measured },
        dashed('linear theory', linear),
      ]),
    );
    return {
      checks: [
        worst('crest against the tank, worst of 6', crests('measured')),
        worst('crest against linear theory, worst of 6', crests('linear')),
      ],
      figure: { title: 'Composite beach, case A', panels },
    };
  },
};
