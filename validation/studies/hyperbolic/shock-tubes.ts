import { flowOf, type Gas } from 'forestwave/solvers/euler';
import type { Curve, Panel } from '../../../src/plot/figure.js';
import { atLeast, atMost, worst, type Check } from '../../check.js';
import { gasRiemann } from '../../exact/gas-riemann.js';
import { exampleFile } from '../../files.js';
import type { Output } from '../../output.js';
import { dashed, dotted, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { cellsOf, integral, largest, smallest, type FrameCell } from './cells.js';
import { alongAngle, conservation, sampled, scatter, settings, within } from './shared.js';

const GAMMA = 1.4;
const SOLVERS = ['roe', 'hllc'];
/** No wave goes this far, and nothing comes this near from the sides of the square or the disk. */
const REACH = 0.5;

/** In cells. A jump that is spread evenly over six of them has this displacement. */
const MOST_SHIFT = 1.5;

/** States are density, velocity and pressure. */
const TUBES = [
  { label: 'Sod', left: [1, 0, 1], right: [0.125, 0, 0.1], end: 0.2 },
  { label: 'transonic fan', left: [1, 0.75, 1], right: [0.125, 0, 0.1], end: 0.2 },
  { label: 'strong shock', left: [1, 0, 1000], right: [1, 0, 0.01], end: 0.012 },
  { label: 'near vacuum', left: [1, -2, 0.4], right: [1, 2, 0.4], end: 0.15 },
];
type Tube = (typeof TUBES)[number];

/** `perUnit` is the number of the finest cells in a unit of length. */
const MESHES = [
  { label: 'strip', angle: 0, perUnit: 400, given: {} },
  {
    label: 'square',
    angle: 30,
    perUnit: 64,
    given: { domain: { x: [-1, 1], y: [-1, 1], patch: 16 }, refine: { minLevel: 1, maxLevel: 3 } },
  },
  {
    label: 'disk',
    angle: 30,
    perUnit: 80,
    given: {
      domain: { shape: 'disk', radius: 1, patch: 16 },
      refine: { minLevel: 1, maxLevel: 2 },
    },
  },
];

const stateOf = ([density, velocity, pressure]: number[]): Record<string, number> => ({
  density,
  velocity,
  pressure,
});

function exactDensity({ left, right, end }: Tube): (x: number) => number {
  const [l, r] = [left, right].map(([density, velocity, pressure]) => ({
    density,
    velocity,
    pressure,
    gamma: GAMMA,
  }));
  const solution = gasRiemann(l, r);
  return (x) => solution(x / end).density;
}

function settingsOf({ left, right, end }: Tube, more: object, given: object = {}): string[] {
  const parameters = { left: stateOf(left), right: stateOf(right), ...more };
  return settings({
    ...given,
    'physics.parameters': parameters,
    'time.end': end,
    frames: { every: end, format: 'vtk' },
  });
}

/** How far the exact profile would have to move to be as wrong: the error over its total variation. */
function displacement(cells: FrameCell[], angle: number, exact: (x: number) => number): number {
  const band = cells.filter((cell) => Math.abs(alongAngle(angle + 90)(cell)) < 0.15);
  const along = alongAngle(angle);
  const error = integral(band, (cell) => Math.abs(cell.values.density - exact(along(cell))));
  const { y } = sampled(exact, -REACH, REACH);
  const variation = y.slice(1).reduce((sum, value, k) => sum + Math.abs(value - y[k]), 0);
  return (2 * REACH * error) / integral(band, () => 1) / variation;
}

/** Without an entropy fix, the first-order scheme keeps a jump at the sonic point on any mesh. */
function sonicJump(output: Output, tube: Tube): number {
  const { x, y } = scatter(within(cellsOf(output), 0.03), 'density', 0);
  const steepest = (values: number[]): number =>
    largest(values.slice(1).map((value, k) => Math.abs(value - values[k])));
  return steepest(y) / steepest(x.map(exactDensity(tube)));
}

export const shockTubes: Study = {
  name: 'shock-tubes',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const file = exampleFile('shock-tube');
    const checks: Check[] = [];
    const panels: Panel[] = [];
    const outputs: Output[] = [];
    for (const tube of quick ? TUBES.slice(2) : TUBES) {
      const exact = exactDensity(tube);
      for (const { label, angle, perUnit, given } of quick ? MESHES.slice(0, 1) : MESHES) {
        const errors: Check[] = [];
        const curves: Curve[] = [];
        for (const riemann of quick ? [SOLVERS[TUBES.indexOf(tube) % 2]] : SOLVERS) {
          const name = `${tube.label}-${label}-${riemann}`.replaceAll(' ', '-');
          const output = await runner(name, file, settingsOf(tube, { riemann, angle }, given));
          const cells = within(cellsOf(output), REACH);
          const shift = perUnit * displacement(cells, angle, exact);
          errors.push(atMost(riemann, shift, MOST_SHIFT, 'cells'));
          curves.push(dotted(riemann, scatter(cells, 'density', angle)));
          outputs.push(output);
        }
        checks.push(worst(`${tube.label}, ${label}: displacement`, errors));
        curves.push(dashed('exact', sampled(exact, -REACH, REACH)));
        panels.push(panel(`${tube.label}, ${label}`, 'distance', 'density', curves));
      }
    }
    const plain = await runner(
      'first-order',
      file,
      settingsOf(TUBES[1], { limiter: 'first-order' }),
    );
    const pressures = outputs.map((output) =>
      smallest(cellsOf(output).map(({ values }) => flowOf(values as Gas, GAMMA).pressure)),
    );
    checks.push(
      atMost('sonic point, first order: step / exact', sonicJump(plain, TUBES[1]), 4),
      atLeast('least pressure', smallest(pressures), 0),
      conservation('change of any sum', outputs),
    );
    return { checks, figure: { title: 'Riemann problems of the Euler equations', panels } };
  },
};
