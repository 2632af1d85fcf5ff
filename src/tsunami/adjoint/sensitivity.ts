/**
 * How much a wave at each place will add to a target's record (after Davis and LeVeque 2016).
 *
 * Let (η', q') be a hump that is released at the target, at age s. A wave w = (η, q/c) then adds
 * v·w to the record s later, per unit of area, where v = (η', −q'/c) and c = √(gH). Over all the
 * time that is left, the square of that sums to wᵀMw, with M = ∫ v vᵀ ds. So M is stored, and no
 * frame of the wave itself: it is smooth in space and time, and still knows directions.
 */
import type { Box } from '../../../amr/index.js';
import { sharedFloat32 } from '../../grids/grid.js';
import type { LinearWaves } from './linear-waves.js';
import { TILE, within, type Raster } from './sea.js';

/** M is stored for this many lengths of time, in equal steps up to the whole run. */
export const SPANS_OF_TIME = 48;
/** Of M, in the order ηη, ηx, ηy, xx, xy, yy. */
export const ENTRIES = 6;
/** The coarse cells slow the hump's shorter waves by about 3 %, so it is followed for longer. */
const EXTRA_TIME = 1.03;
/** The hump takes longer than this to pass a cell. */
const STEPS_PER_SAMPLE = 6;
/** The hump has not reached a tile whose M is below this share of the largest. */
const NEGLIGIBLE = 1e-6;

/** Targets that share one hump. */
export interface Sensitivity {
  /** c M, by span of time, tile and entry. The factor c makes it the same as a wave shoals. */
  matrices: Float32Array;
  /** In m², of the sea from which the targets can be reached at all. */
  area: number;
}

export interface Adjoint {
  tiles: Raster;
  /** The side of the cells on which it was solved, in metres. */
  cellSize: number;
  groups: Sensitivity[];
  /** Round each target, where all tags count. */
  surroundings: Box[];
}

export const tilesOf = ({ box, columns, rows, dx, dy, wraps }: Raster): Raster => ({
  box,
  columns: columns / TILE,
  rows: rows / TILE,
  dx: dx * TILE,
  dy: dy * TILE,
  wraps,
});

/** Adds v vᵀ c of every wet cell to its tile's sums. */
function addSample(waves: LinearWaves, speeds: Float64Array, sums: Float64Array): void {
  const { eta, eastFlow, northFlow, spans } = waves;
  const { columns, rows, widths, height } = waves.sea;
  for (let j = 0; j < rows; j++) {
    const [first, span] = [j * columns, spans[j]];
    const south = within(j - 1, rows, true) * columns - first;
    const [perHeight, perWidth] = [(0.5 * span) / height, 0.5 / widths[j]];
    const firstTile = Math.floor(j / TILE) * (columns / TILE);
    for (let i = 0, k = first; i < columns; i++, k++) {
      const c = speeds[k];
      if (c === 0) continue;
      const own = eta[k];
      const x = -perHeight * (eastFlow[k] + eastFlow[i >= span ? k - span : k - span + columns]);
      const y = -perWidth * (northFlow[k] + northFlow[k + south]);
      const perSpeed = 1 / c;
      const at = ENTRIES * (firstTile + ((i / TILE) | 0));
      sums[at] += c * own * own;
      sums[at + 1] += own * x;
      sums[at + 2] += own * y;
      sums[at + 3] += perSpeed * x * x;
      sums[at + 4] += perSpeed * x * y;
      sums[at + 5] += perSpeed * y * y;
    }
  }
}

/** Follows a hump for the length of the run, and yields the share that is done. */
export function* sensitivityTo(
  hump: Float64Array,
  waves: LinearWaves,
  gravity: number,
  end: number,
): Generator<number, Sensitivity, void> {
  const { columns, depth, widths, height } = waves.sea;
  const tileOf = (cell: number): number =>
    Math.floor(cell / columns / TILE) * (columns / TILE) + Math.floor((cell % columns) / TILE);
  const wetCells = new Uint8Array(depth.length / TILE ** 2);
  depth.forEach((own, cell) => (wetCells[tileOf(cell)] += +(own > 0)));
  const speeds = depth.map((own) => Math.sqrt(gravity * own));

  const duration = (EXTRA_TIME * end) / SPANS_OF_TIME;
  const steps = Math.max(Math.ceil(duration / waves.longestStep), 1);
  const sums = new Float64Array(ENTRIES * wetCells.length);
  const matrices = sharedFloat32(SPANS_OF_TIME * sums.length);
  const stride = Math.min(STEPS_PER_SAMPLE, steps);
  waves.release(hump);
  for (let span = 0, taken = 0; span < SPANS_OF_TIME; span++) {
    for (let step = 0; step < steps; step++) {
      waves.step(duration / steps);
      if (++taken % stride > 0) continue;
      addSample(waves, speeds, sums);
      yield taken / (steps * SPANS_OF_TIME);
    }
    for (let k = 0; k < sums.length; k++)
      matrices[span * sums.length + k] = sums[k] / (wetCells[(k / ENTRIES) | 0] || 1);
  }

  const least = NEGLIGIBLE * sums.reduce((a, b) => Math.max(a, b));
  let area = 0;
  depth.forEach((own, cell) => {
    if (own > 0 && sums[ENTRIES * tileOf(cell)] >= least)
      area += widths[Math.floor(cell / columns)] * height;
  });
  return { matrices, area };
}
