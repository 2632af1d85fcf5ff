import { conicalIsland, ISLAND, WAVES } from '../../examples/conical-island/case.js';
import type { Panel } from '../../src/plot/figure.js';
import { atMost, within, type Check } from '../check.js';
import { numericRows, sharedFile } from '../files.js';
import { crest, mean, rescaled, traceOf } from '../measures.js';
import type { Field } from '../output.js';
import { computed, dotted, panel } from '../panels.js';
import type { Study } from '../study.js';

/** The highest surface in the first wet pixel on a ray from the summit. 270° faces the wave. */
export function runupAt({ x0, y0, dx, dy, columns, values }: Field, degrees: number): number {
  const angle = (degrees * Math.PI) / 180;
  for (let r = 0; r < ISLAND.y - y0; r += dx / 4) {
    const i = Math.round((ISLAND.x + r * Math.sin(angle) - x0) / dx);
    const j = Math.round((ISLAND.y - r * Math.cos(angle) - y0) / dy);
    if (!Number.isNaN(values[j * columns + i])) return values[j * columns + i];
  }
  return NaN;
}

export const conical: Study = {
  name: 'conical-island',
  needsShared: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const [name, wave] of Object.entries(WAVES)) {
      const output = await runner(name, conicalIsland(wave, quick ? 2 : 3));
      const highest = await output.maxima('island', 'max_eta');
      const file = sharedFile(`data/nthmp/conical_island/run2${name.toLowerCase()}.txt`);
      const measured = rescaled(traceOf(numericRows(file), 1, 2), 1, 0.01);
      const x = Array.from({ length: 145 }, (_, k) => 2.5 * k);
      const model = { x, y: x.map((angle) => runupAt(highest, angle)) };
      const errors = measured.x.map((angle, k) =>
        Math.abs(runupAt(highest, angle) / measured.y[k] - 1),
      );
      checks.push(
        within(`${name}: largest run-up`, crest(model).height, crest(measured).height, 0.2, 'm'),
        atMost(`${name}: mean error at ${errors.length} angles`, mean(errors), 0.2, '%'),
      );
      const curves = [computed(model), dotted('measured', measured)];
      panels.push(panel(`case ${name}`, 'angle, degrees (90 is the lee)', 'run-up, m', curves));
    }
    return { checks, figure: { title: 'Conical island', panels } };
  },
};
