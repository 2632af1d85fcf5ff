/**
 * Limits each patch's level by how much its waves will matter.
 *
 * The importance of all waves on their way to a target is about constant, and measures its record.
 * So the run sets its own threshold, for each group of targets: a share of the largest total so
 * far, spread evenly over the sea. What falls below it adds up to less than that share.
 */
import {
  LevelLimits,
  type Callback,
  type Geometry,
  type Mesh,
  type PatchTask,
  type Refinement,
  type SavedCallback,
  type Simulation,
  type Slots,
} from '../../../amr/index.js';
import type { TsunamiRun } from '../data.js';
import { importanceOn } from './importance.js';
import { SPANS_OF_TIME, type Adjoint } from './sensitivity.js';

/** The total includes waves that only pass near a target, so its record loses far less than this. */
const SHARE = 0.03;
/** A level costs an eighth of the next, so it is worth its cost for an eighth of the importance. */
const COST_OF_LEVEL = 8;

export class AdjointGuide implements Callback {
  /** By group, a patch's importance; and then its area. */
  readonly tasks: PatchTask[];
  private largestTotals: number[];

  constructor(
    private readonly adjoint: Adjoint,
    private readonly run: TsunamiRun,
    geometry: Geometry,
  ) {
    const importance = importanceOn(adjoint.tiles, run, geometry);
    this.largestTotals = adjoint.groups.map(() => 0);
    this.tasks = [
      ...adjoint.groups.map(
        ({ matrices }): PatchTask =>
          (patch, span) =>
            importance(patch, matrices, (span * matrices.length) / SPANS_OF_TIME),
      ),
      (patch) => patch.columns * patch.rows * patch.area(patch.columns / 2, patch.rows / 2),
    ];
  }

  refinement({ mesh }: Simulation): Refinement {
    // The first mesh is built before the sources act.
    if (mesh.patchCount === 0) return {};
    const { leaves } = mesh;
    const ofLeaves = this.importances(mesh, leaves);
    this.largestTotals = ofLeaves.map((values, group) =>
      Math.max(
        this.largestTotals[group],
        values.reduce((sum, value) => (value < Infinity ? sum + value : sum), 0),
      ),
    );
    return {
      finestForTags: (slots) =>
        this.levelsFor(mesh, slots, slots === leaves ? ofLeaves : this.importances(mesh, slots)),
    };
  }

  save(): SavedCallback {
    return { state: { adjointTotals: this.largestTotals } };
  }

  restore({ adjointTotals }: { adjointTotals: number[] }): void {
    this.largestTotals = adjointTotals;
  }

  /** By group and patch. It is infinite round the targets, where the coarse sea says too little. */
  private importances(mesh: Mesh, slots: Slots): number[][] {
    const { groups, surroundings } = this.adjoint;
    const left = Math.ceil(SPANS_OF_TIME * (1 - mesh.time / this.run.end));
    const span = Math.min(Math.max(left, 1), SPANS_OF_TIME) - 1;
    const near = new Set(surroundings.flatMap((box) => mesh.leavesIn(box)));
    return groups.map((_, group) =>
      mesh
        .mapPatches(this.tasks[group], slots, span)
        .map((value, k) => (near.has(slots[k]) ? Infinity : value)),
    );
  }

  private levelsFor(mesh: Mesh, slots: Slots, importances: number[][]): number[] {
    const { groups } = this.adjoint;
    const limits = new LevelLimits(this.run.levels, mesh.time);
    const thresholds = groups.map(({ area }, group) => (SHARE * this.largestTotals[group]) / area);
    return mesh.mapPatches(this.tasks[groups.length], slots).map((area, k) => {
      // With no total yet, any importance is infinitely above the threshold, and none gives NaN.
      let ratio = importances.reduce(
        (most, values, group) => Math.max(most, values[k] / (thresholds[group] * area) || 0),
        0,
      );
      if (ratio >= 1) return Infinity;
      let level = limits.ceiling(mesh.boxOf(slots[k]));
      for (; ratio < 1 && level > 0; ratio *= COST_OF_LEVEL) level--;
      return level;
    });
  }
}
