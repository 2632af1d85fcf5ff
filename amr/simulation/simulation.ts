/** A run, from one synchronisation of the levels to the next: build the first mesh, then regrid and advance. */
import { NumericalFailure, type CellLocation } from '../stepping/numerical-failure.js';
import type { Parameters } from '../api/cell.js';
import {
  Subcycler,
  StepCollapse,
  type SubcyclerSettings,
  type LevelRecord,
} from '../stepping/subcycler.js';
import { TargetForest, type RefinementCriteria } from '../regrid/target-forest.js';
import { PHASE, type Stopwatch } from '../parallel/stopwatch.js';
import type { Slots } from '../patch/storage.js';
import { Ledger, type SavedLedger } from '../stepping/ledger.js';
import type { Mesh } from './mesh.js';
import { Multigrid, type SolveRecord } from '../multigrid/multigrid.js';
import { measureEntries } from '../patch/record.js';
import type { PatchWorker } from './patch-worker.js';
import type { Solver } from '../api/solver.js';
import { solvesOf } from '../api/stages.js';
import { updateUniform } from '../stepping/uniform.js';

/** Where and when a level's waves allowed their shortest step. */
export interface StepLimit extends CellLocation {
  step: number;
  time: number;
}

export interface SimulationSettings extends SubcyclerSettings {
  solver: Solver;
  parameters: Parameters;
}

/** All that a run must remember besides its mesh. Levels that never had leaves are null. */
export interface SavedSimulation {
  regridInterval: number;
  finestLevel: number;
  mostPatches: number;
  regrids: number;
  retakes: number;
  levels: (LevelRecord | null)[];
  stepLimits: (StepLimit | null)[];
  ledger: SavedLedger;
  /** Absent with no elliptic solves. */
  solves?: SolveRecord[];
}

function flagged(slots: Int32Array, flags: Uint8Array): number[] {
  const found = [];
  for (let k = 0; k < slots.length; k++) if (flags[slots[k]]) found.push(slots[k]);
  return found;
}

export class Simulation {
  readonly subcycler: Subcycler;
  readonly ledger: Ledger;
  private readonly stepLimits: StepLimit[] = [];
  private readonly multigrid?: Multigrid;
  private finestLevel = 0;
  private mostPatches = 0;
  private regrids = 0;
  private regridInterval = Infinity;

  /** `worker` is the leader's own. */
  constructor(
    readonly mesh: Mesh,
    private readonly worker: PatchWorker,
    private readonly settings: SimulationSettings,
  ) {
    const { solver, parameters } = settings;
    const tolerances = solvesOf(solver, parameters).map((solve) => solve.tolerance(parameters));
    if (tolerances.length > 0) this.multigrid = new Multigrid(mesh, worker.gridWorker, tolerances);
    const subcycling = settings.subcycling && !solver.uniform?.everyStep;
    this.subcycler = new Subcycler(
      mesh,
      { cfl: settings.cfl, subcycling },
      {
        before: (level, time, blend, isCoarsest) => {
          if (isCoarsest && solver.uniform) updateUniform(mesh, solver.uniform, parameters, time);
          this.multigrid?.solveAll('beforeStep', { level, time, blend, dt: 0 });
        },
        stepped: (level) => {
          for (const callback of worker.callbacks) callback.afterStep?.(this, level);
        },
        after: (level, time, dt) =>
          this.multigrid?.solveAll('afterStep', { level, time, blend: 1, dt }),
      },
    );
    this.ledger = new Ledger(mesh);
  }

  /** Tags, refines and evaluates the initial data again until nothing changes. */
  start(criteria: RefinementCriteria): void {
    const { mesh } = this;
    // The first mesh shows the instant before anything that acts at t = 0.
    mesh.time = -Number.MIN_VALUE;
    for (;;) {
      const target = new TargetForest(mesh, criteria, false);
      this.regridInterval = target.regridInterval;
      const { born, retired } = mesh.reshape(target.forest, true);
      if (born.length === 0) break;
      mesh.release(retired);
      this.tagAndMeasure();
    }
    this.notifyAfterRegrid([...mesh.leaves]);
    this.settle(mesh.leaves, () => undefined);
    this.tagAndMeasure();
    this.ledger.open();
    // Before the time is set to 0: a patch that changes rank evaluates its auxiliary fields again.
    this.rebalance();
    mesh.time = 0;
  }

  /** Refines by as many levels as the criteria ask, and may coarsen by one. */
  regrid(criteria: RefinementCriteria, mayCoarsen = true): void {
    const { mesh, ledger } = this;
    const ended = this.worker.stopwatch.switchTo(PHASE.regrid);
    this.tagAndMeasure();
    const target = new TargetForest(mesh, criteria, mayCoarsen);
    let changed = false;
    do {
      const change = mesh.reshape(target.forest, false);
      if (change.born.length === 0) break;
      changed = true;
      this.tagAndMeasure(change.born);
      ledger.book('regridding', change.born, 1);
      ledger.book('regridding', change.retired, -1);
      ledger.collect(change.retired);
      for (const callback of this.worker.callbacks) callback.beforeRegrid?.(this, change.retired);
      mesh.release(change.retired);
      this.rebalance();
      target.extend(change.born);
    } while (!target.matchesMesh);
    this.regridInterval = target.regridInterval;
    if (changed) {
      const fresh = flagged(mesh.leaves, mesh.storage.fresh);
      this.notifyAfterRegrid(fresh);
      this.settle(fresh, (slots) => this.remeasure('regridding', slots));
    }
    this.rebalance();
    this.regrids++;
    this.worker.stopwatch.switchTo(ended);
  }

  /** Evaluates the auxiliary fields of some patches at the present time. */
  renewAuxiliary(slots: readonly number[]): void {
    this.tagAndMeasure();
    // A halo's copies follow their originals exactly, so nothing need be sent.
    this.mesh.runHere('renewAuxiliary', this.mesh.distribution.held(slots));
    this.remeasure('source', slots);
  }

  /** Advances to the next synchronisation, at `stop` at the latest; with `singleStep`, by one shortest step. */
  advance(stop: number, singleStep = false): void {
    const { mesh } = this;
    const ended = this.worker.stopwatch.switchTo(PHASE.other);
    this.finestLevel = Math.max(this.finestLevel, mesh.levels.length - 1);
    this.mostPatches = Math.max(this.mostPatches, mesh.leaves.length);
    this.noteStepLimits();
    try {
      // Steps of no length cannot be planned.
      const stuck = this.stepLimits.findIndex((limit) => limit?.step === 0);
      if (stuck >= 0) throw new StepCollapse(stuck, mesh.time);
      this.subcycler.advance(this.regridInterval, stop, singleStep);
    } catch (error) {
      if (!(error instanceof StepCollapse)) throw error;
      mesh.distribution.share(mesh.leaves, measureEntries(mesh.storage));
      const place = this.fastestCell(this.fastestPatch(error.level));
      throw new NumericalFailure(error.message, error.time, place);
    }
    this.worker.stopwatch.switchTo(ended);
  }

  /** Shows the present state to the observers and the peaks, as each step does before it starts. */
  observe(): void {
    this.mesh.run('observe', this.mesh.leaves);
  }

  /** Brings the tags, rates and contents up to date. */
  tagAndMeasure(slots?: readonly number[]): void {
    const { mesh } = this;
    mesh.run('tagAndMeasure', slots ?? flagged(mesh.leaves, mesh.storage.stale));
    mesh.distribution.share(slots ?? mesh.leaves, measureEntries(mesh.storage));
  }

  /** Whether `advance` might shorten its steps to end at `stop`. */
  isStopNear(stop: number, singleStep: boolean): boolean {
    return this.subcycler.isStopNear(stop, this.regridInterval, singleStep);
  }

  /** The shortest step that any level's waves have allowed so far. */
  get shortestStep(): StepLimit | undefined {
    return this.stepLimits.filter(Boolean).sort((a, b) => a.step - b.step)[0];
  }

  /** Over all levels and ranks. */
  patchesAdvanced(): number {
    return this.subcycler.totals().reduce((sum, record) => sum + record.patchesAdvanced, 0);
  }

  /** Closes the ledger. `meshBytes` is that of the rank that took the most. */
  finish(): SavedSimulation &
    ReturnType<Ledger['close']> & { checksum: string; meshBytes: number } {
    const { mesh } = this;
    this.tagAndMeasure();
    const bytes = Float64Array.of(mesh.allocator.peakBytes);
    mesh.communicator.reduce(bytes, 'max');
    return {
      ...this.save(),
      ...this.ledger.close(),
      checksum: mesh.checksum(),
      meshBytes: bytes[0],
    };
  }

  save(): SavedSimulation {
    const { regridInterval, finestLevel, mostPatches, regrids, subcycler } = this;
    const dense = <T>(list: T[]): (T | null)[] => Array.from(list, (entry) => entry ?? null);
    const [levels, stepLimits] = [dense(subcycler.totals()), dense(this.stepLimits)];
    return {
      regridInterval,
      finestLevel,
      mostPatches,
      regrids,
      retakes: subcycler.retakes,
      levels,
      stepLimits,
      ledger: this.ledger.save(),
      ...(this.multigrid && { solves: this.multigrid.records }),
    };
  }

  /** Takes the place of `start`, on a mesh that has been restored. */
  restore({
    regridInterval,
    finestLevel,
    mostPatches,
    regrids,
    retakes,
    levels,
    stepLimits,
    ledger,
    solves,
  }: SavedSimulation): void {
    const { subcycler, mesh } = this;
    Object.assign(this, { regridInterval, finestLevel, mostPatches, regrids });
    subcycler.retakes = retakes;
    levels.forEach((record, level) => {
      if (record)
        subcycler.records[level] =
          mesh.communicator.rank === 0
            ? record
            : { ...record, patchesAdvanced: 0, patchesSkipped: 0 };
    });
    stepLimits.forEach((limit, level) => limit && (this.stepLimits[level] = limit));
    this.ledger.restore(ledger);
    if (this.multigrid && solves) this.multigrid.records = solves;
    this.notifyAfterRegrid([]);
    this.rebalance();
  }

  /** This thread's, for timing the phases of a run. */
  get stopwatch(): Stopwatch {
    return this.worker.stopwatch;
  }

  private notifyAfterRegrid(born: readonly number[]): void {
    for (const callback of this.worker.callbacks) callback.afterRegrid?.(this, born);
  }

  private rebalance(): void {
    if (this.mesh.distribution.isShared) this.mesh.rebalance(this.subcycler.patchWeights());
  }

  private fastestCell(slot: number): CellLocation {
    return this.mesh.shareLocation(slot, () => this.worker.fastestCell(slot));
  }

  private remeasure(cause: 'source' | 'regridding', slots: readonly number[]): void {
    this.ledger.book(cause, slots, -1);
    this.tagAndMeasure(slots);
    this.ledger.book(cause, slots, 1);
  }

  /** Applies the solver's `settle` to fresh patches, and then round each that changes, until none does. */
  private settle(fresh: Slots, settled: (slots: number[]) => void): void {
    const { mesh } = this;
    let changed = this.settings.solver.settle ? [...fresh] : [];
    while (changed.length > 0) {
      const slots = mesh.withNeighbours(changed);
      mesh.run('fillGhosts', slots);
      mesh.runAndShare('settle', slots);
      changed = slots.filter((slot) => mesh.resultOf(slot));
      if (changed.length > 0) mesh.distribution.refreshHalo();
      settled(changed);
    }
    for (const slot of fresh) mesh.storage.fresh[slot] = 0;
  }

  private fastestPatch(level: number): number {
    const { rate } = this.mesh.storage;
    const { slots } = this.mesh.levels[level];
    let fastest = slots[0];
    for (let k = 1; k < slots.length; k++) if (rate[slots[k]] > rate[fastest]) fastest = slots[k];
    return fastest;
  }

  private noteStepLimits(): void {
    const { mesh, stepLimits } = this;
    mesh.levels.forEach(({ slots }, level) => {
      if (slots.length === 0) return;
      const slot = this.fastestPatch(level);
      const step = this.settings.cfl / mesh.storage.rate[slot];
      // Finding the cell takes a kernel call, so only a clear new record does it.
      if (!(step < 0.99 * (stepLimits[level]?.step ?? Infinity))) return;
      stepLimits[level] = { ...this.fastestCell(slot), step, time: mesh.time };
    });
  }
}
