/**
 * Maxima grids. A patch that overlaps one records its own peaks at every step, in vector code, and
 * hands them to the pixels when it leaves the mesh or the run ends.
 */
import {
  boxesOverlap,
  type Box,
  type Callback,
  type CellRange,
  type Geometry,
  type Mesh,
  type Patch,
  type PatchTask,
  type SavedCallback,
  type Simulation,
} from '../../amr/index.js';
import { eachPixelNear } from '../grids/chart.js';
import { copiesOf } from '../grids/date-line.js';
import { sharedFloat32 } from '../grids/grid.js';
import type { Physics } from '../model/model.js';
import type { MaximaGrid, MaximaOutput } from '../model/presentation.js';
import type { MaximaPlan } from '../model/settings.js';

export function createMaximaGrid(plan: MaximaPlan, output: MaximaOutput): MaximaGrid {
  const { columns, rows } = plan.cells;
  const peaks = Array.from({ length: output.peaks }, () =>
    sharedFloat32(columns * rows).fill(-Infinity),
  );
  return { ...plan, peaks, known: output.known(plan.cells) };
}

/** Hands the peaks of a patch to the pixels that it overlaps. */
function flushPeaks(
  patch: Patch,
  grid: MaximaGrid,
  geometry: Geometry,
  offer: Physics['offerPeaks'],
): void {
  const { cells } = grid;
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
        offer(grid, pixelRow + Math.floor(i / perPixel), patch, cellRow + Math.floor(i / perCell));
    }
  };
  if (geometry.mapping) eachPixelNear(patch, cells, geometry, flush);
  else flush(cells, 0);
}

export class MaximaRecorder implements Callback {
  readonly tasks: [PatchTask];
  private readonly boxes: Box[];
  /** Above this level, several patches may lie in one pixel, and must write it one at a time. */
  private readonly sharedAbove: number;

  constructor(
    private readonly grids: readonly MaximaGrid[],
    geometry: Geometry,
    offer: Physics['offerPeaks'],
  ) {
    this.tasks = [(patch) => grids.forEach((grid) => flushPeaks(patch, grid, geometry, offer))];
    this.boxes = grids.flatMap(({ cells }) => copiesOf(geometry.boxOf(cells), geometry));
    this.sharedAbove =
      Math.min(...grids.map(({ cells }) => cells.level)) + Math.log2(geometry.domain.patch);
  }

  afterRegrid({ mesh }: Simulation, born: readonly number[]): void {
    mesh.recordPeaks(
      born.filter((slot) => this.boxes.some((box) => boxesOverlap(box, mesh.boxOf(slot)))),
    );
  }

  beforeRegrid({ mesh }: Simulation, leaving: readonly number[]): void {
    this.collect(mesh, mesh.withPeaks(leaving));
  }

  atEnd({ mesh }: Simulation): void {
    this.collect(mesh, mesh.withPeaks());
  }

  /** Each rank has recorded only its own patches. Joining twice does no harm. */
  save({ mesh }: Simulation): SavedCallback {
    for (const map of this.maps) mesh.communicator.reduce(map, 'max');
    return { maps: this.maps };
  }

  restore(_: unknown, readMap: (into: Float32Array) => void): void {
    for (const map of this.maps) readMap(map);
  }

  private get maps(): Float32Array[] {
    return this.grids.flatMap(({ peaks }) => peaks);
  }

  private collect(mesh: Mesh, slots: number[]): void {
    const sharesPixels = (slot: number): boolean => mesh.levelOf(slot) > this.sharedAbove;
    mesh.forEachPatch(
      this.tasks[0],
      slots.filter((slot) => !sharesPixels(slot)),
    );
    for (const slot of slots.filter(sharesPixels)) mesh.forEachPatch(this.tasks[0], [slot]);
  }
}
