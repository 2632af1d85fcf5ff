/** A run, one meeting of all levels at a time: build the first mesh, then regrid and advance. */
import { NumericalFailure, type Spot } from '../stepping/numerical-failure.js';
import type { Parameters } from '../api/cell.js';
import {
  Subcycler,
  StepCollapse,
  type SubcyclerSettings,
  type LevelRecord,
} from '../stepping/subcycler.js';
import { TargetForest, type RefinementCriteria } from '../regrid/target-forest.js';
import { JOB, PHASE, type Stopwatch } from '../parallel/jobs.js';
import { Ledger, type SavedLedger } from '../stepping/ledger.js';
import type { Mesh } from './mesh.js';
import { Multigrid, type SolveRecord } from '../multigrid/multigrid.js';
import { surveyEntries } from '../patch/record.js';
import type { PatchWorker } from './patch-worker.js';
import type { Solver } from '../api/solver.js';
import { solvesOf } from '../api/stages.js';
import { updateUniform } from '../stepping/uniform.js';

/** Where and when a level's waves allowed their shortest step. */
export interface StepLimit extends Spot {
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

function marked(slots: Int32Array, marks: Uint8Array): number[] {
  const found = [];
  for (let k = 0; k < slots.length; k++) if (marks[slots[k]]) found.push(slots[k]);
  return found;
}

export class Simulation {
  readonly clock: Subcycler;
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
    if (tolerances.length > 0) this.multigrid = new Multigrid(mesh, worker.grids, tolerances);
    const subcycling = settings.subcycling && !solver.uniform?.everyStep;
    this.clock = new Subcycler(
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
      const demand = new TargetForest(mesh, criteria, false);
      this.regridInterval = demand.regridInterval;
      const { born, retired } = mesh.reshape(demand.forest, true);
      if (born.length === 0) break;
      mesh.release(retired);
      this.survey();
    }
    this.announce([...mesh.leaves]);
    this.settle(mesh.leaves, () => undefined);
    this.survey();
    this.ledger.open();
    // Before the clock moves: patches that change rank are given the ground of their time.
    this.rebalance();
    mesh.time = 0;
  }

  /** Refines by as many levels as the criteria ask, and may coarsen by one. */
  regrid(criteria: RefinementCriteria, mayCoarsen = true): void {
    const { mesh, ledger } = this;
    const ended = this.worker.stopwatch.switchTo(PHASE.regrid);
    this.survey();
    const demand = new TargetForest(mesh, criteria, mayCoarsen);
    let changed = false;
    do {
      const change = mesh.reshape(demand.forest, false);
      if (change.born.length === 0) break;
      changed = true;
      this.survey(change.born);
      ledger.book('regridding', change.born, 1);
      ledger.book('regridding', change.retired, -1);
      ledger.collect(change.retired);
      for (const callback of this.worker.callbacks) callback.beforeRegrid?.(this, change.retired);
      mesh.release(change.retired);
      this.rebalance();
      demand.extend(change.born);
    } while (!demand.isMet);
    this.regridInterval = demand.regridInterval;
    if (changed) {
      const fresh = marked(mesh.leaves, mesh.storage.fresh);
      this.announce(fresh);
      this.settle(fresh, (slots) => this.resurvey('regridding', slots));
    }
    this.rebalance();
    this.regrids++;
    this.worker.stopwatch.switchTo(ended);
  }

  /** Evaluates the auxiliary fields of some patches at the present time. */
  renewAuxiliary(slots: readonly number[]): void {
    this.survey();
    // A halo's copies follow their originals exactly, so nothing need be sent.
    this.mesh.runHere(JOB.renewAuxiliary, this.mesh.distribution.held(slots));
    this.resurvey('source', slots);
  }

  /** Advances until all levels meet again, at `stop` at the latest. `briefly` is for one short step. */
  advance(stop: number, briefly = false): void {
    const { mesh } = this;
    const ended = this.worker.stopwatch.switchTo(PHASE.other);
    this.finestLevel = Math.max(this.finestLevel, mesh.levels.length - 1);
    this.mostPatches = Math.max(this.mostPatches, mesh.leaves.length);
    this.noteStepLimits();
    try {
      // Steps of no length cannot be planned.
      const stuck = this.stepLimits.findIndex((limit) => limit?.step === 0);
      if (stuck >= 0) throw new StepCollapse(stuck, mesh.time);
      this.clock.advance(this.regridInterval, stop, briefly);
    } catch (error) {
      if (!(error instanceof StepCollapse)) throw error;
      mesh.distribution.share(mesh.leaves, surveyEntries(mesh.storage));
      const place = this.fastestCell(this.fastestPatch(error.level));
      throw new NumericalFailure(error.message, error.time, place);
    }
    this.worker.stopwatch.switchTo(ended);
  }

  /** Shows the present state to the observers and the peaks, as each step does before it starts. */
  observe(): void {
    this.mesh.run(JOB.observe, this.mesh.leaves);
  }

  /** Brings the tags, rates and contents up to date. */
  survey(slots?: readonly number[]): void {
    const { mesh } = this;
    mesh.run(JOB.survey, slots ?? marked(mesh.leaves, mesh.storage.stale));
    mesh.distribution.share(slots ?? mesh.leaves, surveyEntries(mesh.storage));
  }

  /** Whether a stop is near enough to change the next advance. */
  feels(stop: number, briefly: boolean): boolean {
    return this.clock.feels(stop, this.regridInterval, briefly);
  }

  /** Over all levels and ranks. */
  patchesAdvanced(): number {
    return this.clock.totals().reduce((sum, record) => sum + record.patchesAdvanced, 0);
  }

  /** Closes the ledger. `meshBytes` is that of the rank that took the most. */
  finish(): SavedSimulation &
    ReturnType<Ledger['close']> & { checksum: string; meshBytes: number } {
    const { mesh } = this;
    this.survey();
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
    const { regridInterval, finestLevel, mostPatches, regrids, clock } = this;
    const dense = <T>(list: T[]): (T | null)[] => Array.from(list, (entry) => entry ?? null);
    const [levels, stepLimits] = [dense(clock.totals()), dense(this.stepLimits)];
    return {
      regridInterval,
      finestLevel,
      mostPatches,
      regrids,
      retakes: clock.retakes,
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
    const { clock, mesh } = this;
    Object.assign(this, { regridInterval, finestLevel, mostPatches, regrids });
    clock.retakes = retakes;
    levels.forEach((record, level) => {
      if (record)
        clock.records[level] =
          mesh.communicator.rank === 0
            ? record
            : { ...record, patchesAdvanced: 0, patchesSkipped: 0 };
    });
    stepLimits.forEach((limit, level) => limit && (this.stepLimits[level] = limit));
    this.ledger.restore(ledger);
    if (this.multigrid && solves) this.multigrid.records = solves;
    this.announce([]);
    this.rebalance();
  }

  /** This thread's, for timing the phases of a run. */
  get stopwatch(): Stopwatch {
    return this.worker.stopwatch;
  }

  private announce(born: readonly number[]): void {
    for (const callback of this.worker.callbacks) callback.afterRegrid?.(this, born);
  }

  private rebalance(): void {
    if (this.mesh.distribution.isShared) this.mesh.rebalance(this.clock.weigher());
  }

  private fastestCell(slot: number): Spot {
    return this.mesh.agreeOnSpot(slot, () => this.worker.fastestCell(slot));
  }

  private resurvey(cause: 'source' | 'regridding', slots: readonly number[]): void {
    this.ledger.book(cause, slots, -1);
    this.survey(slots);
    this.ledger.book(cause, slots, 1);
  }

  /** Lets the solver's `settle` rule spread from fresh patches as far as it will. */
  private settle(fresh: Int32Array | number[], settled: (slots: number[]) => void): void {
    const { mesh } = this;
    let changed = this.settings.solver.settle ? [...fresh] : [];
    while (changed.length > 0) {
      const slots = mesh.withNeighbours(changed);
      mesh.run(JOB.fillGhosts, slots);
      mesh.ask(JOB.settle, slots);
      changed = slots.filter((slot) => mesh.answer(slot));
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
