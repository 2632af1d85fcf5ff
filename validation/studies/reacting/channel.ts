import solver, { exact } from '../../../examples/channel/solver.js';
import type { Panel } from '../../../src/plot/figure.js';
import { atLeast, type Check } from '../../check.js';
import { exampleFile } from '../../files.js';
import { convergenceOrder } from '../../measures.js';
import type { Study } from '../../study.js';
import { fluidOf, oneNorm } from './cut-errors.js';
import { contours, errorPanel, mapPanel, settings } from './shared.js';

const ORDER = 1.7;
const END = 6;
const DIFFUSIVITY = 0.01;

export const channel: Study = {
  name: 'channel',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    const cells = quick ? [64, 128] : [64, 128, 192, 256, 384];
    for (const peclet of quick ? [100] : [100, 0]) {
      const flow = { speed: peclet * DIFFUSIVITY, diffusivity: DIFFUSIVITY };
      const errors: number[] = [];
      for (const count of cells) {
        const changes = {
          'domain.blocks': [count / 16, count / 64],
          'domain.patch': 16,
          refine: { maxLevel: 0 },
          'physics.parameters': { ...flow, diffusionNumber: 1 },
        };
        const output = await runner(
          `${peclet}-${count}`,
          exampleFile('channel'),
          settings(changes),
        );
        const field = await fluidOf(output);
        errors.push(oneNorm(solver, field, (x, y) => exact(x, y, END, flow)));
        if (count !== 192) continue;
        const [centre, walls] = [3 * flow.speed, await output.lastFrame('capacity')];
        panels.push(
          mapPanel(
            `Pe = ${peclet}, 192 cells, t = 6`,
            [centre - 2, centre + 2],
            [-1.25, 1.25],
            [
              contours('walls', walls, [0.5]),
              contours('q at 0.1, 0.3 … 0.9', field, [0.1, 0.3, 0.5, 0.7, 0.9]),
            ],
          ),
        );
      }
      const trace = { x: cells, y: errors };
      checks.push(atLeast(`Pe = ${peclet}: order`, convergenceOrder(trace), ORDER));
      panels.push(errorPanel(`Pe = ${peclet}, 1-norm`, trace, ORDER));
    }
    return { checks, figure: { title: 'A pulse in a slanted channel', panels, columns: 2 } };
  },
};
