/** The three examples of Fazio and LeVeque (2003). */
import type { Panel } from '../../../src/plot/figure.js';
import { atMost, within, type Check } from '../../check.js';
import { gasRiemann, starOf, type GasState } from '../../exact/gas-riemann.js';
import { exampleFile } from '../../files.js';
import { mean, traceOf, valueAt, type Trace } from '../../measures.js';
import type { Output } from '../../output.js';
import { dashed, dotted, panel } from '../../panels.js';
import type { Findings, Runner, Study } from '../../study.js';
import { cellsOf, largest } from './cells.js';
import { conservation, gaugeOf, ROUNDING, sampled, settings } from './shared.js';

type Part = { checks: Check[]; panels: Panel[] };

const FILE = exampleFile('piston');
const PATCH = 8;
/** Whole patches allow 96 or 104 cells, not the paper's 100. */
const COARSE = 96;

const blocksOf = (cells: number): object => ({ 'domain.blocks': [cells / PATCH, 1] });

const farthest = (coarse: Trace, fine: Trace): number =>
  largest(coarse.x.map((time, k) => Math.abs(coarse.y[k] - valueAt(fine, time))));

/** Frames hold single precision, so each cell of a row has a gauge. */
const EVERY_CELL = Array.from({ length: COARSE }, (_, k) => ({
  name: k === COARSE - 1 ? 'piston' : `cell${k}`,
  x: (k + 0.5) / COARSE,
  y: 0.5,
}));

function changeOfMasses(output: Output): number {
  const masses = EVERY_CELL.map(({ name }) => gaugeOf(output, name, 'mass').y);
  const changes = [masses.slice(0, COARSE / 2), masses.slice(COARSE / 2)].flatMap((gas) => {
    const sums = gas[0].map((_, step) => mean(gas.map((cell) => cell[step])));
    return sums.map((sum) => Math.abs(sum / sums[0] - 1));
  });
  return largest(changes);
}

function paths(title: string, runs: Record<string, Output>, fields: string[]): Panel {
  const curves = Object.entries(runs).flatMap(([label, output], k) =>
    fields.map((field) => ({
      label,
      ...gaugeOf(output, 'piston', field),
      style: k ? ('dashed' as const) : ('line' as const),
    })),
  );
  return panel(title, 'time', 'position', curves);
}

async function closedTube(runner: Runner, fineCells: number): Promise<Part> {
  const given = { 'time.end': 0.7, 'physics.parameters': { left: { pressure: 10 } } };
  const coarse = await runner(
    'tube',
    FILE,
    settings({ ...given, ...blocksOf(COARSE), gauges: EVERY_CELL }),
  );
  const fine = await runner('fine-tube', FILE, settings({ ...given, ...blocksOf(fineCells) }));
  const [rough, smooth] = [coarse, fine].map((output) => gaugeOf(output, 'piston', 'interface'));
  return {
    checks: [
      atMost(
        `tube: interface, ${COARSE} against ${fineCells} cells`,
        farthest(rough, smooth),
        1e-3,
      ),
      atMost("tube: change of each gas's mass", changeOfMasses(coarse), ROUNDING),
      conservation('tube: change of any sum', [coarse, fine]),
    ],
    panels: [
      paths('closed tube: the interface', { [`${COARSE} cells`]: coarse, finer: fine }, [
        'interface',
      ]),
    ],
  };
}

const SHOCKED = { density: 4.3333, velocity: 3.2817, pressure: 15, gamma: 1.4 };
const SHOCK = { from: 0.3, speed: 4.2661 };
const TARGETS = [
  { label: 'helium', gas: { density: 0.1379, velocity: 0, pressure: 1, gamma: 1.67 }, end: 0.09 },
  { label: 'R22', gas: { density: 3.1538, velocity: 0, pressure: 1, gamma: 1.249 }, end: 0.18 },
];

/** Each cell of a row, as its position and its state. */
function profileOf(output: Output, right: GasState): (GasState & { x: number })[] {
  const cells = cellsOf(output).filter(({ y }) => y < 1 / PATCH);
  return cells.map(({ x: xi, values: { mass, momentum, energy, interface: middle } }) => {
    const [stretch, gamma] = xi < 0.5 ? [2 * middle, SHOCKED.gamma] : [2 - 2 * middle, right.gamma];
    const velocity = momentum / mass;
    const pressure = ((gamma - 1) * (energy - 0.5 * momentum * velocity)) / stretch;
    return { x: middle + (xi - 0.5) * stretch, density: mass / stretch, velocity, pressure, gamma };
  });
}

async function shockOnto(
  runner: Runner,
  { label, gas, end }: (typeof TARGETS)[number],
): Promise<Part> {
  const { density, velocity, pressure, gamma } = SHOCKED;
  const step = (behind: number, ahead: number, beyond: number): object => ({
    // Samples that fall on a jump take its middle, so that the cells' means add up.
    formula: (x: number): number =>
      mean(
        [x - 1e-9, x + 1e-9].map((at) => (at < SHOCK.from ? behind : at < 0.5 ? ahead : beyond)),
      ),
    spacing: [1e-5, 1],
  });
  const output = await runner(label, {
    domain: { x: [0, 1], y: [0, 1], blocks: [200 / PATCH, 1], patch: PATCH },
    time: { end },
    physics: { equations: 'two-gases', parameters: { right: gas } },
    initial: {
      mass: step(density, 1, gas.density),
      momentum: step(density * velocity, 0, 0),
      energy: step(
        pressure / (gamma - 1) + 0.5 * density * velocity ** 2,
        1 / (gamma - 1),
        1 / (gas.gamma - 1),
      ),
    } as never,
    refine: { maxLevel: 0 },
    frames: { every: end, format: 'vtk' },
  });
  const profile = profileOf(output, gas);
  const star = starOf(SHOCKED, gas);
  const since = end - (0.5 - SHOCK.from) / SHOCK.speed;
  const beside = profile.toSorted((a, b) => a.x - b.x).slice(95, 105);
  const solution = gasRiemann(SHOCKED, gas);
  const farthestFrom = (name: 'pressure' | 'velocity'): number =>
    beside
      .map((cell) => cell[name])
      .sort((a, b) => Math.abs(b - star[name]) - Math.abs(a - star[name]))[0];
  return {
    checks: [
      within(`${label}: p*`, farthestFrom('pressure'), star.pressure, 0.01),
      within(`${label}: u*`, farthestFrom('velocity'), star.velocity, 0.01),
    ],
    panels: (['density', 'pressure'] as const).map((name) =>
      panel(`air and ${label}, t = ${end}`, 'x', name, [
        dotted('200 cells', traceOf(profile.map((cell) => [cell.x, cell[name]]))),
        dashed(
          'exact',
          sampled((x) => solution((x - 0.5) / since)[name], 0, 1),
        ),
      ]),
    ),
  };
}

async function piston(runner: Runner, fineCells: number, end: number): Promise<Part> {
  const given = { 'time.end': end };
  const coarse = await runner(
    'piston',
    FILE,
    settings({ ...given, ...blocksOf(COARSE), gauges: EVERY_CELL }),
  );
  const fine = await runner('fine-piston', FILE, settings({ ...given, ...blocksOf(fineCells) }));
  const [rough, smooth] = [coarse, fine].map((output) => gaugeOf(output, 'piston', 'piston'));
  // The work of the air outside, at unit pressure, goes into the gas and into the piston's mass of ½.
  const { initial, final } = coarse.summary.conserved.energy;
  const speed = gaugeOf(coarse, 'piston', 'pistonSpeed').y.at(-1) as number;
  const work = 1 - rough.y[rough.y.length - 1];
  return {
    checks: [
      atMost(
        `piston: position, ${COARSE} against ${fineCells} cells`,
        farthest(rough, smooth),
        0.01,
      ),
      within(
        'piston: energy gained / work done',
        (final - initial + 0.25 * speed ** 2) / work,
        1,
        0.01,
      ),
      atMost("piston: change of each gas's mass", changeOfMasses(coarse), ROUNDING),
    ],
    panels: [
      paths('the piston and the interface', { [`${COARSE} cells`]: coarse, finer: fine }, [
        'piston',
        'interface',
      ]),
    ],
  };
}

export const twoGases: Study = {
  name: 'two-gases',
  needsShared: false,
  isDry: true,
  async perform(runner, quick): Promise<Findings> {
    const parts = [
      await closedTube(runner, quick ? 192 : 2000),
      await piston(runner, quick ? 48 : 400, quick ? 1 : 20),
    ];
    for (const target of TARGETS.slice(quick ? 1 : 0)) parts.push(await shockOnto(runner, target));
    const panels = parts.flatMap((part) => part.panels);
    return {
      checks: parts.flatMap((part) => part.checks),
      figure: { title: 'Two gases on a moving mesh', panels, columns: 2 },
    };
  },
};
