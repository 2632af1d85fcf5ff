import { BAND, band } from '../../../examples/burgers/case.js';
import type { Panel } from '../../../src/plot/figure.js';
import { atLeast, atMost, type Check } from '../../check.js';
import { convergenceOrder } from '../../measures.js';
import { dashed, dotted, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { cellsOf, errorOf, type FrameCell } from './cells.js';
import { alongAngle, conservation, sampled, scatter, within } from './shared.js';

/** A shock allows first order at best. */
const ORDER = 0.8;
/** Beyond this the open sides are felt. */
const REACH = 0.55;

function exact(x: number): number {
  const { inside, outside, from, to, end } = BAND;
  if (x > to + 0.5 * (inside + outside) * end) return outside;
  return Math.min(Math.max((x - from) / end, outside), inside);
}

export const burgers: Study = {
  name: 'burgers',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    const outputs = [];
    for (const angle of quick ? [0] : [0, 30]) {
      const counts = quick ? [80, 320] : [80, 160, 320];
      const errors = { x: counts, y: [] as number[] };
      let cells: FrameCell[] = [];
      for (const count of counts) {
        const output = await runner(`${angle}-${count}`, band(count, angle));
        cells = within(cellsOf(output), REACH);
        errors.y.push(errorOf(cells, 'u', (at) => exact(alongAngle(angle)(at))));
        outputs.push(output);
      }
      checks.push(
        atMost(`${angle}°: error, finest`, errors.y[counts.length - 1], 0.01, '%'),
        atLeast(`${angle}°: order`, convergenceOrder(errors), ORDER),
      );
      panels.push(
        panel(`${angle}° to the grid`, 'distance', 'u', [
          dotted('Forestwave', scatter(cells, 'u', angle)),
          dashed('exact', sampled(exact, -REACH, REACH)),
        ]),
      );
    }
    const refine = { maxLevel: quick ? 1 : 3, error: 0.1 };
    outputs.push(await runner('adaptive', { ...band(32, 30), refine }));
    checks.push(conservation('change of the sum, also with AMR', outputs));
    return { checks, figure: { title: "A fan and a shock of Burgers' equation", panels } };
  },
};
