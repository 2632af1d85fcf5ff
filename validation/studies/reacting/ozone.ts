import { DAWN } from '../../../examples/ozone/chemistry.js';
import type { Curve } from '../../../src/plot/figure.js';
import { atMost, type Check } from '../../check.js';
import { exampleFile } from '../../files.js';
import { traceOf, rescaled } from '../../measures.js';
import { panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { gaugeRows, largest, settings } from './shared.js';

const METHODS = ['ros2', 'rose2', 'bdf2v'];
const SPECIES = ['O', 'NO', 'NO2', 'O3'];
const EMISSION = 1e6;
/** The first noon, from a separate calculation with converged steps. */
const NOON = { time: 28800, state: [676.275, 5.227632e11, 6.166829e9, 1.293833e12] };
/** The control lets each step change the largest species by this share. */
const CHANGE = 1e-3;

export const ozone: Study = {
  name: 'ozone',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const curves: Curve[][] = SPECIES.map(() => []);
    for (const method of METHODS) {
      const changes = {
        'physics.parameters.stiff.method': method,
        ...(quick && { 'time.end': NOON.time }),
      };
      const rows = gaugeRows(await runner(method, exampleFile('ozone'), settings(changes)), 'air');
      const oxygen = rows.map(([, O, , NO2, O3]) => (O + NO2 + O3) / (DAWN.NO2 + DAWN.O3) - 1);
      const nitrogen = rows.map(
        ([time, , NO, NO2]) => (NO + NO2) / (DAWN.NO + DAWN.NO2 + EMISSION * time) - 1,
      );
      const noon = rows.find(([time]) => time === NOON.time) as number[];
      const errors = NOON.state.map((value, k) => noon[k + 1] / value - 1);
      const label = method.toUpperCase();
      checks.push(
        atMost(`${label}: error in O + NO2 + O3`, largest(oxygen), 1e-12),
        atMost(`${label}: error in NO + NO2`, largest(nitrogen), 1e-12),
        atMost(`${label}: worst error at noon`, largest(errors), CHANGE),
      );
      curves.forEach((list, k) => {
        const trace = rescaled(traceOf(rows, 0, k + 1), 1 / 3600, k > 0 ? 1e-11 : 1);
        list.push({ label, ...trace, style: list.length > 0 ? 'dashed' : 'line' });
      });
    }
    const panels = SPECIES.map((name, k) =>
      panel(name, 'hours from 4 a.m.', k > 0 ? '10¹¹ per cm³' : 'per cm³', curves[k]),
    );
    return { checks, figure: { title: 'Ozone over six days', panels, columns: 2 } };
  },
};
