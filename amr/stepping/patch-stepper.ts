/** Takes one patch through one stage of a step, and shows it to the observers. */
import type { GhostFiller } from '../ghosts/filler.js';
import { ATTEMPT, ORDER, PHASE, REPORT, type Stopwatch } from '../parallel/jobs.js';
import { BROKEN, QUIET } from '../kernels/kernel-functions.js';
import { ARGS, type Kernel } from '../kernels/kernels.js';
import { GHOSTS } from '../patch/layout.js';
import type { Patch, PatchObserver } from '../patch/view.js';
import type { Registers } from './registers.js';
import { DIRECTIONS, type Storage } from '../patch/storage.js';
import type { KernelCall } from '../kernels/kernel-call.js';

export class PatchStepper {
  private readonly storage: Storage;
  private readonly stages: Kernel[];
  private readonly readsGhosts: boolean[];
  /** The stage that starts the register; later ones add to it. */
  private readonly firstOutflow: number;

  /** `report` is where this worker's part of `Storage.reports` starts. */
  constructor(
    private readonly bench: KernelCall,
    private readonly ghosts: GhostFiller,
    private readonly registers: Registers,
    private readonly observers: readonly PatchObserver[],
    private readonly patch: Patch,
    private readonly stopwatch: Stopwatch,
    private readonly report: number,
  ) {
    const { stages } = (this.storage = bench.storage).layout;
    this.stages = stages.map((_, k) => bench.kernels[`step${k}`]);
    this.readsGhosts = stages.map((_, k) => !bench.kernels.pointwise.includes(`step${k}`));
    this.firstOutflow = stages.findIndex(({ hasOutflow }) => hasOutflow);
  }

  step(slot: number, upcoming: number, time: number): void {
    const { storage, stopwatch, report } = this;
    const { order, reports } = storage;
    const isFirst = order[ORDER.part] === 0;
    const isNew = isFirst && order[ORDER.detail] !== ATTEMPT.retake;
    const skipped = this.restsAmongResting(slot);
    const isObserved = storage.observed[slot] !== 0;
    if (isNew) this.registers.commit(slot, order[ORDER.detail] === ATTEMPT.first);
    if (isFirst && (!skipped || isObserved)) this.ghosts.fill(slot, time, order[ORDER.blend]);
    if (!skipped) this.advance(slot, upcoming, time);
    else if (isFirst) this.skip(slot);
    reports[report + (skipped ? REPORT.skipped : REPORT.advanced)]++;
    // The step has left the old state whole, and in the cache.
    const isSeen = isNew && (!skipped || isObserved);
    if (isSeen) {
      stopwatch.switchTo(PHASE.output);
      this.observe(slot, time, !skipped);
    }
    if (isSeen || !skipped) stopwatch.switchTo(PHASE.ghosts);
    if (storage.rate[slot] > reports[report + REPORT.rate]) {
      reports[report + REPORT.rate] = storage.rate[slot];
    }
  }

  observe(slot: number, time: number, changed: boolean): void {
    const { storage, bench } = this;
    const patch = this.patch.moveTo(slot);
    for (const observer of this.observers) observer(patch, time, !changed);
    if (changed && storage.peaks[slot]) {
      bench.aim(slot, time, 0);
      bench.words[bench.desk.frame + ARGS.extra] = storage.peaks[slot];
      bench.kernels.recordPeaks(bench.desk.frame);
    }
  }

  restsAmongResting(slot: number): boolean {
    const { quiet, neighbours, newer, level } = this.storage;
    if (!quiet[2 * slot + newer[level[slot]]]) return false;
    for (let at = 2 * DIRECTIONS * slot, end = at + 2 * DIRECTIONS; at < end; at++) {
      const other = neighbours[at];
      if (!quiet[2 * other + newer[level[other]]]) return false;
    }
    return !this.ghosts.sides.isForced(slot);
  }

  private advance(slot: number, upcoming: number, time: number): void {
    const { storage, bench } = this;
    const { order, quiet, words } = storage;
    const { frame, edges } = bench.desk;
    const [stage, from, dt] = [order[ORDER.part], order[ORDER.from], order[ORDER.dt]];
    const { at, hasOutflow } = storage.layout.stages[stage];
    const addsOutflow = hasOutflow && stage > this.firstOutflow;
    if (stage > 0 && this.readsGhosts[stage]) this.ghosts.refill(slot, from, time + at * dt);
    bench.aim(slot, time + at * dt, dt);
    words[frame + ARGS.state] = storage.buffer(slot, from);
    words[frame + ARGS.out] = storage.buffer(slot, order[ORDER.to]);
    if (addsOutflow) words[frame + ARGS.edges] = edges;
    words[frame + ARGS.upcomingState] = storage.buffer(upcoming, from);
    words[frame + ARGS.upcomingAux] = storage.aux(upcoming);
    this.stopwatch.switchTo(PHASE.advance);
    this.stages[stage](frame);
    const rate = Math.max(words[frame + ARGS.results], stage > 0 ? storage.rate[slot] : 0);
    storage.rate[slot] = rate;
    const status = words[frame + ARGS.results + 1];
    // A step that was too long is retaken, whatever it did.
    if (status === BROKEN && !(rate * dt > 1 && rate < Infinity)) bench.breakDown(slot, time);
    const next = 2 * slot + 1 - storage.newer[storage.level[slot]];
    quiet[next] = status === QUIET && (stage === 0 || quiet[next]) ? 1 : 0;
    storage.stale[slot] = 1;
    if (addsOutflow) this.registers.add(slot, edges);
    this.registers.tally(slot, frame + ARGS.results + 2, stage === 0);
    if (stage === this.stages.length - 1) this.registers.noteInflow(slot);
  }

  private skip(slot: number): void {
    const { storage } = this;
    const { stride, plane, fields } = storage.layout;
    this.registers.clear(slot);
    storage.quiet[2 * slot + 1 - storage.newer[storage.level[slot]]] = 1;
    if (this.stages.length === 1) return;
    // Its neighbours will read it between their stages.
    const corner = GHOSTS * stride + GHOSTS;
    const from = storage.state(slot) - corner;
    storage.words.copyWithin(storage.buffer(slot, 2) - corner, from, from + fields.length * plane);
  }
}
