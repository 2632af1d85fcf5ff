/** Refines the mesh to each inundation grid when a wave or a source comes near it, and for good. */
import {
  boxesOverlap,
  type Box,
  type Callback,
  type Geometry,
  type Mesh,
  type PatchTask,
  type Refinement,
  type SavedCallback,
  type Simulation,
} from '../../../amr/index.js';
import { copiesOf } from '../../grids/date-line.js';
import { markedBoxes, regionsOver } from '../../model/settings.js';
import type { TsunamiRun } from '../data.js';
import { heightWithin } from './wave-height.js';

/** A grid is refined at this share of the height that counts as an arrival. */
const TRIGGER_SHARE = 0.5;

export class InundationTrigger implements Callback {
  readonly tasks: [PatchTask];
  private steppedDownAt: (number | null)[];

  constructor(
    private readonly run: TsunamiRun,
    private readonly geometry: Geometry,
  ) {
    const { watched, parameters } = run.data;
    this.steppedDownAt = run.maxima.map(() => null);
    this.tasks = [(patch, grid) => heightWithin(patch, watched[grid] as Box, geometry, parameters)];
  }

  refinement({ mesh }: Simulation): Refinement {
    const { run, geometry, steppedDownAt } = this;
    run.data.watched.forEach((box, grid) => {
      if (
        box &&
        steppedDownAt[grid] === null &&
        this.isDisturbed(mesh, copiesOf(box, geometry), grid)
      )
        steppedDownAt[grid] = mesh.time;
    });
    return {
      regions: run.maxima.flatMap((grid, k) =>
        steppedDownAt[k] === null ? [] : regionsOver(grid, geometry),
      ),
    };
  }

  save(): SavedCallback {
    return { state: { steppedDownAt: this.steppedDownAt } };
  }

  restore({ steppedDownAt }: { steppedDownAt: (number | null)[] }): void {
    this.steppedDownAt = steppedDownAt;
  }

  private isDisturbed(mesh: Mesh, watched: Box[], grid: number): boolean {
    const { marks, data } = this.run;
    if (markedBoxes(marks, mesh).some((box) => watched.some((copy) => boxesOverlap(box, copy))))
      return true;
    const { arrivalHeight, refine } = data.parameters;
    const threshold = TRIGGER_SHARE * Math.min(arrivalHeight, refine.waveHeight ?? Infinity);
    const slots = [...new Set(watched.flatMap((box) => mesh.leavesIn(box)))];
    return mesh.mapPatches(this.tasks[0], slots, grid).some((height) => height > threshold);
  }
}
