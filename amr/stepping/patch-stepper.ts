/** Takes one patch through one stage of a step, and shows it to the observers. */
import type { GhostFiller } from '../ghosts/filler.js';
import type { ArgumentsOf } from '../parallel/jobs.js';
import { PHASE, type Stopwatch } from '../parallel/stopwatch.js';
import { BROKEN, QUIET } from '../kernels/kernel-functions.js';
import { ARGS, type Kernel, type KernelName, type TimeUse } from '../kernels/kernels.js';
import { GHOSTS } from '../patch/layout.js';
import type { Patch, PatchObserver } from '../patch/view.js';
import type { Registers } from './registers.js';
import { DIRECTIONS, REPORT, type Storage } from '../patch/storage.js';
import type { KernelCall } from '../kernels/kernel-call.js';

type StepArguments = ArgumentsOf<'step'>;

/** Values of `Storage.quiet`. The second does not show that the next step would change nothing. */
const AT_REST = 1;
const AT_REST_AT_START = 2;

export class PatchStepper {
  private readonly storage: Storage;
  private readonly stages: Kernel[];
  private readonly readsGhosts: boolean[];
  /** The stage that starts the register; later ones add to it. */
  private readonly firstOutflow: number;
  /** How the stages and the elliptic parts use the time, and whether the tags or the rate do. */
  private readonly timeUse: TimeUse;
  private readonly tagsReadTime: boolean;

  /** `report` is this thread's part of `Storage.reports`. */
  constructor(
    private readonly call: KernelCall,
    private readonly ghosts: GhostFiller,
    private readonly registers: Registers,
    private readonly observers: readonly PatchObserver[],
    private readonly patch: Patch,
    private readonly stopwatch: Stopwatch,
    private readonly report: Float64Array,
  ) {
    const { stages, solves } = (this.storage = call.storage).layout;
    const { traits } = call.kernels;
    const timeUseOf = (name: KernelName): TimeUse => traits[name]?.readsTime ?? 'always';
    this.stages = stages.map((_, k) => call.kernels[`step${k}`]);
    this.readsGhosts = stages.map((_, k) => traits[`step${k}`]?.readsGhosts ?? true);
    this.firstOutflow = stages.findIndex(({ hasOutflow }) => hasOutflow);
    const inStages = stages.map((_, k) => timeUseOf(`step${k}`));
    const inSolves = solves.flatMap((_, k) => [timeUseOf(`assemble${k}`), timeUseOf(`finish${k}`)]);
    if (inStages.includes('always') || inSolves.some((use) => use !== 'never'))
      this.timeUse = 'always';
    else this.timeUse = inStages.includes('atStart') ? 'atStart' : 'never';
    this.tagsReadTime = timeUseOf('tagAndMeasure') !== 'never';
  }

  step(slot: number, time: number, step: StepArguments, upcoming: number): void {
    const { storage, stopwatch, report } = this;
    const isFirstStage = step.stage === 0;
    const isNew = isFirstStage && !step.isRetake;
    const skipped = this.canSkip(slot);
    const isObserved = storage.observed[slot] !== 0;
    if (isNew) this.registers.commit(slot, step.isFirst);
    if (isFirstStage && (!skipped || isObserved)) this.ghosts.fill(slot, time, step.blend);
    if (!skipped) this.advance(slot, time, step, upcoming);
    else if (isFirstStage) this.skip(slot);
    report[skipped ? REPORT.skipped : REPORT.advanced]++;
    // The old state is unchanged by the step, and still in the cache.
    const isSeen = isNew && (!skipped || isObserved);
    if (isSeen) {
      stopwatch.switchTo(PHASE.output);
      this.observe(slot, time, !skipped);
    }
    if (isSeen || !skipped) stopwatch.switchTo(PHASE.ghosts);
    if (storage.rate[slot] > report[REPORT.rate]) report[REPORT.rate] = storage.rate[slot];
  }

  observe(slot: number, time: number, changed: boolean): void {
    const { storage, call } = this;
    const patch = this.patch.moveTo(slot);
    for (const observer of this.observers) observer(patch, time, !changed);
    if (changed && storage.peaks[slot]) {
      call.bind(slot, time, 0);
      call.words[call.scratch.args + ARGS.extra] = storage.peaks[slot];
      call.kernels.recordPeaks(call.scratch.args);
    }
  }

  /** A step that changed nothing would change nothing again, unless a neighbour or the time matters. */
  canSkip(slot: number): boolean {
    const { quiet, neighbours, newer, level } = this.storage;
    if (this.timeUse === 'always' || quiet[2 * slot + newer[level[slot]]] !== AT_REST) return false;
    for (let at = 2 * DIRECTIONS * slot, end = at + 2 * DIRECTIONS; at < end; at++) {
      const other = neighbours[at];
      if (!quiet[2 * other + newer[level[other]]]) return false;
    }
    return !this.ghosts.sides.isForced(slot);
  }

  private advance(
    slot: number,
    time: number,
    { stage, from, to, dt }: StepArguments,
    upcoming: number,
  ): void {
    const { storage, call } = this;
    const { quiet, words } = storage;
    const { args, edges } = call.scratch;

    const { at, hasOutflow } = storage.layout.stages[stage];
    const addsOutflow = hasOutflow && stage > this.firstOutflow;
    if (stage > 0 && this.readsGhosts[stage]) this.ghosts.refill(slot, from, time + at * dt);
    call.bind(slot, time + at * dt, dt);
    words[args + ARGS.state] = storage.buffer(slot, from);
    words[args + ARGS.out] = storage.buffer(slot, to);
    if (addsOutflow) words[args + ARGS.edges] = edges;
    words[args + ARGS.upcomingState] = storage.buffer(upcoming, from);
    words[args + ARGS.upcomingAux] = storage.aux(upcoming);
    this.stopwatch.switchTo(PHASE.advance);
    this.stages[stage](args);
    const rate = Math.max(words[args + ARGS.results], stage > 0 ? storage.rate[slot] : 0);
    storage.rate[slot] = rate;
    const status = words[args + ARGS.results + 1];
    // A step that was too long is retaken, whatever it did.
    if (status === BROKEN && !(rate * dt > 1 && rate < Infinity)) call.failOnNaN(slot, time);
    const next = storage.quietIndex(slot) ^ 1;
    const rest = time === 0 && this.timeUse === 'atStart' ? AT_REST_AT_START : AT_REST;
    quiet[next] = status === QUIET && (stage === 0 || quiet[next]) ? rest : 0;
    storage.stale[slot] = 1;
    if (addsOutflow) this.registers.add(slot, edges);
    this.registers.tally(slot, args + ARGS.results + 2, stage === 0);
    if (stage === this.stages.length - 1) this.registers.noteInflow(slot);
  }

  private skip(slot: number): void {
    const { storage } = this;
    const { stride, plane, fields } = storage.layout;
    this.registers.clear(slot);
    storage.quiet[storage.quietIndex(slot) ^ 1] = AT_REST;
    if (this.tagsReadTime) storage.stale[slot] = 1;
    if (this.stages.length === 1) return;
    // Its neighbours will read it between their stages.
    const corner = GHOSTS * stride + GHOSTS;
    const from = storage.state(slot) - corner;
    storage.words.copyWithin(storage.buffer(slot, 2) - corner, from, from + fields.length * plane);
  }
}
