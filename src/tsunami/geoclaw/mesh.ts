/** GeoClaw's levels, with any ratios, on quadtrees, whose ratio is always two. */
import { MAX_LEVEL, type Box } from '../../../amr/index.js';
import { MOST_BLOCKS } from '../../case/schema.js';
import type { DataFile } from './data-file.js';

export type Pair = [number, number];

export interface MeshChoice {
  blocks: Pair;
  patch: 8 | 16 | 32;
  /** Ours, for each of GeoClaw's from the coarsest. */
  levels: number[];
}

/** Small patches spend more of their time on ghost cells, so they must fit better to be chosen. */
const PATCH_COST = [
  [32, 0],
  [16, 0.9],
  [8, 3],
] as const;
/** The finest level decides both the cost and the answer. */
const FINEST_WEIGHT = 3;
/** The coarsest covers the whole domain at all times. */
const COARSEST_WEIGHT = 0.6;

/** The cells that each of GeoClaw's levels has across the whole domain. */
export function geoclawCells(claw: DataFile, amr: DataFile): Pair[] {
  const [count] = amr.row('amr_levels_max').wholeNumbers(1);
  const cells = [claw.row('num_cells').wholeNumbers(1, 2) as Pair];
  if (count === 1) return cells;
  const [alongX, alongY] = ['x', 'y'].map((axis) =>
    amr.row(`refinement_ratios_${axis}`).wholeNumbers(1, count - 1, Infinity),
  );
  for (let k = 0; k < count - 1; k++)
    cells.push([cells[k][0] * alongX[k], cells[k][1] * alongY[k]]);
  return cells;
}

/** The level whose cell counts are nearest to some, in ratio. */
export function nearestLevel(
  { blocks, patch }: Omit<MeshChoice, 'levels'>,
  [columns, rows]: Pair,
): number {
  return Math.max(
    0,
    Math.round(Math.log2((columns * rows) / (blocks[0] * blocks[1] * patch ** 2)) / 2),
  );
}

/** The finest level is at least as fine as GeoClaw's, and every level as near to its own as may be. */
export function chooseMesh(cells: Pair[]): MeshChoice | undefined {
  let best: { choice: MeshChoice; cost: number } | undefined;
  for (const [patch, patchCost] of PATCH_COST) {
    for (let finest = MAX_LEVEL; finest >= 0; finest--) {
      const blocks = cells[cells.length - 1].map((count) =>
        Math.ceil(count / (patch * 2 ** finest)),
      ) as Pair;
      if (blocks[0] * blocks[1] > MOST_BLOCKS) break;
      const levels = cells.map((own) => Math.min(nearestLevel({ blocks, patch }, own), finest));
      levels[levels.length - 1] = finest;
      const misfits = cells.map((own, k) =>
        own.reduce(
          (sum, count, axis) =>
            sum + Math.abs(Math.log2((blocks[axis] * patch * 2 ** levels[k]) / count)),
          0,
        ),
      );
      const cost =
        patchCost +
        FINEST_WEIGHT * misfits[misfits.length - 1] +
        COARSEST_WEIGHT * misfits[0] +
        misfits.reduce((a, b) => a + b) / misfits.length;
      // Of equals the first stays, which has the fewest blocks.
      if (!best || cost < best.cost - 1e-9) best = { choice: { blocks, patch, levels }, cost };
    }
  }
  return best?.choice;
}

/** What every part of an import needs to know. */
export interface Frame extends MeshChoice {
  domain: Box;
  geographic: boolean;
  /** GeoClaw's t0. A case starts at 0. */
  start: number;
  /** Counted from `start`; Infinity if the run is a number of steps. */
  end: number;
}

/** Ours for one of GeoClaw's, which count from 1 and may exceed those that exist. */
export function levelOf({ levels }: Frame, geoclawLevel: number): number {
  return levels[Math.min(Math.max(Math.round(geoclawLevel), 1), levels.length) - 1];
}

/** Without the noise that sums leave in the last digits. */
export const tidy = (value: number): number => Number(value.toPrecision(13));

export function rectangleFor(
  { geographic }: Frame,
  box: Box,
): Partial<Record<'lon' | 'lat' | 'x' | 'y', Pair>> {
  const [x, y] = [box.x.map(tidy) as Pair, box.y.map(tidy) as Pair];
  return geographic ? { lon: x, lat: y } : { x, y };
}

export function boundsOf(points: readonly (readonly number[])[]): Box {
  const range = (axis: number): Pair =>
    points.reduce<Pair>(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    );
  return { x: range(0), y: range(1) };
}
