import { compositeBeach, START } from '../../../examples/composite-beach/case.js';
import { numericRows, sharedFile } from '../../files.js';
import { during, shifted, traceOf } from '../../measures.js';
import type { Output } from '../../output.js';
import type { Study } from '../../study.js';
import { beatsShallowWater, gaugePanel, SHALLOW, type Gauge } from './contest.js';

/** The water is still until then. */
const FROM = 270;

export const compositeB: Study = {
  name: 'composite-beach-b',
  needsShared: true,
  async perform(runner, quick) {
    const cells = quick ? 128 : 384;
    const models = quick ? ['sgn'] : ['sgn', 'hyperbolic-sgn'];
    const outputs: Record<string, Output> = {};
    for (const equations of [SHALLOW, ...models]) {
      const physics = equations === SHALLOW ? {} : { equations, minDepth: 0 };
      outputs[equations] = await runner(equations, compositeBeach(cells, 'B', physics));
    }
    const { gauges: names, endTime } = outputs[SHALLOW].summary;
    const rows = numericRows(sharedFile('data/nthmp/composite_beach/ts3b.txt'));
    const gauges = Object.keys(names).map((name, k): Gauge => {
      const computed = Object.entries(outputs).map(([model, output]) => [
        model,
        during(shifted(output.gauge(name), START), FROM - 0.1, Infinity),
      ]);
      const measured = during(traceOf(rows, 0, k + 2), FROM, START + endTime);
      return { name, measured, computed: Object.fromEntries(computed) };
    });
    return {
      checks: models.map((model) => beatsShallowWater(model, gauges)),
      figure: { title: 'Composite beach, case B', panels: gauges.map(gaugePanel) },
    };
  },
};
