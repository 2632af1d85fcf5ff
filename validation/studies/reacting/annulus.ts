import solver from '../../../examples/annulus/solver.js';
import { pulse } from '../../../examples/channel/pulse.js';
import type { Panel } from '../../../src/plot/figure.js';
import { atLeast, atMost, type Check } from '../../check.js';
import { diffusedWedge } from '../../exact/annulus.js';
import { exampleFile } from '../../files.js';
import { convergenceOrder } from '../../measures.js';
import type { Output } from '../../output.js';
import type { Runner, Study } from '../../study.js';
import { fluidOf, oneNorm } from './cut-errors.js';
import { contours, drift, errorPanel, gaugeRows, largest, mapPanel, settings } from './shared.js';

const ORDER = 1.2;
const END = 5;
const CENTRE = [1.509, 1.521];
const RADII = [0.25, 1.25];
const PECLET_100 = (0.5 * Math.PI) / 100;
const FLOWS = [
  { label: 'Pe = 100', parameters: { diffusivity: PECLET_100 } },
  { label: 'Pe = 0', parameters: { diffusivity: 0.01, angularSpeed: 0, diffusionNumber: 1 } },
];

/** After a whole turn, only diffusion has left a mark. */
function solution(diffusivity: number): (x: number, y: number) => number {
  const wedge = diffusedWedge(RADII, diffusivity, END);
  return (x, y) => {
    const [east, north] = [x - CENTRE[0], y - CENTRE[1]];
    return wedge(Math.hypot(east, north), Math.atan2(east, north));
  };
}

const runOf = (runner: Runner, label: string, changes: Record<string, unknown>): Promise<Output> =>
  runner(label, exampleFile('annulus'), settings(changes));

/** Frames are of single precision, so gauges follow both walls too. */
async function constantCheck(runner: Runner, mesh: Record<string, unknown>): Promise<Check> {
  const gauges = Array.from({ length: 24 }, (_, k) => ({
    name: `wall${k}`,
    x: CENTRE[0] + RADII[k & 1] * Math.cos(k),
    y: CENTRE[1] + RADII[k & 1] * Math.sin(k),
  }));
  const output = await runOf(runner, 'constant', {
    ...mesh,
    'initial.q': 1,
    'time.end': 0.5,
    'refine.regions': [{ x: [1.6, 3], y: [1.6, 2], minLevel: mesh['refine.maxLevel'], from: 0.1, until: 0.4 }],
    gauges,
  });
  const values = [
    ...Array.from((await output.lastFrame('q')).values),
    ...gauges.flatMap(({ name }) => gaugeRows(output, name).map(([, q]) => q)),
  ];
  return atMost('adaptive: departure from q = 1', largest(values.map((q) => q - 1)), 1e-12);
}

export const annulus: Study = {
  name: 'annulus',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    const cells = quick ? [32, 64] : [32, 48, 64, 96, 128, 160];
    const turned = solution(PECLET_100);
    let uniformError = NaN;
    const finestLevel = quick ? 2 : 3;
    for (const { label, parameters } of quick ? FLOWS.slice(0, 1) : FLOWS) {
      const isTurning = parameters.diffusivity === PECLET_100;
      const exact = isTurning ? turned : solution(parameters.diffusivity);
      const errors: number[] = [];
      for (const count of cells) {
        const output = await runOf(runner, `${isTurning ? 'turning' : 'still'}-${count}`, {
          'domain.blocks': [count / 8, count / 8],
          refine: { maxLevel: 0 },
          'physics.parameters': parameters,
        });
        errors.push(oneNorm(solver, await fluidOf(output), exact));
      }
      if (isTurning) uniformError = errors[cells.indexOf(16 * 2 ** finestLevel)];
      const trace = { x: cells, y: errors };
      checks.push(atLeast(`${label}: order`, convergenceOrder(trace), ORDER));
      panels.push(errorPanel(`${label}, 1-norm`, trace, ORDER));
    }
    const mesh = { 'refine.maxLevel': finestLevel, 'physics.parameters.finestLevel': finestLevel };
    const adaptive = await runOf(runner, 'adaptive', mesh);
    const field = await fluidOf(adaptive);
    checks.push(
      atMost('adaptive: drift of Σ κ q', drift(adaptive, ['q']), 1e-12),
      await constantCheck(runner, mesh),
    );
    console.log('AMR', oneNorm(solver, field, turned), uniformError, JSON.stringify(panels), pulse(0,1,1));
    const map = mapPanel('Pe = 100, adaptive, after a turn', [0, 3], [0, 3], [
      contours('walls', await adaptive.lastFrame('capacity'), [0.5]),
      contours('q at 0.1, 0.2 …', field, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]),
    ]);
    return { checks, figure: { title: 'A wedge in an annulus', panels: [map, ...panels] } };
  },
};
