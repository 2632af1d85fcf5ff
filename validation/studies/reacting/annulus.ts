import solver from '../../../examples/annulus/solver.js';
import type { Curve, Panel } from '../../../src/plot/figure.js';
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

const ROUND = Array.from({ length: 121 }, (_, k) => (k * Math.PI) / 60);
const WALLS: Curve = {
  label: 'walls',
  x: RADII.flatMap((r) => [...ROUND.map((angle) => CENTRE[0] + r * Math.cos(angle)), NaN]),
  y: RADII.flatMap((r) => [...ROUND.map((angle) => CENTRE[1] + r * Math.sin(angle)), NaN]),
};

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
    'refine.regions': [
      { x: [1.6, 3], y: [1.6, 2], minLevel: mesh['refine.maxLevel'], from: 0.1, until: 0.4 },
    ],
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
    const cells = quick ? [16, 32] : [32, 48, 64, 96, 128];
    const turned = solution(PECLET_100);
    let uniformError = NaN;
    const finestLevel = quick ? 1 : 3;
    for (const { label, parameters } of quick ? FLOWS.slice(0, 1) : FLOWS) {
      const isTurning = parameters.diffusivity === PECLET_100;
      const exact = isTurning ? turned : solution(parameters.diffusivity);
      const errors: number[] = [];
      for (const count of cells) {
        const output = await runOf(runner, `${isTurning ? 'turning' : 'still'}-${count}`, {
          'domain.blocks': [count / 16, count / 16],
          'domain.patch': 16,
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
    const mesh = { 'refine.minLevel': quick ? 0 : 1, 'refine.maxLevel': finestLevel };
    const adaptive = await runOf(runner, 'adaptive', mesh);
    const field = await fluidOf(adaptive);
    checks.push(
      atMost('adaptive: drift of Σ κ q', drift(adaptive, ['q']), 1e-12),
      atMost(
        'adaptive: error over that of the uniform mesh',
        oneNorm(solver, field, turned) / uniformError,
        2,
      ),
      await constantCheck(runner, mesh),
    );
    const map = mapPanel(
      'Pe = 100, adaptive, after a turn',
      [-0.2, 3.2],
      [0.2, 2.8],
      [WALLS, contours('q at 0.1, 0.2 …', field, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7])],
    );
    return { checks, figure: { title: 'A wedge in an annulus', panels: [map, ...panels] } };
  },
};
