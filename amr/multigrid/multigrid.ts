/**
 * Solves a solver's elliptic equations on the leaves of one level and all finer ones together, with
 * fluxes matched where levels meet.
 *
 * The cycle is Popinet's (2015, Function 1): restrict the residual, then correct from coarse to fine.
 * It goes down only as far as the equation is stiff. Anderson's method, which is a Krylov method for a
 * linear equation, combines each correction with the one before.
 */
import { NumericalFailure } from '../stepping/numerical-failure.js';
import { JOB, ORDER } from '../parallel/jobs.js';
import type { SolveLayout } from '../patch/layout.js';
import type { Mesh } from '../simulation/mesh.js';
import { answerEntries } from '../patch/record.js';
import type { GridWorker } from './grid-worker.js';
import { Hierarchy } from './hierarchy.js';
import { EQUATION_PLANES, fluxOffset, SETTING, TASK, WORK } from './planes.js';
import { smoothingSweeps, solvingSweeps, type Sweep } from './smoothing.js';

export interface SolveRecord {
  name: string;
  solves: number;
  cycles: number;
  mostCycles: number;
}

export interface Occasion {
  /** The coarsest level to solve on, and how far `time` is through the step of the one above it. */
  level: number;
  blend: number;
  time: number;
  dt: number;
}

/** Sweeps alone solve an equation that is no stiffer than this sooner than coarser grids would. */
const EASY_STIFFNESS = 6;
const MOST_CYCLES = 200;
/** The residual may fall faster than the error does, so no cycle is trusted to leave less than this. */
const FASTEST_RATE = 0.1;
/** Errors this small are those of a wave's far tail, or of rounding. */
const NEGLIGIBLE = 1e-30;
const ROUNDING = 16 * Number.EPSILON;

export class Multigrid {
  records: SolveRecord[];
  private readonly hierarchy: Hierarchy;
  /** The active leaves of all ranks, as slots; and this rank's, and those of them beside coarser ones, as nodes. */
  private slots: number[] = [];
  private leaves: number[] = [];
  private rim: number[] = [];
  /** This rank's active nodes by level, from `bottom` up; none if no coarser grid is needed. */
  private tiers?: number[][];
  private bottom = 0;
  private stiffness = 0;
  private bottomSweeps: Sweep[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly worker: GridWorker,
    private readonly tolerances: readonly number[],
  ) {
    this.hierarchy = new Hierarchy(mesh);
    this.records = mesh.storage.layout.solves.map(({ name }) => ({
      name,
      solves: 0,
      cycles: 0,
      mostCycles: 0,
    }));
  }

  solveAll(timing: SolveLayout['timing'], occasion: Occasion): void {
    this.mesh.storage.layout.solves.forEach(
      (solve, k) => solve.timing === timing && this.solve(k, occasion),
    );
  }

  private solve(index: number, { level, time, blend, dt }: Occasion): void {
    const { mesh } = this;
    const { order, newer, layout } = mesh.storage;
    const all = mesh.leaves.filter((slot) => mesh.storage.level[slot] >= level);
    const own = mesh.distribution.owned(all);
    this.hierarchy.update();
    order[ORDER.part] = index;
    order[ORDER.lowest] = level;
    order[ORDER.blend] = blend;
    order[ORDER.dt] = dt;
    mesh.runHere(JOB.assemble, own, time);
    mesh.distribution.share(all, answerEntries(mesh.storage));
    this.activate(all, level);
    if (this.slots.length > 0) this.iterate(index, time);
    if (layout.solves[index].isConservative) this.run(TASK.conserve, this.leaves);
    mesh.runHere(JOB.finish, own, time);
    for (let finer = level; finer < mesh.levels.length; finer++) {
      mesh.levels[finer].afterStep?.start();
      mesh.levels[finer].afterStep?.finish();
      newer[finer] ^= 1;
    }
  }

  /** Picks the leaves that have an equation, and the grids above them that are needed. */
  private activate(all: Int32Array, lowest: number): void {
    const { mesh, hierarchy } = this;
    const { isActive, ofSlot, parent, level, beside } = mesh.storage.byNode;
    isActive.fill(0, 0, mesh.nodes.length);
    this.slots = Array.from(all).filter((slot) => mesh.answer(slot) >= 0);
    // A parent is a quarter as stiff as its children.
    let atRoots = 0;
    let bottom = Infinity;
    this.stiffness = 0;
    for (const slot of this.slots) {
      const [leaf, stiffness] = [ofSlot[slot], mesh.answer(slot)];
      for (let node = leaf; node >= 0 && !isActive[node]; node = parent[node]) isActive[node] = 1;
      this.stiffness = Math.max(this.stiffness, stiffness);
      atRoots = Math.max(atRoots, stiffness / 4 ** level[leaf]);
      bottom = Math.min(bottom, level[leaf]);
    }
    this.leaves = this.slots.map((slot) => ofSlot[slot]).filter((node) => hierarchy.owns(node));
    const isCoarser = (node: number, other: number): boolean =>
      other >= 0 && level[other] < level[node];
    this.rim = this.leaves.filter(
      (node) =>
        level[node] > lowest &&
        [0, 1, 2, 3].some((side) => isCoarser(node, beside[4 * node + side])),
    );
    const isFlat = this.stiffness <= EASY_STIFFNESS;
    mesh.storage.order[ORDER.isFlat] = +isFlat;
    while (!isFlat && bottom > 0 && atRoots * 4 ** bottom > EASY_STIFFNESS) bottom--;
    this.bottom = bottom;
    this.bottomSweeps = solvingSweeps(isFlat ? this.stiffness : atRoots * 4 ** bottom);
    this.tiers = isFlat
      ? undefined
      : hierarchy.byLevel.map((nodes) =>
          nodes.filter((node) => isActive[node] && hierarchy.owns(node)),
        );
  }

  private iterate(index: number, time: number): void {
    const { mesh, hierarchy } = this;
    const { order, layout } = mesh.storage;
    const { isConservative } = layout.solves[index];
    const smoothing = smoothingSweeps(layout.solves[index]);
    // A residual cannot be smaller than the rounding of its largest terms.
    const tolerance = Math.max(this.tolerances[index], ROUNDING * (1 + this.stiffness));
    hierarchy.exchange(hierarchy.strips, this.isLeaf, WORK.perDiagonal * layout.plane, 1);
    this.restrict(TASK.restrictEquation, 0, EQUATION_PLANES);
    let [cycles, first, before, correction] = [0, NaN, NaN, 0];
    for (; ; cycles++) {
      const [bound, size, lastCorrection] = this.measure(correction);
      // The residual's bound is far above the error of a stiff equation, whose next corrections would
      // add up to less. But a conservative solve ends by adding that residual.
      const rate = Math.max(bound / before, FASTEST_RATE);
      const estimate =
        rate < 1 && !isConservative ? (lastCorrection * rate) / (1 - rate) : Infinity;
      const error = Math.min(bound, estimate);
      // A guess that is carried forward in time needs one cycle, or its errors would grow.
      if (error <= NEGLIGIBLE || (cycles > 0 && error <= tolerance * size)) break;
      if (cycles === 0) first = bound;
      if (!(bound < Infinity) || cycles === MOST_CYCLES)
        this.giveUp(index, time, cycles, bound / first, error / (tolerance * size));
      before = bound;
      this.correct(smoothing);
      order[ORDER.settings + SETTING.history] = cycles > 0 ? this.weightOfLastStep() : 0;
      this.run(TASK.improve, this.leaves);
      correction = this.largestAnswer(0);
    }
    const record = this.records[index];
    record.solves++;
    record.cycles += cycles;
    record.mostCycles = Math.max(record.mostCycles, cycles);
  }

  /** Works out the residual, and returns the largest of its bounds, of the values and of the ranks' `correction`. */
  private measure(correction: number): Float64Array {
    const { mesh, hierarchy } = this;
    const { layout } = mesh.storage;
    hierarchy.exchange(hierarchy.strips, this.isLeaf, WORK.x * layout.plane, 1);
    this.run(TASK.edgeFluxes, this.rim);
    hierarchy.exchange(hierarchy.strips, this.isLeaf, fluxOffset(layout), 1, [
      0,
      4 * layout.size,
      0,
      1,
    ]);
    this.run(TASK.residual, this.leaves);
    const largest = Float64Array.of(this.largestAnswer(0), this.largestAnswer(1), correction);
    mesh.communicator.reduce(largest, 'max');
    return largest;
  }

  private largestAnswer(which: number): number {
    const { answers, nodes } = this.mesh.storage;
    let largest = 0;
    for (const node of this.leaves)
      largest = Math.max(largest, answers[2 * (-1 - nodes[node]) + which]);
    return largest;
  }

  /** One cycle, which leaves a correction in each leaf. */
  private correct(smoothing: Sweep[]): void {
    const { tiers, bottom, hierarchy } = this;
    if (!tiers) return this.sweep(this.leaves, this.isLeaf, this.bottomSweeps, true);
    const { plane } = this.mesh.storage.layout;
    this.restrict(TASK.restrictResidual, WORK.residual, 1);
    for (let level = bottom; level < tiers.length; level++) {
      const isHere = this.isOn(level);
      if (level > bottom) this.run(TASK.prolong, tiers[level]);
      this.sweep(
        tiers[level],
        isHere,
        level > bottom ? smoothing : this.bottomSweeps,
        level === bottom,
      );
      if (level === tiers.length - 1) return;
      hierarchy.exchange(hierarchy.strips, isHere, WORK.correction * plane, 1);
      this.run(TASK.fillCorrection, this.parentsOn(level));
      hierarchy.exchange(hierarchy.downward, isHere, WORK.correction * plane, 1);
    }
  }

  private restrict(task: number, first: number, planes: number): void {
    const { tiers, hierarchy } = this;
    const offset = first * this.mesh.storage.layout.plane;
    for (let level = (tiers?.length ?? 0) - 2; level >= this.bottom; level--) {
      hierarchy.exchange(hierarchy.upward, this.isOn(level + 1), offset, planes);
      this.run(task, this.parentsOn(level));
      // Prolongation reads the parent's conductances.
      if (task === TASK.restrictEquation)
        hierarchy.exchange(hierarchy.downward, this.isOn(level), offset, planes);
    }
  }

  private sweep(
    nodes: number[],
    isSwept: (node: number) => boolean,
    sweeps: Sweep[],
    isFromZero: boolean,
  ): void {
    const { order, layout } = this.mesh.storage;
    sweeps.forEach(({ reach, momentum, colour }, k) => {
      const to = (sweeps.length - 1 - k) & 1;
      const keep = k > 0 || !isFromZero;
      order[ORDER.to] = WORK.correction + to;
      order[ORDER.from] = WORK.correction + 1 - to;
      order[ORDER.settings + SETTING.keep] = +keep;
      order[ORDER.settings + SETTING.history] = +(k > 1 || !isFromZero);
      order[ORDER.settings + SETTING.reach] = reach;
      order[ORDER.settings + SETTING.momentum] = momentum;
      order[ORDER.settings + SETTING.colour] = colour;
      if (keep)
        this.hierarchy.exchange(
          this.hierarchy.strips,
          isSwept,
          order[ORDER.from] * layout.plane,
          1,
        );
      this.run(TASK.relax, nodes);
    });
  }

  /** The sums are taken in Morton order, so that they depend on neither threads nor ranks. */
  private weightOfLastStep(): number {
    const { storage, distribution } = this.mesh;
    this.run(TASK.compare, this.leaves);
    distribution.share(this.slots, answerEntries(storage));
    let [product, square] = [0, 0];
    for (const slot of this.slots) {
      product += storage.answers[2 * slot];
      square += storage.answers[2 * slot + 1];
    }
    return square > 0 ? product / square : 0;
  }

  private giveUp(
    index: number,
    time: number,
    cycles: number,
    growth: number,
    excess: number,
  ): never {
    const { mesh } = this;
    mesh.distribution.share(this.slots, answerEntries(mesh.storage));
    const slot = this.slots.reduce((a, b) => (mesh.answer(b) > mesh.answer(a) ? b : a));
    const spot = mesh.agreeOnSpot(slot, () => this.worker.worstCell(slot));
    const why = !Number.isFinite(growth)
      ? 'its equation or its solution is not a finite number'
      : `after ${cycles} cycles its error had ${growth > 1 ? 'grown' : 'stalled'}, to ${excess.toPrecision(2)} times the tolerance`;
    throw new NumericalFailure(
      `the solve for ${this.records[index].name} failed: ${why}, worst`,
      time,
      spot,
    );
  }

  private run(task: number, nodes: number[]): void {
    this.mesh.storage.order[ORDER.detail] = task;
    this.mesh.runHere(JOB.multigrid, nodes);
  }

  private parentsOn(level: number): number[] {
    return (this.tiers as number[][])[level].filter((node) => !this.isLeaf(node));
  }

  private readonly isLeaf = (node: number): boolean => this.mesh.nodes[node] < 0;

  private isOn(level: number): (node: number) => boolean {
    return (node) => this.mesh.storage.byNode.level[node] === level;
  }
}
