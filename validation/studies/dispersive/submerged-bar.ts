import { DINGEMANS, LUTH, submergedBar, type Flume } from '../../../examples/submerged-bar/case.js';
import type { Panel } from '../../../src/plot/figure.js';
import { atMost, worst, type Check } from '../../check.js';
import { harmonicsOf } from '../../harmonics.js';
import { traceOf, type Trace } from '../../measures.js';
import { dotted, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { amplitudesOf, computedIn, measuredIn } from './bar-records.js';
import { joinedDots } from './models.js';

const ORDINALS = ['first', 'second', 'third'];

/** A record against the share of a period since the first harmonic's crest at the first gauge. */
function folded(records: Trace[], gauge: number, period: number): Trace {
  const { delay } = harmonicsOf(records[0], period)[0];
  const { x, y } = records[gauge];
  const phases = x.map((time) => (time - delay) / period);
  return traceOf(phases.map((phase, k) => [phase - Math.floor(phase), y[k]]));
}

/** The last gauge on the crest, and the next two. */
function recordPanels(flume: Flume, model: Trace[], measured: Trace[]): Panel[] {
  const { name, period, gauges, bar } = flume;
  const last = gauges.findLastIndex((x) => x <= bar[2]);
  return [last, last + 1, last + 2].map((k) =>
    panel(`${name}, x = ${gauges[k]} m`, 'time / period', 'surface, m', [
      { label: 'sgn', ...folded(model, k, period) },
      dotted('measured', folded(measured, k, period)),
    ]),
  );
}

export const bar: Study = {
  name: 'submerged-bar',
  needsShared: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const flume of quick ? [LUTH] : [DINGEMANS, LUTH]) {
      const { name, gauges } = flume;
      const output = await runner(name, submergedBar(flume, 'sgn', quick ? 256 : 512));
      const records = [computedIn(flume, output), measuredIn(flume)];
      const [model, measured] = records.map((record) => amplitudesOf(flume, record));
      ORDINALS.forEach((ordinal, n) => {
        const errors = gauges
          .filter((x) => x <= flume.bar[2])
          .map((x, k) => atMost(`x = ${x}`, Math.abs(model[k][n] - measured[k][n]), 0.15, '%'));
        const quantity = `${name}: ${ordinal} harmonic, worst of ${errors.length}`;
        if (n < 2) checks.push(worst(quantity, errors));
        panels.push(
          panel(`${name}, ${ordinal} harmonic`, 'x, m', 'amplitude / incident', [
            joinedDots('sgn', { x: gauges, y: model.map((row) => row[n]) }),
            dotted('measured', { x: gauges, y: measured.map((row) => row[n]) }),
          ]),
        );
      });
      panels.push(...recordPanels(flume, records[0], records[1]));
    }
    return { checks, figure: { title: 'Waves over a submerged bar', panels } };
  },
};
