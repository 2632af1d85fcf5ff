/**
 * Maxima grids. A patch that overlaps one records its own peaks at every step, in vector code, and
 * hands them to the pixels when it leaves the mesh or the run ends.
 */
import { boxesOverlap, type Box, type CellRange, type Geometry } from '../../amr/geometry.js';
import type { Mesh } from '../../amr/mesh.js';
import type { Patch } from '../../amr/problem.js';
import { PEAKS } from '../../solvers/shallow-water/measures.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import { sharedFloat32 } from '../formats/grid.js';
import { STILL, type Ground } from '../model/ground.js';
import { copiesOf } from '../plan/date-line.js';
import type { MaximaPlan } from '../plan/plan.js';
import { eachPixelNear } from './chart.js';

/** Row by row from the south. */
export interface MaximaPixels {
  cells: CellRange;
  /** Whether the mesh steps down to it before any wave arrives. */
  isInundationGrid: boolean;
  bedInitial: Float32Array;
  bedFinal: Float32Array;
  /** The depth before any source acts; 0 on dry land. */
  depthInitial: Float32Array;
  /** One for each of `PEAKS`; -Infinity where nothing has been recorded. */
  peaks: Float32Array[];
}

const [ETA, DEPTH] = [PEAKS.indexOf('eta'), PEAKS.indexOf('depth')];
const ARRIVAL = PEAKS.indexOf('minusArrival');
const ROWS_AT_ONCE = 64;

export function createMaximaPixels(
  { cells, watched }: MaximaPlan,
  ground: Ground,
  dryDepth: number,
  end: number,
): MaximaPixels {
  const count = cells.columns * cells.rows;
  const [bedInitial, bedFinal, depthInitial] = [0, 1, 2].map(() => sharedFloat32(count));
  for (let row = 0; row < cells.rows; row += ROWS_AT_ONCE) {
    const strip = {
      ...cells,
      row: cells.row + row,
      rows: Math.min(ROWS_AT_ONCE, cells.rows - row),
    };
    const { bed, depth } = ground.atStart(strip);
    const lift = ground.liftAt(strip, end);
    for (let k = 0, pixel = row * cells.columns; k < bed.length; k++, pixel++) {
      bedInitial[pixel] = bed[k];
      bedFinal[pixel] = lift ? bed[k] + lift[k] : bed[k];
      depthInitial[pixel] = depth[k] > dryDepth ? depth[k] : 0;
    }
  }
  const peaks = PEAKS.map(() => sharedFloat32(count).fill(-Infinity));
  return {
    cells,
    isInundationGrid: watched !== undefined,
    bedInitial,
    bedFinal,
    depthInitial,
    peaks,
  };
}

/**
 * A cell of another level has another bed, so wet and dry must not be blended: its water counts for
 * a pixel only if it stands above the pixel's own bed, and for land only if a wave put it there.
 */
function speaksFor(
  pixel: number,
  pixels: MaximaPixels,
  patch: Patch,
  cell: number,
  p: WaterParameters,
): boolean {
  const { words, peaks, aux, plane } = patch;
  if (words[peaks + ETA * plane + cell] - pixels.bedFinal[pixel] <= p.dryDepth) return false;
  const isSea = pixels.depthInitial[pixel] > 0;
  if (patch.level > pixels.cells.level) {
    return isSea === words[aux + STILL * plane + cell] - words[aux + cell] > p.dryDepth;
  }
  if (isSea) return true;
  const hasArrived = words[peaks + ARRIVAL * plane + cell] > -Infinity;
  return hasArrived && !pixels.isInundationGrid && pixels.bedInitial[pixel] >= p.seaLevel;
}

function offer(
  pixel: number,
  pixels: MaximaPixels,
  patch: Patch,
  cell: number,
  p: WaterParameters,
): void {
  const { words, plane } = patch;
  const { cells, peaks } = pixels;
  const isOwnLevel = patch.level === cells.level;
  const eta = words[patch.peaks + ETA * plane + cell];
  if (eta === -Infinity || !(isOwnLevel || speaksFor(pixel, pixels, patch, cell, p))) return;
  for (let k = 0; k < peaks.length; k++) {
    const isDerived = k === DEPTH && !isOwnLevel;
    const value = isDerived ? eta - pixels.bedFinal[pixel] : words[patch.peaks + k * plane + cell];
    if (value > peaks[k][pixel]) peaks[k][pixel] = value;
  }
}

export function flushPeaks(
  patch: Patch,
  pixels: MaximaPixels,
  geometry: Geometry,
  p: WaterParameters,
): void {
  const { cells } = pixels;
  // Walk the finer of the two grids.
  const perCell = 2 ** Math.max(cells.level - patch.level, 0);
  const perPixel = 2 ** Math.max(patch.level - cells.level, 0);
  /** For some cells of the grid's level, whose pixels lie in rows from `first` on. */
  const flush = (range: CellRange, first: number): void => {
    const i0 = Math.max(patch.column * perCell, range.column * perPixel);
    const j0 = Math.max(patch.row * perCell, range.row * perPixel);
    const i1 = Math.min(
      (patch.column + patch.columns) * perCell,
      (range.column + range.columns) * perPixel,
    );
    const j1 = Math.min((patch.row + patch.rows) * perCell, (range.row + range.rows) * perPixel);
    for (let j = j0; j < j1; j++) {
      const cellRow = (Math.floor(j / perCell) - patch.row) * patch.stride - patch.column;
      const pixelRow =
        first + (Math.floor(j / perPixel) - range.row) * range.columns - range.column;
      for (let i = i0; i < i1; i++)
        offer(
          pixelRow + Math.floor(i / perPixel),
          pixels,
          patch,
          cellRow + Math.floor(i / perCell),
          p,
        );
    }
  };
  if (geometry.mapping) eachPixelNear(patch, cells, geometry, flush);
  else flush(cells, 0);
}

export class MaximaKeeper {
  private readonly boxes: Box[];
  /** Above this level, several patches may lie in one pixel. */
  private readonly sharedAbove: number;

  /** `job` is the visit that calls `flushPeaks`. */
  constructor(
    grids: readonly MaximaPlan[],
    private readonly mesh: Mesh,
    private readonly job: number,
  ) {
    this.boxes = grids.flatMap(({ cells }) => copiesOf(mesh.geometry.boxOf(cells), mesh.geometry));
    this.sharedAbove =
      Math.min(...grids.map(({ cells }) => cells.level)) + Math.log2(mesh.storage.layout.size);
  }

  cover(fresh: readonly number[]): void {
    const { mesh, boxes } = this;
    if (boxes.length === 0) return;
    mesh.recordPeaks(
      fresh.filter((slot) => boxes.some((box) => boxesOverlap(box, mesh.boxOf(slot)))),
    );
  }

  flush(slots: Iterable<number>): void {
    const { mesh, job } = this;
    const { peaks, level } = mesh.storage;
    const recording = [...slots].filter((slot) => peaks[slot]);
    mesh.visit(
      job,
      recording.filter((slot) => level[slot] <= this.sharedAbove),
    );
    for (const slot of recording) if (level[slot] > this.sharedAbove) mesh.visit(job, [slot]);
  }
}
