import { compositeBeach, START } from '../../examples/composite-beach/case.js';
import { within, worst, type Check } from '../check.js';
import { numericRows, sharedFile } from '../files.js';
import { crest, during, rescaled, shifted, traceOf, type Trace } from '../measures.js';
import { computed, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

/** Linear theory holds for a wave a thousandth as high, without friction. */
const THOUSANDTH = ['domain.boundary.west.wave.valueUnit=mm', 'physics.manning=0'];

export const composite: Study = {
  name: 'composite-beach',
  needsShared: true,
  async perform(runner, quick) {
    const example = compositeBeach(quick ? 256 : 1024);
    const output = await runner('tank', example);
    const small = await runner('linear', example, THOUSANDTH);
    const record = (file: string, column: number): Trace => {
      const rows = numericRows(sharedFile(`data/nthmp/composite_beach/${file}.txt`));
      return during(traceOf(rows, 0, column), START, START + output.summary.endTime);
    };
    const gauges = Object.keys(output.summary.gauges).map((name, k) => ({
      name,
      model: shifted(output.gauge(name), START),
      smallModel: shifted(rescaled(small.gauge(name), 1, 1000), START),
      measured: record('ts3a', k + 2),
      linear: record('ts3a_analytical', k + 2),
    }));
    const crests = (own: 'model' | 'smallModel', reference: 'measured' | 'linear'): Check[] =>
      gauges.map((gauge) =>
        within(gauge.name, crest(gauge[own]).height, crest(gauge[reference]).height, 0.1, 'm'),
      );
    const panels = gauges.map(({ name, model, smallModel, measured, linear }) =>
      panel(name, 'time, s', 'surface, m', [
        computed(model),
        { label: 'measured', ...measured },
        { label: 'Forestwave, small wave × 1000', ...smallModel },
        dashed('linear theory', linear),
      ]),
    );
    return {
      checks: [
        worst('crest against the tank, worst of 6', crests('model', 'measured')),
        worst('crest against linear theory, worst of 6', crests('smallModel', 'linear')),
      ],
      figure: { title: 'Composite beach, case A', panels },
    };
  },
};
