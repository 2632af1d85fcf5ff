import { lakeAtRest } from '../../../examples/lake-at-rest/case.js';
import type { Curve } from '../../../src/plot/figure.js';
import { atMost, type Check } from '../../check.js';
import type { Trace } from '../../measures.js';
import { pixelsOf, type Field } from '../../output.js';
import { panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { MODELS } from './models.js';

function diagonalOf(field: Field): Trace {
  const pixels = pixelsOf(field).filter((_, k) => k % (field.columns + 1) === 0);
  return { x: pixels.map(({ x }) => x), y: pixels.map(({ value }) => value) };
}

export const lake: Study = {
  name: 'lake-at-rest',
  needsShared: false,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const curves: Curve[] = [];
    for (const model of MODELS) {
      const output = await runner(model, lakeAtRest(model, quick ? 0.1 : 2));
      const [u, v] = [await output.lastFrame('u'), await output.lastFrame('v')];
      const speeds = Array.from(u.values, (value, k) => Math.hypot(value, v.values[k]));
      // Patches that were skipped would prove nothing.
      const fastest = output.summary.cellsSkipped === 0 ? Math.max(...speeds) : NaN;
      checks.push(atMost(`${model}: largest speed`, fastest, 1e-13, 'm/s'));
      if (curves.length === 0)
        curves.push({ label: 'bed', ...diagonalOf(await output.lastFrame('bed')) });
      curves.push({ label: model, ...diagonalOf(await output.lastFrame('eta')) });
    }
    const panels = [panel('along the diagonal', 'x, m', 'height, m', curves)];
    return { checks, figure: { title: 'Lake at rest', panels } };
  },
};
