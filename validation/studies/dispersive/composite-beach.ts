import { compositeBeach, START } from '../../../examples/composite-beach/case.js';
import { numericRows, sharedFile } from '../../files.js';
import { crest, during, mean, shifted, traceOf } from '../../measures.js';
import type { Output } from '../../output.js';
import type { Study } from '../../study.js';
import { beatsShallowWater, gaugePanel, meanMisfit, SHALLOW, type Gauge } from './contest.js';

/** The wave reaches gauge 5. */
const FROM = 270;
/** Half way between the two crests at the gauge nearest the wall. */
const AT_WALL = 276.1;

/** The last gauge is left out, since its record is cut off at 53 mm. */
const crestError = (gauges: Gauge[], model: string): number =>
  mean(
    gauges
      .slice(0, -1)
      .map(({ computed, measured }) =>
        Math.abs(crest(computed[model]).height / crest(measured).height - 1),
      ),
  );

export const compositeB: Study = {
  name: 'composite-beach-b',
  needsShared: true,
  async perform(runner, quick) {
    const cells = quick ? 128 : 320;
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
      checks: models.flatMap((model) => [
        beatsShallowWater(model, 'error of the crests', (name) => crestError(gauges, name)),
        beatsShallowWater(model, 'misfit up to the wall', (name) =>
          meanMisfit(gauges, name, AT_WALL),
        ),
        beatsShallowWater(model, 'misfit with the reflection', (name) => meanMisfit(gauges, name)),
      ]),
      figure: { title: 'Composite beach, case B', panels: gauges.map(gaugePanel), columns: 2 },
    };
  },
};
