/** Does the job at hand to one patch at a time. Each member of the crew has one of these. */
import { checksumPatch } from './checksum.js';
import type { Geometry } from './geometry.js';
import { GhostFiller } from './ghosts.js';
import { ATTEMPT, JOB, ORDER, PHASE, REPORT, Stopwatch } from './jobs.js';
import { BROKEN, QUIET } from './kernel-functions.js';
import { FRAME, type Kernels } from './kernels.js';
import { linkPatch } from './neighbours.js';
import { PatchBuilder } from './patch-builder.js';
import { Patch, type Problem } from './problem.js';
import { Registers } from './registers.js';
import { DIRECTIONS, REPORT_WORDS, type Desk, type Storage } from './storage.js';

export interface Place {
  level: number;
  x: number;
  y: number;
}

/** The solution cannot be carried on from some time and place. */
export class Breakdown extends Error {
  override readonly name = 'Breakdown';

  constructor(what: string, time: number, { level, x, y }: Place, options?: ErrorOptions) {
    const brief = (value: number): number => Number(value.toPrecision(8));
    super(
      `${what} at t = ${brief(time)} s near (${brief(x)}, ${brief(y)}), level ${level}`,
      options,
    );
  }
}

export class PatchWorker {
  readonly desk: Desk;
  readonly stopwatch = new Stopwatch();
  private readonly words: Float64Array;
  private readonly report: number;
  private readonly ghosts: GhostFiller;
  private readonly registers: Registers;
  private readonly builder: PatchBuilder;
  private readonly patch: Patch;

  constructor(
    readonly storage: Storage,
    readonly geometry: Geometry,
    private readonly kernels: Kernels,
    private readonly problem: Problem,
    deskIndex: number,
    parameterValues: readonly number[],
  ) {
    const desk = (this.desk = storage.desk(deskIndex));
    const words = (this.words = storage.words);
    this.report = deskIndex * REPORT_WORDS;
    this.ghosts = new GhostFiller(storage, geometry.domain, kernels, desk, problem);
    this.registers = new Registers(storage, kernels, desk);
    this.patch = new Patch(storage, geometry);
    this.builder = new PatchBuilder(
      storage,
      geometry,
      kernels,
      desk,
      problem,
      this.ghosts,
      this.patch,
    );
    words[desk.frame + FRAME.scratch] = desk.scratch;
    words[desk.frame + FRAME.counting] = storage.counting;
    words[desk.frame + FRAME.west] = geometry.domain.x[0];
    words.set(parameterValues, desk.frame + FRAME.parameters);
  }

  /** Works through part of the job list. */
  work(from: number, to: number): void {
    const { order, jobList } = this.storage;
    const job = order[ORDER.job];
    const time = order[ORDER.time];
    let k = from;
    try {
      // The next patch in the list is the likeliest to be this worker's next, claimed or not.
      if (job === JOB.step) for (; k < to; k++) this.step(jobList[k], jobList[k + 1], time);
      else for (; k < to; k++) this.doJob(job, jobList[k], time);
    } catch (error) {
      if (error instanceof Breakdown || !(error instanceof Error)) throw error;
      const half = this.storage.layout.size / 2;
      throw new Breakdown(error.message, time, this.place(jobList[k], half, half), {
        cause: error,
      });
    }
  }

  /** The phase under which the job at hand is timed. */
  get phase(): number {
    const job = this.storage.order[ORDER.job];
    if (job === JOB.step || job === JOB.reflux) return PHASE.ghosts;
    const isOutput = job === JOB.observe || job === JOB.visit || job === JOB.checksum;
    return isOutput ? PHASE.output : job === JOB.create ? PHASE.setup : PHASE.regrid;
  }

  /** The cell of a patch that allows the shortest step. */
  fastestCell(slot: number): Place {
    const { words, desk } = this;
    this.aim(slot, this.storage.order[ORDER.time], 0);
    words[desk.frame + FRAME.extra] = desk.state;
    this.kernels.rates(desk.frame);
    return this.worstCell(slot, (cell) => words[desk.state + cell]);
  }

  private doJob(job: number, slot: number, time: number): void {
    const { storage, builder } = this;
    switch (job) {
      case JOB.reflux:
        return this.registers.reflux(slot);
      case JOB.survey:
        return this.survey(slot, time);
      case JOB.link:
        return linkPatch(storage, this.geometry.connectivity, slot);
      case JOB.create:
        return builder.create(slot, time);
      case JOB.furnish:
        return builder.furnish(slot, time);
      case JOB.split:
        return builder.split(slot, time);
      case JOB.merge:
        return builder.merge(slot, time);
      case JOB.renewAuxiliary:
        return builder.renewAuxiliary(slot, time);
      case JOB.fillGhosts:
        return this.ghosts.fill(slot, time, 1);
      case JOB.settle:
        return this.settle(slot, time);
      case JOB.clearPeaks:
        return this.clearPeaks(slot);
      case JOB.observe:
        if (storage.observed[slot]) this.ghosts.fill(slot, time, 1);
        return this.observe(slot, time, true);
      case JOB.checksum: {
        const fields = storage.layout.fields.length;
        return storage.answers.set(
          checksumPatch(this.patch.moveTo(slot), fields, this.geometry),
          2 * slot,
        );
      }
      case JOB.visit: {
        const { order } = storage;
        const answer = this.problem.visit?.(
          order[ORDER.detail],
          this.patch.moveTo(slot),
          order[ORDER.argument],
        );
        storage.answers[2 * slot] = answer ?? 0;
      }
    }
  }

  private step(slot: number, upcoming: number, time: number): void {
    const { storage, words, stopwatch, report } = this;
    const { order, reports, quiet } = storage;
    const { frame } = this.desk;
    const attempt = order[ORDER.detail];
    const dt = order[ORDER.dt];
    const next = 2 * slot + 1 - storage.newer[storage.level[slot]];
    const skipped = this.restsAmongResting(slot);
    if (attempt !== ATTEMPT.retake) this.registers.commit(slot, attempt === ATTEMPT.first);
    if (!skipped || storage.observed[slot]) this.ghosts.fill(slot, time, order[ORDER.blend]);
    if (skipped) {
      this.registers.clear(slot);
      quiet[next] = 1;
      reports[report + REPORT.skipped]++;
    } else {
      this.aim(slot, time, dt);
      words[frame + FRAME.upcomingState] = storage.state(upcoming);
      words[frame + FRAME.upcomingAux] = storage.aux(upcoming);
      stopwatch.switchTo(PHASE.advance);
      this.kernels.step(frame);
      const rate = (storage.rate[slot] = words[frame + FRAME.results]);
      const status = words[frame + FRAME.results + 1];
      // A step that was too long is retaken, whatever it did.
      if (status === BROKEN && !(rate * dt > 1 && rate < Infinity)) this.breakDown(slot, time);
      quiet[next] = status === QUIET ? 1 : 0;
      storage.stale[slot] = 1;
      this.registers.note(slot, frame + FRAME.results + 2);
      reports[report + REPORT.advanced]++;
    }
    // The step has left the old state whole, and in the cache.
    const isSeen = attempt !== ATTEMPT.retake && (!skipped || storage.observed[slot] !== 0);
    if (isSeen) {
      stopwatch.switchTo(PHASE.output);
      this.observe(slot, time, !skipped);
    }
    if (isSeen || !skipped) stopwatch.switchTo(PHASE.ghosts);
    if (storage.rate[slot] > reports[report + REPORT.rate]) {
      reports[report + REPORT.rate] = storage.rate[slot];
    }
  }

  private restsAmongResting(slot: number): boolean {
    const { quiet, neighbours, newer, level } = this.storage;
    if (!quiet[2 * slot + newer[level[slot]]]) return false;
    for (let at = 2 * DIRECTIONS * slot, end = at + 2 * DIRECTIONS; at < end; at++) {
      const other = neighbours[at];
      if (!quiet[2 * other + newer[level[other]]]) return false;
    }
    return !this.ghosts.isForced(slot);
  }

  private observe(slot: number, time: number, changed: boolean): void {
    const { storage, desk } = this;
    if (storage.observed[slot]) this.problem.observe?.(this.patch.moveTo(slot), time);
    if (changed) this.problem.glance?.(this.patch.moveTo(slot), time);
    if (changed && storage.peaks[slot]) {
      this.aim(slot, time, 0);
      this.words[desk.frame + FRAME.extra] = storage.peaks[slot];
      this.kernels.recordPeaks(desk.frame);
    }
  }

  private clearPeaks(slot: number): void {
    const { peaks, layout } = this.storage;
    const span = (layout.size - 1) * layout.stride + layout.size;
    for (let k = 0; k < layout.peaks.length; k++) {
      const at = peaks[slot] + k * layout.plane;
      this.words.fill(-Infinity, at, at + span);
    }
  }

  private survey(slot: number, time: number): void {
    const { storage, words, kernels } = this;
    if (kernels.surveyReadsGhosts) this.ghosts.fill(slot, time, 1);
    this.aim(slot, time, 0);
    kernels.survey(this.desk.frame);
    const results = this.desk.frame + FRAME.results;
    // The last step saw the faces too, so its rate may be the higher.
    storage.rate[slot] = Math.max(storage.rate[slot], words[results]);
    for (let k = 0; k < 4; k++) {
      storage.tagged[4 * slot + k] = k & 1 ? words[results + 1 + k] : -words[results + 1 + k];
    }
    storage.tag[slot] = words[results + 5];
    const count = storage.layout.conserved.length;
    for (let k = 0; k < count; k++) storage.content[count * slot + k] = words[results + 6 + k];
    storage.stale[slot] = 0;
  }

  /** Answers 1 if the state changed. */
  private settle(slot: number, time: number): void {
    const { storage, words, desk } = this;
    const { size, stride, plane, fields } = storage.layout;
    const state = storage.state(slot);
    this.aim(slot, time, 0);
    words[desk.frame + FRAME.out] = desk.state;
    words[desk.frame + FRAME.fresh] = storage.fresh[slot];
    storage.answers[2 * slot] = 0;
    for (let sweep = 0; sweep < size * size; sweep++) {
      this.kernels.settle(desk.frame);
      if (words[desk.frame + FRAME.results] === QUIET) return;
      for (let k = 0; k < fields.length; k++) {
        for (let row = k * plane, j = 0; j < size; j++, row += stride) {
          words.copyWithin(state + row, desk.state + row, desk.state + row + size);
        }
      }
      storage.answers[2 * slot] = 1;
      storage.disturb(slot);
    }
    throw new Error('the state does not settle after regridding');
  }

  /** Points the frame at a whole patch. */
  private aim(slot: number, time: number, dt: number): void {
    const { storage, words, geometry } = this;
    const { frame } = this.desk;
    const level = storage.level[slot];
    words[frame + FRAME.state] = storage.state(slot);
    words[frame + FRAME.out] = storage.olderState(slot);
    words[frame + FRAME.aux] = storage.aux(slot);
    words[frame + FRAME.rows] = storage.rows(slot);
    words[frame + FRAME.edges] = storage.registers(slot);
    words[frame + FRAME.time] = time;
    words[frame + FRAME.dt] = dt;
    words[frame + FRAME.spacing] = geometry.dx(level);
    words[frame + FRAME.firstColumn] = geometry.firstColumn(
      storage.block[slot],
      level,
      storage.x[slot],
    );
  }

  private breakDown(slot: number, time: number): never {
    const { words, storage } = this;
    const { fields, plane } = storage.layout;
    // A cell that was bad before the step is the cause of those that are bad after it.
    const badFields = (state: number): number =>
      fields.filter((_, k) => !Number.isFinite(words[state + k * plane])).length;
    const place = this.worstCell(
      slot,
      (cell) =>
        fields.length * badFields(storage.state(slot) + cell) +
        badFields(storage.olderState(slot) + cell),
    );
    throw new Breakdown('the solution is not a finite number (NaN)', time, place);
  }

  private worstCell(slot: number, badness: (cell: number) => number): Place {
    const { size, stride } = this.storage.layout;
    let [worst, worstI, worstJ] = [-Infinity, 0, 0];
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++) {
        const value = badness(j * stride + i);
        if (value > worst) [worst, worstI, worstJ] = [value, i, j];
      }
    }
    return this.place(slot, worstI + 0.5, worstJ + 0.5);
  }

  private place(slot: number, i: number, j: number): Place {
    const { level, column, row } = this.patch.moveTo(slot);
    return { level, x: this.geometry.x(level, column + i), y: this.geometry.y(level, row + j) };
  }
}
