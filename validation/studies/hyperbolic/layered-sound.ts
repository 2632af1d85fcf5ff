import { END, FAR, NEAR, pulse, pulseAtInterface } from '../../../examples/layered-sound/case.js';
import type { Panel } from '../../../src/plot/figure.js';
import { atLeast, atMost, within as near, type Check } from '../../check.js';
import { convergenceOrder } from '../../measures.js';
import { dashed, dotted, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { cellsOf, errorOf, integral, type FrameCell } from './cells.js';
import { alongAngle, conservation, errorPanel, sampled, scatter, SECOND_ORDER } from './shared.js';

const [Z_NEAR, Z_FAR] = [NEAR, FAR].map((medium) => Math.sqrt(medium.density * medium.bulkModulus));
const SLOWING = Z_FAR / FAR.density / (Z_NEAR / NEAR.density);
/** LeVeque (2002), §9.10. */
const REFLECTED = (Z_FAR - Z_NEAR) / (Z_FAR + Z_NEAR);
const TRANSMITTED = 1 + REFLECTED;

const exact = (x: number): number =>
  x < 0 ? pulse(x - END) + REFLECTED * pulse(-x - END) : TRANSMITTED * pulse(x / SLOWING - END);

export const layeredSound: Study = {
  name: 'layered-sound',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    const outputs = [];
    for (const angle of quick ? [0] : [0, 30]) {
      const counts = angle > 0 ? [160, 240, 360] : quick ? [256, 512] : [256, 512, 1024];
      const along = alongAngle(angle);
      const errors = { x: counts, y: [] as number[] };
      let cells: FrameCell[] = [];
      for (const count of counts) {
        const output = await runner(`${angle}-${count}`, pulseAtInterface(count, angle));
        // The open sides do not continue a wave at an angle, but their faults do not come this far.
        cells = cellsOf(output).filter(
          (cell) => Math.abs(along(cell)) < 0.55 && Math.abs(alongAngle(angle + 90)(cell)) < 0.1,
        );
        errors.y.push(errorOf(cells, 'p', (at) => exact(along(at))));
        outputs.push(output);
      }
      const height = (way: number, of: number): number => {
        const side = cells.filter((cell) => way * along(cell) > 0);
        return (
          (of * integral(side, ({ values }) => values.p)) / integral(side, (at) => exact(along(at)))
        );
      };
      checks.push(
        near(`${angle}°: reflection`, height(-1, REFLECTED), REFLECTED, 0.01),
        near(`${angle}°: transmission`, height(1, TRANSMITTED), TRANSMITTED, 0.01),
        atMost(`${angle}°: error, finest`, errors.y[counts.length - 1], 0.01, '%'),
        atLeast(`${angle}°: order`, convergenceOrder(errors), SECOND_ORDER),
      );
      panels.push(
        panel(`${angle}° to the grid`, 'distance from the interface', 'pressure', [
          dotted('Forestwave', scatter(cells, 'p', angle)),
          dashed('exact', sampled(exact, -0.55, 0.55)),
        ]),
        errorPanel(`${angle}° to the grid`, errors, 2),
      );
    }
    const plain = pulseAtInterface(quick ? 32 : 64, 30);
    const adaptive = await runner('adaptive', {
      ...plain,
      refine: { maxLevel: quick ? 1 : 2, error: 0.05 },
    });
    checks.push(conservation('change of any sum, also with AMR', [...outputs, adaptive]));
    return { checks, figure: { title: 'Sound at an interface', panels, columns: 2 } };
  },
};
