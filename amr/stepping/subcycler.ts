/** Berger-Oliger subcycling, with each level's step taken from its own wave speeds. */
import type { ArgumentsOf } from '../parallel/jobs.js';
import type { Mesh } from '../simulation/mesh.js';
import { planSteps, stepsWithin, type LevelLoad } from './step-plan.js';
import { REPORT, REPORT_WORDS } from '../patch/storage.js';

export interface SubcyclerSettings {
  cfl: number;
  /** Without subcycling, all levels take the shortest step. */
  subcycling: boolean;
}

/** Work that is done between the steps. */
export interface SubcyclerHooks {
  /** Before a step, if no coarser level starts one then. `blend` is as for `GhostFiller.fill`. */
  before(level: number, time: number, blend: number, isCoarsest: boolean): void;
  /** After each accepted step. */
  stepped(level: number): void;
  /** When the finer levels have caught up with a step of the coarsest. */
  after(level: number, time: number, dt: number): void;
}

export interface LevelRecord {
  steps: number;
  patchesAdvanced: number;
  patchesSkipped: number;
}

/** Levels are synchronised after this many of the shortest steps, or one of the longest if that is more. */
const USUAL_STEPS = 16;
const MOST_STEPS = 512;
/** What a level's step costs however few its patches, in patches. */
const STEP_OVERHEAD = 0.25;
/** The relative cost of a patch at rest, which is skipped unless a neighbour moves. */
const QUIET_COST = 0.2;

function longestSpan(loads: LevelLoad[], longest: number, singleStep: boolean): number {
  const steps = loads.map((load) => load.longestStep).filter(Number.isFinite);
  const shortest = Math.min(...steps);
  const usual = Math.min(Math.max(USUAL_STEPS * shortest, ...steps), MOST_STEPS * shortest);
  return Math.min(longest, singleStep ? shortest : usual);
}

export class Subcycler {
  /** This rank's share of the patches. */
  records: LevelRecord[] = [];
  retakes = 0;
  private readonly fastest = new Float64Array(1);
  private rates: number[] = [];
  private plannedSteps: number[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly settings: SubcyclerSettings,
    private readonly hooks: SubcyclerHooks,
  ) {}

  /** Advances until the levels are synchronised: for at most `longest`, and not past `stop`. */
  advance(longest: number, stop: number, singleStep: boolean): void {
    const { mesh } = this;
    const loads = this.measureLoads();
    const { span, counts } = planSteps(
      loads,
      longestSpan(loads, longest, singleStep),
      stop - mesh.time,
    );
    const end = span === stop - mesh.time ? stop : mesh.time + span;
    this.plannedSteps = counts.map((count) => (end - mesh.time) / count);
    this.advanceLevel(0, mesh.time, end, true);
    mesh.time = end;
  }

  /** Whether `advance` might shorten its steps to end at `stop`. It looks two spans ahead. */
  isStopNear(stop: number, longest: number, singleStep: boolean): boolean {
    return stop - this.mesh.time <= 2 * longestSpan(this.measureLoads(), longest, singleStep);
  }

  /** A patch's share of the work until the levels are next synchronised. */
  patchWeights(): (slot: number) => number {
    const { storage } = this.mesh;
    const rates = this.measureLoads().map(({ longestStep }) => 1 / longestStep);
    const least = Math.max(...rates) / MOST_STEPS || 1;
    const weights = rates.map((_, own) => Math.max(least, ...rates.slice(0, own + 1)));
    return (slot) =>
      weights[storage.level[slot]] * (storage.quiet[storage.quietIndex(slot)] ? QUIET_COST : 1);
  }

  /** The records of all ranks together. */
  totals(): LevelRecord[] {
    const counts = Float64Array.from(
      Array.from(this.records).flatMap((record) => [
        record?.patchesAdvanced ?? 0,
        record?.patchesSkipped ?? 0,
      ]),
    );
    this.mesh.communicator.reduce(counts, 'sum');
    return this.records.map(({ steps }, level) => ({
      steps,
      patchesAdvanced: counts[2 * level],
      patchesSkipped: counts[2 * level + 1],
    }));
  }

  private measureLoads(): LevelLoad[] {
    const { storage, levels } = this.mesh;
    const { cfl, subcycling } = this.settings;
    const active: number[] = [];
    this.rates = levels.map(({ slots }, level) => {
      let rate = 0;
      active[level] = 0;
      for (const slot of slots) {
        rate = Math.max(rate, storage.rate[slot]);
        if (!storage.quiet[2 * slot + storage.newer[level]]) active[level]++;
      }
      return rate;
    });
    return levels.map(({ slots }, level) => ({
      longestStep: cfl / (subcycling ? this.rates[level] : Math.max(...this.rates)),
      cost: slots.length > 0 ? active[level] + STEP_OVERHEAD : 0,
    }));
  }

  /** Carries a level, and all finer ones, through one step of the coarser level. */
  private advanceLevel(level: number, start: number, end: number, isCoarsest: boolean): void {
    const { mesh } = this;
    if (level >= mesh.levels.length) return;
    const { slots, refluxed, afterReflux } = mesh.levels[level];
    if (slots.length === 0) return this.advanceLevel(level + 1, start, end, isCoarsest);
    for (let time = start; time < end;) {
      if (isCoarsest || time > start)
        this.hooks.before(level, time, (time - start) / (end - start), isCoarsest);
      const next = this.step(level, time, start, end);
      this.advanceLevel(level + 1, time, next, false);
      mesh.runHere('reflux', refluxed, undefined, next);
      afterReflux?.start();
      afterReflux?.finish();
      if (isCoarsest) this.hooks.after(level, next, next - time);
      time = next;
    }
  }

  /** Takes one step, again and shorter until it is accepted. Returns the time at its end. */
  private step(level: number, time: number, start: number, end: number): number {
    const { mesh, rates } = this;
    const { reports, newer, layout } = mesh.storage;
    const blend = (time - start) / (end - start);
    const step = {
      dt: 0,
      blend,
      isFirst: time === start,
      isRetake: false,
      stage: 0,
      from: 0,
      to: 0,
    };
    for (;;) {
      const longest = Math.min(this.plannedSteps[level], this.settings.cfl / rates[level]);
      const count = stepsWithin(end - time, longest);
      const next = count === 1 ? end : time + (end - time) / count;
      if (!(next > time)) throw new StepCollapse(level, time);
      step.dt = next - time;
      // After a stage that was too long, the later ones are not taken.
      let isAccepted = true;
      for (step.stage = 0; isAccepted && step.stage < layout.stages.length; step.stage++) {
        rates[level] = this.takeStage(level, time, step);
        isAccepted = rates[level] * (next - time) <= 1 + 1e-8;
      }
      if (!isAccepted) {
        step.isRetake = true;
        this.retakes++;
        continue;
      }
      const record = (this.records[level] ??= { steps: 0, patchesAdvanced: 0, patchesSkipped: 0 });
      record.steps++;
      for (let at = 0; at < reports.length; at += REPORT_WORDS) {
        record.patchesAdvanced += reports[at + REPORT.advanced];
        record.patchesSkipped += reports[at + REPORT.skipped];
      }
      newer[level] ^= 1;
      this.hooks.stepped(level);
      return next;
    }
  }

  /** Returns the highest rate so far. The buffers alternate, so that the last stage writes the older. */
  private takeStage(level: number, time: number, step: ArgumentsOf<'step'>): number {
    const { mesh, fastest } = this;
    const { reports, newer, layout } = mesh.storage;
    const left = layout.stages.length - 1 - step.stage;
    step.from = step.stage === 0 ? newer[level] : step.to;
    step.to = left & 1 ? 2 : 1 - newer[level];
    reports.fill(0);
    // The rim goes first, so that its strips are sent while the rest is stepped.
    const { rim, inner, afterStep } = mesh.levels[level];
    mesh.runHere('step', rim, step, time);
    afterStep?.start(step.to);
    mesh.runHere('step', inner, step, time);
    afterStep?.finish();
    fastest[0] = 0;
    for (let at = 0; at < reports.length; at += REPORT_WORDS)
      fastest[0] = Math.max(fastest[0], reports[at + REPORT.rate]);
    mesh.communicator.reduce(fastest, 'max');
    return fastest[0];
  }
}

/** Waves on a level are so fast that a step no longer advances the time. */
export class StepCollapse extends Error {
  constructor(
    readonly level: number,
    readonly time: number,
  ) {
    super('the time step has shrunk to nothing');
  }
}
