/** A Gaussian hump only a few cells wide spreads over a flat ocean, where the exact solution is known. */
import type { Case } from 'forestwave';
import { atMost, within, worst } from '../check.js';
import { crest, during, misfit, type Trace } from '../measures.js';
import { dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

const DEPTH = 4000;
const CELERITY = Math.sqrt(9.81 * DEPTH);
const CELL = 1000;
/** The hump's standard deviation. It is low enough for the linear solution to hold. */
const WIDTH = 3 * CELL;
const HEIGHT = 0.01;
const BEARINGS = [0, 15, 30, 45];
/** Records are compared from this far before the crest's arrival until this far after it. */
const WINDOW = 10 * WIDTH;

/** Bessel's integral, by the midpoint rule, which is exact to rounding with this many points. */
function besselJ0(x: number): number {
  const count = Math.ceil(x / 2) + 20;
  let sum = 0;
  for (let k = 0; k < count; k++) sum += Math.cos(x * Math.sin((Math.PI * (k + 0.5)) / count));
  return sum / count;
}

/** The exact record at a distance, by the Hankel transform. Like the cells, it is a mean over a cell. */
function exactRecord(distance: number, times: number[]): Trace {
  const [count, step] = [4000, 6 / WIDTH / 4000];
  const modes = Array.from({ length: count }, (_, n) => {
    const k = (n + 0.5) * step;
    const spectrum = WIDTH ** 2 * Math.exp(-0.5 * k * k * (WIDTH ** 2 + CELL ** 2 / 12));
    return { k, weight: HEIGHT * spectrum * besselJ0(k * distance) * k * step };
  });
  const at = (time: number): number =>
    modes.reduce((sum, { k, weight }) => sum + weight * Math.cos(CELERITY * k * time), 0);
  return { x: times, y: times.map(at) };
}

/** The centre of the cell nearest to a point, so that no gauge interpolates. */
const placeAt = (distance: number, bearing: number): { x: number; y: number } => {
  const [x, y] = [Math.cos, Math.sin].map(
    (part) => CELL * (Math.floor((distance / CELL) * part((bearing * Math.PI) / 180)) + 0.5),
  );
  return { x, y };
};

/** A quarter of the ocean, between two walls through the hump. */
function spreadingHump(scheme: 'fourth-order' | 'classic', distance: number): Case {
  const blocks = Math.ceil((distance + WINDOW) / (32 * CELL));
  const side: [number, number] = [0, 32 * blocks * CELL];
  const formula = (x: number, y: number): number =>
    HEIGHT * Math.exp((-0.5 * (x * x + y * y)) / WIDTH ** 2);
  return {
    name: 'Spreading hump',
    domain: { x: side, y: side, blocks: [blocks, blocks], patch: 32, boundary: 'wall' },
    time: { end: (distance + WINDOW) / CELERITY },
    physics: { scheme, manning: 0 },
    topography: -DEPTH,
    initial: { surface: { formula, spacing: CELL / 4 } },
    refine: { maxLevel: 0 },
    gauges: BEARINGS.map((bearing) => ({ name: `${bearing}`, ...placeAt(distance, bearing) })),
  };
}

export const hump: Study = {
  name: 'spreading-hump',
  needsShared: false,
  async perform(runner, quick) {
    const distance = (quick ? 100 : 200) * CELL;
    const output = await runner('fourth-order', spreadingHump('fourth-order', distance));
    const classic = quick ? undefined : await runner('classic', spreadingHump('classic', distance));
    const gauges = BEARINGS.map((bearing) => {
      const [name, title] = [`${bearing}`, `${bearing}°`];
      const { x, y } = placeAt(distance, bearing);
      const passing = (record: Trace): Trace =>
        during(record, (distance - WINDOW) / CELERITY, Infinity);
      const model = passing(output.gauge(name));
      const exact = exactRecord(Math.hypot(x, y), model.x);
      return {
        height: within(title, crest(model).height, crest(exact).height, 0.04, 'm'),
        shape: atMost(title, misfit(model, exact), 0.1, '%'),
        panel: panel(`${title} from the grid's axis`, 'time, s', 'surface, m', [
          { label: 'fourth-order', ...model },
          dashed('exact', exact),
          ...(classic ? [{ label: 'classic', ...passing(classic.gauge(name)) }] : []),
        ]),
      };
    });
    const checks = [
      worst(
        'crest, worst of 4',
        gauges.map(({ height }) => height),
      ),
      worst(
        'misfit, worst of 4',
        gauges.map(({ shape }) => shape),
      ),
    ];
    const panels = gauges.map((gauge) => gauge.panel);
    return { checks, figure: { title: 'A spreading hump', panels, columns: 2 } };
  },
};
