import type { Panel } from '../../../src/plot/figure.js';
import { atMost, type Check } from '../../check.js';
import { weedCentre } from '../../exact/basin.js';
import { exampleFile } from '../../files.js';
import { pixelsOf, type Output } from '../../output.js';
import type { Runner, Study } from '../../study.js';
import { contours, drift, gaugeRows, largest, mapPanel, settings } from './shared.js';

const SPECIES = ['weed', 'nutrient', 'mucilage'];
const MODELS = [
  { label: 'plane', equations: 'mucilage', layers: [''], omega2: 0 },
  { label: '3D', equations: 'mucilage-3d', layers: ['1', '2', '3', '4', '5'], omega2: 0.001 },
];
type Model = (typeof MODELS)[number];

/** What the reaction alone makes of (1, 1, 0) by t = 1.2, from a separate calculation. */
const REACTED = [0.30325791, 0.8855256, 1.73508176];
const NO_REACTION = { alpha: 0, gamma: 0, delta: 0, phi: 0 };
/** About a quarter of a turn. */
const CARRIED_FOR = 0.15;
const FINEST_CELL = 0.625;
/** One on the finest level, and one on the coarsest. */
const GAUGES = [
  { name: 'fine', x: 15, y: 15 },
  { name: 'coarse', x: 90, y: 30 },
];

const runOf = (runner: Runner, model: Model, label: string, changes: object): Promise<Output> =>
  runner(
    `${model.equations}-${label}`,
    exampleFile('mucilage'),
    settings({ 'physics.equations': model.equations, ...changes }),
  );

async function uniformCheck(runner: Runner, model: Model): Promise<Check> {
  const output = await runOf(runner, model, 'uniform', {
    initial: Object.fromEntries(model.layers.map((layer) => [`weed${layer}`, 1])),
    'time.cfl': 0.45,
    refine: { maxLevel: 0, regions: [{ x: [12, 18], y: [12, 18], minLevel: 2 }] },
    gauges: GAUGES,
  });
  const count = model.layers.length;
  const errors = GAUGES.flatMap(({ name }) =>
    (gaugeRows(output, name).at(-1) as number[])
      .slice(1, 1 + 3 * count)
      .map((value, k) => value - REACTED[Math.floor(k / count)]),
  );
  return atMost(`${model.label}, uniform data: worst error`, largest(errors), 1e-4);
}

async function transportChecks(runner: Runner, model: Model): Promise<Check[]> {
  const { label, layers, omega2 } = model;
  const output = await runOf(runner, model, 'inert', {
    'physics.parameters.reaction': NO_REACTION,
    'time.end': CARRIED_FOR,
    'frames.every': CARRIED_FOR,
    // Faint, or it would refine the whole mesh.
    initial: Object.fromEntries(layers.map((layer, k) => [`mucilage${layer}`, 0.01 * (1 + k)])),
  });
  const drifts = SPECIES.map((name) =>
    drift(
      output,
      layers.map((layer) => name + layer),
    ),
  );
  const sums = [0, 0, 0];
  for (const layer of layers) {
    for (const { x, y, value } of pixelsOf(await output.lastFrame(`weed${layer}`)))
      [x, y, 1].forEach((weight, k) => (sums[k] += weight * value));
  }
  const off = weedCentre(omega2, CARRIED_FOR).map((at, k) => sums[k] / sums[2] - at);
  return [
    atMost(`${label}, no reaction: worst drift of a mass`, largest(drifts), 1e-12),
    atMost(
      `${label}, no reaction: cells that the weed is off course`,
      Math.hypot(...off) / FINEST_CELL,
      0.25,
    ),
  ];
}

async function surfacePanels(output: Output, layer: string): Promise<Panel[]> {
  const [weed, mucilage] = [
    await output.frames(`weed${layer}`),
    await output.frames(`mucilage${layer}`),
  ];
  return [1, 2, 3, 4].map((k) =>
    mapPanel(
      `the top layer at t = ${(0.3 * k).toFixed(1)}`,
      [0, 100],
      [0, 40],
      [
        contours('weed at 0.05 and 0.2', weed[k], [0.05, 0.2]),
        contours('mucilage at 0.1, 0.3 and 0.9', mucilage[k], [0.1, 0.3, 0.9]),
      ],
    ),
  );
}

export const mucilage: Study = {
  name: 'mucilage',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const model of quick ? MODELS.slice(0, 1) : MODELS)
      checks.push(await uniformCheck(runner, model), ...(await transportChecks(runner, model)));
    if (!quick) {
      const output = await runOf(runner, MODELS[1], 'published', {});
      const ledgers = Object.values(output.summary.conserved);
      const unexplained = SPECIES.map((_, k) => {
        const own = ledgers.slice(5 * k, 5 * k + 5);
        const total = (entry: 'unexplained' | 'final'): number =>
          own.reduce((sum, ledger) => sum + ledger[entry], 0);
        return total('unexplained') / total('final');
      });
      checks.push(
        atMost("the paper's run: unexplained share of a mass", largest(unexplained), 1e-12),
      );
      panels.push(...(await surfacePanels(output, '5')));
    }
    return { checks, figure: { title: 'Mucilage in a basin', panels, columns: 2 } };
  },
};
