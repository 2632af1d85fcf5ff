import { conicalIsland, GAUGES, WAVES } from '../../../examples/conical-island/case.js';
import type { Curve } from '../../../src/plot/figure.js';
import { within, type Check } from '../../check.js';
import { numericRows, sharedFile } from '../../files.js';
import { crest, during, mean, rescaled, shifted, traceOf } from '../../measures.js';
import type { Output } from '../../output.js';
import { dotted, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { runupAt } from '../conical-island.js';
import { beatsShallowWater, gaugePanel, meanMisfit, SHALLOW, type Gauge } from './contest.js';

const MODELS = ['sgn', 'hyperbolic-sgn'];
/** A tenth of the basin's depth. */
const MIN_DEPTH = 0.032;
const ANGLES = Array.from({ length: 145 }, (_, k) => 2.5 * k);

const rowsOf = (file: string): number[][] =>
  numericRows(sharedFile(`data/nthmp/conical_island/${file}.txt`));

export const conicalB: Study = {
  name: 'conical-island-b',
  needsShared: true,
  async perform(runner) {
    const measuredRunup = rescaled(traceOf(rowsOf('run2b'), 1, 2), 1, 0.01);
    const outputs: Record<string, Output> = {};
    const checks: Check[] = [];
    const runups: Curve[] = [];
    const runupErrors: Record<string, number> = {};
    for (const equations of [SHALLOW, ...MODELS]) {
      const physics = equations === SHALLOW ? {} : { equations, minDepth: MIN_DEPTH };
      const given = { ...conicalIsland(WAVES.B, 2, physics), gauges: GAUGES };
      outputs[equations] = await runner(equations, given);
      const highest = await outputs[equations].maxima('island', 'max_eta');
      const runup = { x: ANGLES, y: ANGLES.map((angle) => runupAt(highest, angle)) };
      runups.push({ label: equations, ...runup });
      runupErrors[equations] = mean(
        measuredRunup.x.map((angle, k) =>
          Math.abs(runupAt(highest, angle) / measuredRunup.y[k] - 1),
        ),
      );
      const [own, theirs] = [runup, measuredRunup].map((trace) => crest(trace).height);
      if (equations !== SHALLOW)
        checks.push(within(`${equations}: largest run-up`, own, theirs, 0.2, 'm'));
    }

    // A run starts as the crest passes gauges 1 to 4.
    const rows = rowsOf('ts2b');
    const start = mean([1, 2, 3, 4].map((column) => crest(traceOf(rows, 0, column)).at));
    const gauges = GAUGES.map(({ name }, k): Gauge => {
      const computed = Object.entries(outputs).map(([model, run]) => [model, run.gauge(name)]);
      const record = shifted(traceOf(rows, 0, k + 5), -start);
      const measured = during(record, 0, outputs[SHALLOW].summary.endTime);
      return { name: `gauge ${name}`, measured, computed: Object.fromEntries(computed) };
    });
    for (const model of MODELS) {
      checks.push(
        beatsShallowWater(model, 'misfit at the gauges', (name) => meanMisfit(gauges, name)),
        beatsShallowWater(model, 'error of the run-up', (name) => runupErrors[name]),
      );
    }
    runups.push(dotted('measured', measuredRunup));
    const shore = panel('run-up', 'angle, degrees (90 is the lee)', 'run-up, m', runups);
    const panels = [...gauges.map(gaugePanel), shore];
    return { checks, figure: { title: 'Conical island, case B', panels } };
  },
};
