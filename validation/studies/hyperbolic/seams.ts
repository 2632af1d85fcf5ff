/** A bell turns with a solid body, and is stopped where three blocks meet. */
import type { Case } from 'forestwave';
import type { Point } from 'forestwave/solver';
import type { Panel } from '../../../src/plot/figure.js';
import { atLeast, atMost, type Check } from '../../check.js';
import { convergenceOrder, traceOf } from '../../measures.js';
import { dotted, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { cellsOf, errorOf, largest, type FrameCell } from './cells.js';
import { errorPanel, SECOND_ORDER } from './shared.js';

const RADIANS = Math.PI / 180;
const PATCH = 16;
/** A mark would stand out from the cells a little further off. Both are in cells from a seam. */
const [BESIDE, NEARBY] = [2, 8];

interface Stage {
  label: string;
  domain: Case['domain'];
  /** The axis, the share of a turn, and the bell at its end. */
  centre: [number, number];
  end: number;
  bell(at: Point): number;
  /** Where a place in the domain's coordinates is carried by then. */
  carried(x: number, y: number): Point;
  spacing: number;
  /** The distance to the nearest seam, and the cells in a unit of it on level 0. */
  fromSeam(at: Point): number;
  perUnit: number;
}

/** Half a turn about (1, -1, 0) takes one corner of the cube to its opposite, past another. */
const GLOBE: Stage = {
  label: 'globe',
  domain: { shape: 'globe', patch: PATCH },
  centre: [-45, 0],
  end: 0.5,
  bell: ({ x, y, z }) => Math.exp(12 * ((x + y + z) / Math.sqrt(3) / Math.hypot(x, y, z) - 1)),
  carried(lon, lat) {
    const [x, y] = [Math.cos, Math.sin].map(
      (part) => Math.cos(RADIANS * lat) * part(RADIANS * lon),
    );
    return { x: -y, y: -x, z: -Math.sin(RADIANS * lat) };
  },
  spacing: 0.25,
  fromSeam({ x, y, z }) {
    const [, second, first] = [x, y, z].map(Math.abs).sort((a, b) => a - b);
    return (first - second) * Math.SQRT1_2;
  },
  perUnit: PATCH / (Math.PI / 2),
};

const HALF_SIDE = 0.4;

const DISK: Stage = {
  label: 'disk',
  domain: { shape: 'disk', radius: 1, patch: PATCH, boundary: 'wall' },
  centre: [0, 0],
  end: 0.5,
  bell: ({ x, y }) => Math.exp(-40 * ((x - HALF_SIDE) ** 2 + (y - HALF_SIDE) ** 2)),
  carried: (x, y) => ({ x: -x, y: -y, z: 0 }),
  spacing: 0.002,
  fromSeam({ x, y }) {
    const [second, first] = [x, y].map(Math.abs).sort((a, b) => a - b);
    const fromSquare = Math.abs(first - HALF_SIDE);
    return first < HALF_SIDE ? fromSquare : Math.min(fromSquare, (first - second) * Math.SQRT1_2);
  },
  perUnit: PATCH / (2 * HALF_SIDE),
};

const caseOf = ({ domain, centre, end, bell, carried, spacing }: Stage, level: number): Case => ({
  domain,
  time: { end },
  physics: { equations: 'transport', earthRadius: 1, parameters: { centre } },
  initial: { q: { formula: (x, y) => bell(carried(x, y)), spacing } },
  refine: { minLevel: level, maxLevel: level },
  frames: { every: end, format: 'vtk' },
});

export const seams: Study = {
  name: 'seams',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const levels = quick ? [1, 2] : [1, 2, 3];
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const stage of quick ? [GLOBE] : [GLOBE, DISK]) {
      const { label, bell } = stage;
      const errors = { x: levels.map((level) => PATCH << level), y: [] as number[] };
      let cells: FrameCell[] = [];
      for (const level of levels) {
        cells = cellsOf(await runner(`${label}-${level}`, caseOf(stage, level)));
        errors.y.push(errorOf(cells, 'q', bell));
      }
      const perUnit = stage.perUnit * 2 ** levels[levels.length - 1];
      const misses = cells
        .filter((cell) => bell(cell) > 0.05 && bell(cell) < 0.7)
        .map((cell) => [perUnit * stage.fromSeam(cell), Math.abs(cell.values.q - bell(cell))]);
      const worstIn = (from: number, to: number): number =>
        largest(misses.filter(([off]) => off >= from && off < to).map(([, miss]) => miss));
      checks.push(
        atLeast(`${label}: order`, convergenceOrder(errors), SECOND_ORDER),
        atMost(
          `${label}: error beside seams / nearby`,
          worstIn(0, BESIDE) / worstIn(BESIDE, NEARBY),
          1.25,
        ),
      );
      const flank = dotted('cells', traceOf(misses.filter(([off]) => off < 3 * NEARBY)));
      panels.push(
        errorPanel(label, errors, 2),
        panel(`${label}: the flank of the bell`, 'cells from a seam', 'error', [flank]),
      );
    }
    return { checks, figure: { title: 'A bell on a corner of three blocks', panels, columns: 2 } };
  },
};
