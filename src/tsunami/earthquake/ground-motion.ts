/** Moves the seabed as the sources say, and measures how much water the waves displace. */
import type { Callback, Patch, PatchTask, SavedCallback, Simulation } from '../../../amr/index.js';
import { extentOf } from '../../grids/grid.js';
import { integralOver } from '../../model/integral.js';
import type { TsunamiRun } from '../data.js';
import { depthIn } from '../fields.js';
import { movesBetween, nextSnapshot } from './displacement.js';

/** How often in a run the water of an incoming wave is measured, since it enters little by little. */
const MEASUREMENTS = 48;

export class GroundMotion implements Callback {
  readonly tasks: [PatchTask];
  private movedUpTo = -Infinity;
  private displaced = 0;
  private measurements = 0;

  constructor(private readonly run: TsunamiRun) {
    const { dryDepth, seaLevel } = run.data.parameters;
    const heightIn = (patch: Patch, cell: number): number =>
      depthIn(patch, cell) > dryDepth ? Math.abs(patch.words[patch.state + cell] - seaLevel) : 0;
    this.tasks = [(patch) => integralOver(patch, (cell) => heightIn(patch, cell))];
  }

  nextTime(time: number): number {
    return nextSnapshot(this.run.data.sources, time);
  }

  needsShortSteps(time: number): boolean {
    return this.run.data.sources.some((source) => movesBetween(source, time, time));
  }

  atSync(simulation: Simulation): void {
    const { mesh } = simulation;
    const moving = this.run.data.sources.filter((source) =>
      movesBetween(source, this.movedUpTo, mesh.time),
    );
    this.movedUpTo = mesh.time;
    if (moving.length > 0) {
      // Neighbours hold the moving ground in their ghost cells.
      const near = mesh.withNeighbours(moving.flatMap((source) => mesh.leavesIn(extentOf(source))));
      // On the globe, a cell's mean takes in a little of the ground beyond it.
      simulation.renewAuxiliary(mesh.geometry.mapping ? mesh.withNeighbours(near) : near);
    }
    if (moving.length > 0 || mesh.time === 0) this.displaced = mesh.sumOverPatches(this.tasks[0]);
  }

  record({ mesh }: Simulation): void {
    if (!this.run.data.waves.some(Boolean) || this.measurements >= this.dueBy(mesh.time)) return;
    this.measurements++;
    this.displaced = Math.max(this.displaced, mesh.sumOverPatches(this.tasks[0]));
  }

  save(): SavedCallback {
    return { state: { displaced: this.displaced, measurements: this.measurements } };
  }

  restore(
    { displaced, measurements = Infinity }: { displaced: number; measurements?: number },
    _: unknown,
    time: number,
  ): void {
    this.displaced = displaced;
    this.measurements = Math.min(measurements, this.dueBy(time));
    this.movedUpTo = time;
  }

  private dueBy(time: number): number {
    return Math.floor((MEASUREMENTS * time) / this.run.end) + 1;
  }
}
