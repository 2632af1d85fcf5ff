/**
 * Solves a solver's elliptic equations on the leaves of one level and all finer ones together, with
 * fluxes matched where levels meet.
 *
 * The cycle is Popinet's (2015, Function 1): restrict the residual, then correct from coarse to fine.
 * It goes down only as far as the equation is stiff. Anderson's method, which is a Krylov method for a
 * linear equation, combines each correction with the one before.
 *
 * With a negligible `own` and nothing that holds the solution's level, sweeps cannot find its mean, so
 * each cycle shifts it by a constant.
 */
import { NumericalFailure } from '../stepping/numerical-failure.js';
import type { ArgumentsOf } from '../parallel/jobs.js';
import type { Boundary } from '../geometry/geometry.js';
import type { SolveLayout } from '../patch/layout.js';
import type { Mesh } from '../simulation/mesh.js';
import { resultEntries } from '../patch/record.js';
import { isFixedAt } from './grid-ghosts.js';
import { HELD, type GridWorker } from './grid-worker.js';
import { Hierarchy } from './hierarchy.js';
import { EQUATION_PLANES, fluxOffset, WORK } from './planes.js';
import {
  NEARLY_SINGULAR,
  smoothingSweeps,
  solvingSweeps,
  stiffnessOfGrid,
  type Sweep,
} from './smoothing.js';

export interface SolveRecord {
  name: string;
  solves: number;
  cycles: number;
  mostCycles: number;
  /** Only if rounding kept a solve from its tolerance: the largest error then, as a share of the largest value. */
  worstError?: number;
}

export interface SolveTime {
  /** The coarsest level to solve on, and how far `time` is through the step of the one above it. */
  level: number;
  blend: number;
  time: number;
  dt: number;
}

/** Up to this stiffness, sweeps on the leaves alone are quicker than cycles over coarser grids. */
const EASY_STIFFNESS = 6;
const MOST_CYCLES = 200;
/** The residual may fall faster than the error, so a cycle is taken to leave at least this share of it. */
const LEAST_CONTRACTION = 0.1;
/** Errors this small are those of a wave's far tail, or of rounding. */
const NEGLIGIBLE = 1e-30;
const ROUNDING = 16 * Number.EPSILON;
/** A residual at the level of rounding has stalled once a cycle leaves this share of it. */
const STALLED = 0.9;
/** A solve that rounding leaves further off than this has failed. */
const USELESS_ERROR = 0.01;

export class Multigrid {
  records: SolveRecord[];
  private readonly hierarchy: Hierarchy;
  private grid: ArgumentsOf<'residual'> = { solve: 0, isFlat: true, isLongRange: false };
  /** The active leaves of all ranks, as slots. */
  private slots: number[] = [];
  /** This rank's active leaves, and those of them beside coarser ones, as nodes. */
  private leaves: number[] = [];
  private besideCoarser: number[] = [];
  /** This rank's active nodes by level, and the parents among them. Empty for a flat solve. */
  private tiers: number[][] = [];
  private parents: number[][] = [];
  /** The level of the coarsest grid. */
  private bottom = 0;
  private stiffness = 0;
  private bottomSweeps: Sweep[] = [];
  private isNearlySingular = false;
  /** Per equation: whether `own` was 0 in every cell, when all levels were last solved together. */
  private readonly isPoisson: boolean[] = [];
  /** Whether only `own` fixes the solution's mean. */
  private isFloating = false;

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

  solveAll(timing: SolveLayout['timing'], when: SolveTime): void {
    this.mesh.storage.layout.solves.forEach(
      (solve, k) => solve.timing === timing && this.solve(k, when),
    );
  }

  private solve(index: number, when: SolveTime): void {
    const { level, time, dt } = when;
    const { mesh } = this;
    const { newer, layout } = mesh.storage;
    this.hierarchy.update();
    const all = this.hierarchy.leavesFrom(level);
    this.assemble(index, all, when);
    this.activate(index, all, level);
    if (this.slots.length > 0) this.iterate(index, time);
    if (layout.solves[index].isConservative) mesh.runHere('conserve', this.leaves);
    mesh.run('finish', all, { solve: index, dt }, time);
    for (let finer = level; finer < mesh.levels.length; finer++) {
      mesh.levels[finer].afterStep?.start();
      mesh.levels[finer].afterStep?.finish();
      newer[finer] ^= 1;
    }
  }

  /** A cell whose `own` is 0 keeps its guess, unless that would leave no cell to solve for. */
  private assemble(solve: number, all: Int32Array, { level, time, blend, dt }: SolveTime): void {
    const { mesh } = this;
    const run = (isPoisson: boolean): void =>
      mesh.runAndShare('assemble', all, { solve, level, blend, dt, isPoisson }, time);
    if (all.length < mesh.patchCount) return run(this.isPoisson[solve]);
    run(false);
    this.isPoisson[solve] =
      all.every(
        (slot) => mesh.resultOf(slot) < 0 && mesh.resultOf(slot, 1) !== HELD.skippedPatch,
      ) && all.some((slot) => mesh.resultOf(slot, 1) === HELD.someCells);
    if (this.isPoisson[solve]) run(true);
  }

  /** Whether no side, coarser level or cell that keeps its guess holds the solution's level. */
  private isUnheld(solve: number, all: Int32Array): boolean {
    const { mesh } = this;
    const { reflected, solves } = mesh.layout;

    const holds = (boundary: Boundary, side: number): boolean =>
      boundary === 'wall'
        ? reflected[side >> 1][solves[solve].unknown]
        : isFixedAt(boundary, solves[solve]);
    return (
      all.length === mesh.patchCount &&
      !mesh.geometry.domain.boundaries.some(holds) &&
      all.every((slot) => mesh.resultOf(slot, 1) === HELD.none)
    );
  }

  /** Picks the leaves that have an equation, and the grids above them that are needed. */
  private activate(solve: number, all: Int32Array, lowest: number): void {
    const { mesh, hierarchy } = this;
    const { isActive, ofSlot, parent, level, beside } = mesh.storage.byNode;
    isActive.fill(0, 0, mesh.nodes.length);
    this.slots = Array.from(all).filter((slot) => mesh.resultOf(slot) >= 0);
    // A parent is a quarter as stiff as its children.
    let atRoots = 0;
    let bottom = Infinity;
    this.stiffness = 0;
    for (const slot of this.slots) {
      const [leaf, stiffness] = [ofSlot[slot], mesh.resultOf(slot)];
      for (let node = leaf; node >= 0 && !isActive[node]; node = parent[node]) isActive[node] = 1;
      this.stiffness = Math.max(this.stiffness, stiffness);
      atRoots = Math.max(atRoots, stiffness / 4 ** level[leaf]);
      bottom = Math.min(bottom, level[leaf]);
    }
    this.leaves = this.slots.map((slot) => ofSlot[slot]).filter((node) => hierarchy.owns(node));
    const isCoarser = (node: number, other: number): boolean =>
      other >= 0 && level[other] < level[node];
    this.besideCoarser = this.leaves.filter(
      (node) =>
        level[node] > lowest &&
        [0, 1, 2, 3].some((side) => isCoarser(node, beside[4 * node + side])),
    );
    const isFlat = this.stiffness <= EASY_STIFFNESS;

    while (!isFlat && bottom > 0 && atRoots * 4 ** bottom > EASY_STIFFNESS) bottom--;
    this.bottom = bottom;
    const atBottom = isFlat ? this.stiffness : atRoots * 4 ** bottom;
    const cellsAcross = Math.max(mesh.geometry.columns(0), mesh.geometry.rows(0));
    this.isNearlySingular = atBottom > NEARLY_SINGULAR;
    // Screening confines the unknown to about √stiffness / 2 cells.
    this.grid = {
      solve,
      isFlat,
      isLongRange: this.isNearlySingular || atRoots > cellsAcross ** 2 / 4,
    };
    this.isFloating = this.isNearlySingular && this.isUnheld(solve, all);
    this.bottomSweeps = solvingSweeps(
      this.isNearlySingular ? Math.min(atBottom, stiffnessOfGrid(cellsAcross)) : atBottom,
    );
    this.tiers = (isFlat ? [] : hierarchy.byLevel).map((nodes) =>
      nodes.filter((node) => isActive[node] && hierarchy.owns(node)),
    );
    this.parents = this.tiers.map((nodes) => nodes.filter((node) => !this.isLeaf(node)));
  }

  private iterate(index: number, time: number): void {
    const { mesh, hierarchy } = this;
    const { layout } = mesh;
    const { isConservative } = layout.solves[index];
    const smoothing = smoothingSweeps(layout.solves[index]);
    const tolerance = this.tolerances[index];
    const record = this.records[index];
    // The residual's bound cannot fall below the rounding of its largest terms.
    const floor = ROUNDING * (1 + this.stiffness);
    hierarchy.exchange(hierarchy.strips, this.isLeaf, WORK.perDiagonal * layout.plane, 1);
    this.restrict('restrictEquation', 0, EQUATION_PLANES);
    let [cycles, first, before, correction, earlierCorrection] = [0, NaN, NaN, 0, Infinity];
    for (; ; cycles++) {
      if (this.isFloating) correction = Math.max(correction, this.shiftMean(index));
      const [bound, size, lastCorrection] = this.measure(correction);
      // For a stiff equation the residual's bound is far above the error, so the error is also estimated
      // as the sum of the corrections to come. A conservative solve adds its residual, and needs the bound.
      // Nearly singular, smooth errors hardly show in the residual, so the corrections must shrink too.
      const slowest = this.isNearlySingular ? lastCorrection / earlierCorrection : 0;
      const contraction = Math.max(bound / before, slowest, LEAST_CONTRACTION);
      const estimate =
        contraction < 1 && !isConservative
          ? (lastCorrection * contraction) / (1 - contraction)
          : Infinity;
      const error = Math.min(bound, estimate);
      // A guess that is carried forward in time needs one cycle, or its errors would grow.
      if (error <= NEGLIGIBLE || (cycles > 0 && error <= tolerance * size)) break;
      if (bound <= floor * size && bound >= STALLED * before) {
        const left =
          Math.min(bound, isConservative ? Infinity : lastCorrection / (1 - STALLED)) / size;
        if (left > USELESS_ERROR)
          this.fail(
            index,
            time,
            `\`own\` is so small that rounding leaves an error of ${left.toPrecision(2)} times the solution`,
          );
        if (left > tolerance) record.worstError = Math.max(record.worstError ?? 0, left);
        break;
      }
      if (cycles === 0) first = bound;
      else earlierCorrection = lastCorrection;
      if (!(bound < Infinity))
        this.fail(index, time, 'its equation or its solution is not a finite number');
      if (cycles === MOST_CYCLES)
        this.fail(index, time, this.whyUnsolved(index, bound / first, error / (tolerance * size)));
      before = bound;
      this.correct(smoothing);
      mesh.runHere('improve', this.leaves, { weight: cycles > 0 ? this.weightOfLastStep() : 0 });
      correction = this.largestResult(0);
    }
    record.solves++;
    record.cycles += cycles;
    record.mostCycles = Math.max(record.mostCycles, cycles);
  }

  /** Makes the residuals add up to 0, or for Poisson's equation the solution. Returns the size of the shift. */
  private shiftMean(index: number): number {
    const isPoisson = this.isPoisson[index];
    if (!isPoisson) this.measure(0);
    this.mesh.runHere('sumImbalance', this.leaves, { isPoisson });
    const [imbalance, weight] = this.sumResults();
    this.mesh.runHere('shift', this.leaves, { by: imbalance / weight });
    return this.largestResult(0);
  }

  /** Works out the residual, and returns the largest of its bounds, of the values and of the ranks' `correction`. */
  private measure(correction: number): Float64Array {
    const { mesh, hierarchy } = this;
    const { layout } = mesh.storage;
    hierarchy.exchange(hierarchy.strips, this.isLeaf, WORK.x * layout.plane, 1);
    mesh.runHere('edgeFluxes', this.besideCoarser);
    hierarchy.exchange(hierarchy.strips, this.isLeaf, fluxOffset(layout), 1, [
      0,
      4 * layout.size,
      0,
      1,
    ]);
    mesh.runHere('residual', this.leaves, this.grid);
    const largest = Float64Array.of(this.largestResult(0), this.largestResult(1), correction);
    mesh.communicator.reduce(largest, 'max');
    return largest;
  }

  private largestResult(which: number): number {
    const { results, nodes } = this.mesh.storage;
    let largest = 0;
    for (const node of this.leaves)
      largest = Math.max(largest, results[2 * (-1 - nodes[node]) + which]);
    return largest;
  }

  /** One cycle, which leaves a correction in each leaf. */
  private correct(smoothing: Sweep[]): void {
    const { mesh, tiers, bottom, hierarchy } = this;
    if (this.grid.isFlat) return this.sweep(this.leaves, this.isLeaf, this.bottomSweeps, true);
    const { plane } = mesh.layout;
    this.restrict('restrictResidual', WORK.residual, 1);
    for (let level = bottom; level < tiers.length; level++) {
      const isHere = this.isOn(level);
      if (level > bottom) mesh.runHere('prolong', tiers[level]);
      this.sweep(
        tiers[level],
        isHere,
        level > bottom ? smoothing : this.bottomSweeps,
        level === bottom,
      );
      if (level === tiers.length - 1) return;
      hierarchy.exchange(hierarchy.strips, isHere, WORK.correction * plane, 1);
      mesh.runHere('fillCorrection', this.parents[level], this.grid);
      hierarchy.exchange(hierarchy.downward, isHere, WORK.correction * plane, 1);
    }
  }

  private restrict(
    job: 'restrictEquation' | 'restrictResidual',
    first: number,
    planes: number,
  ): void {
    const { tiers, hierarchy } = this;
    const offset = first * this.mesh.storage.layout.plane;
    for (let level = tiers.length - 2; level >= this.bottom; level--) {
      hierarchy.exchange(hierarchy.upward, this.isOn(level + 1), offset, planes);
      this.mesh.runHere(job, this.parents[level]);
      // Prolongation reads the parent's conductances.
      if (job === 'restrictEquation')
        hierarchy.exchange(hierarchy.downward, this.isOn(level), offset, planes);
    }
  }

  private sweep(
    nodes: number[],
    isSwept: (node: number) => boolean,
    sweeps: Sweep[],
    isFromZero: boolean,
  ): void {
    const { mesh, hierarchy } = this;
    const { solve, isFlat, isLongRange } = this.grid;
    sweeps.forEach(({ omega, momentum, colour }, k) => {
      const parity = (sweeps.length - 1 - k) & 1;
      const [from, to] = [WORK.correction + 1 - parity, WORK.correction + parity];
      const keep = +(k > 0 || !isFromZero);
      const history = +(k > 1 || !isFromZero);
      if (keep) hierarchy.exchange(hierarchy.strips, isSwept, from * mesh.layout.plane, 1);
      mesh.runHere('relax', nodes, {
        solve,
        isFlat,
        isLongRange,
        from,
        to,
        keep,
        omega,
        momentum,
        colour,
        history,
      });
    });
  }

  private weightOfLastStep(): number {
    this.mesh.runHere('compare', this.leaves);
    const [product, square] = this.sumResults();
    return square > 0 ? product / square : 0;
  }

  /** The sums are taken in Morton order, so that they depend on neither threads nor ranks. */
  private sumResults(): [number, number] {
    const { storage, distribution } = this.mesh;
    distribution.share(this.slots, resultEntries(storage));
    let [first, second] = [0, 0];
    for (const slot of this.slots) {
      first += storage.results[2 * slot];
      second += storage.results[2 * slot + 1];
    }
    return [first, second];
  }

  private whyUnsolved(index: number, growth: number, excess: number): string {
    if (this.isFloating && this.isPoisson[index])
      return 'with `own` 0 and no side that holds the unknown, it has a solution only if `right` adds up to 0';
    return `after ${MOST_CYCLES} cycles its error had ${growth > 1 ? 'grown' : 'stalled'}, to ${excess.toPrecision(2)} times the tolerance`;
  }

  private fail(index: number, time: number, why: string): never {
    const { mesh } = this;
    mesh.distribution.share(this.slots, resultEntries(mesh.storage));
    const slot = this.slots.reduce((a, b) => (mesh.resultOf(b) > mesh.resultOf(a) ? b : a));
    const location = mesh.shareLocation(slot, () => this.worker.worstCell(slot));

    throw new NumericalFailure(
      `the solve for ${this.records[index].name} failed: ${why}, worst`,
      time,
      location,
    );
  }

  private readonly isLeaf = (node: number): boolean => this.mesh.nodes[node] < 0;

  private isOn(level: number): (node: number) => boolean {
    return (node) => this.mesh.storage.byNode.level[node] === level;
  }
}
