import { GAUGES, WAVES, whalinShoal } from '../../../examples/whalin-shoal/case.js';
import type { Curve, Panel } from '../../../src/plot/figure.js';
import { atMost, type Check } from '../../check.js';
import { numericRows, sharedFile } from '../../files.js';
import { harmonicsOf, lastPeriods } from '../../harmonics.js';
import { mean, traceOf, valueAt } from '../../measures.js';
import { dotted, panel } from '../../panels.js';
import type { Study } from '../../study.js';

const ORDINALS = ['first', 'second', 'third'];
/** By period. The shortest waves need the most. */
const CELLS: Record<number, number> = { 1: 832, 2: 512, 3: 384 };

export const whalin: Study = {
  name: 'whalin-shoal',
  needsShared: true,
  async perform(runner) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const wave of WAVES) {
      const { period, amplitude } = wave;
      const output = await runner(`period-${period}`, whalinShoal(wave, CELLS[period]));
      const fits = GAUGES.map((x) =>
        harmonicsOf(lastPeriods(output.gauge(`${x}`), period), period),
      );
      // The third harmonic of the shortest wave was not measured.
      const curves = ORDINALS.slice(0, period === 1 ? 2 : 3).flatMap((ordinal, n): Curve[] => {
        const file = sharedFile(`data/dispersive/whalin/T${period}_${n + 1}.csv`);
        const measured = traceOf(numericRows(file));
        const model = { x: GAUGES, y: fits.map((fit) => fit[n].amplitude) };
        const squares = measured.x.map((x, k) => (valueAt(model, x) - measured.y[k]) ** 2);
        const error = Math.sqrt(mean(squares)) / amplitude;
        if (n < 2) checks.push(atMost(`period ${period} s: ${ordinal} harmonic`, error, 0.15, '%'));
        return [{ label: ordinal, ...model }, dotted(ordinal, measured)];
      });
      panels.push(panel(`period ${period} s`, 'x, m', 'amplitude, m', curves));
    }
    const title = "Whalin's shoal: harmonics from sgn (lines) and measured (dots)";
    return { checks, figure: { title, panels } };
  },
};
