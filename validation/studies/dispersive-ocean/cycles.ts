import { humpOverBank } from '../../../examples/hump/case.js';
import { atMost } from '../../check.js';
import { panel } from '../../panels.js';
import type { Study } from '../../study.js';

export const cycles: Study = {
  name: 'sgn-cycles',
  needsShared: false,
  async perform(runner, quick) {
    const x = quick ? [2, 8] : [2, 4, 8, 16];
    const [y, curves]: [number[], Parameters<typeof panel>[3]] = [[], []];
    for (const cells of x) {
      const output = await runner(`${cells}`, humpOverBank(cells));
      const [{ solves, cycles }] = output.summary.solves ?? [];
      y.push(cycles / solves);
      curves.push({ label: `${cells} cells a depth`, ...output.gauge('bank') });
    }
    const finest = x.length - 1;
    const growth = atMost(`cycles a solve, ${x[finest]} cells a depth over 2`, y[finest] / y[0], 2);
    const panels = [
      panel('cycles a solve', 'depth / cell', 'cycles', [
        { label: 'cycles', x, y, style: 'line-points' },
      ]),
      panel('on the bank', 'time, s', 'surface, m', curves),
    ];
    return {
      checks: [{ ...growth, reference: y.map((count) => count.toFixed(1)).join(', ') }],
      figure: { title: 'Multigrid cycles for SGN', panels, columns: 2 },
    };
  },
};
