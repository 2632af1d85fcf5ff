/** Does the job at hand to one patch at a time. Each member of the scheduler has one of these. */
import { NumericalFailure, type Spot } from '../stepping/numerical-failure.js';
import { checksumPatch } from '../patch/checksum.js';
import type { Geometry } from '../geometry/geometry.js';
import { GhostFiller } from '../ghosts/filler.js';
import { JOB, ORDER, PHASE, Stopwatch } from '../parallel/jobs.js';
import { QUIET } from '../kernels/kernel-functions.js';
import { ARGS, type Kernels } from '../kernels/kernels.js';
import { GridWorker } from '../multigrid/grid-worker.js';
import { linkPatch } from '../forest/neighbours.js';
import { PatchBuilder } from '../regrid/patch-builder.js';
import { PatchStepper } from '../stepping/patch-stepper.js';
import type { Problem } from '../patch/problem.js';
import { Patch, type PatchTask } from '../patch/view.js';
import { Registers } from '../stepping/registers.js';
import { REPORT_WORDS, type Scratch, type Storage } from '../patch/storage.js';
import { KernelCall } from '../kernels/kernel-call.js';
import type { Callback } from './callback.js';

export class PatchWorker {
  readonly desk: Scratch;
  readonly stopwatch = new Stopwatch();
  readonly grids: GridWorker;
  readonly tasks: readonly PatchTask[];
  private readonly words: Float64Array;
  private readonly bench: KernelCall;
  private readonly ghosts: GhostFiller;
  private readonly registers: Registers;
  private readonly builder: PatchBuilder;
  private readonly stepper: PatchStepper;
  private readonly patch: Patch;

  constructor(
    readonly storage: Storage,
    readonly geometry: Geometry,
    private readonly kernels: Kernels,
    problem: Problem,
    readonly callbacks: readonly Callback[],
    deskIndex: number,
    parameterValues: readonly number[],
  ) {
    const bench = (this.bench = new KernelCall(
      storage,
      geometry,
      kernels,
      deskIndex,
      parameterValues,
    ));
    const desk = (this.desk = bench.desk);
    const ghosts = (this.ghosts = new GhostFiller(storage, geometry, kernels, desk, problem));
    const registers = (this.registers = new Registers(storage, geometry.domain, kernels, desk));
    const patch = (this.patch = new Patch(storage, geometry));
    const report = deskIndex * REPORT_WORDS;
    this.tasks = callbacks.flatMap(({ tasks = [] }) => tasks);
    this.words = storage.words;
    this.builder = new PatchBuilder(storage, geometry, kernels, desk, problem, ghosts, patch);
    this.stepper = new PatchStepper(
      bench,
      ghosts,
      registers,
      callbacks.flatMap(({ atPatch }) => atPatch ?? []),
      patch,
      this.stopwatch,
      report,
    );
    this.grids = new GridWorker(bench, ghosts, this.stepper);
  }

  /** Works through part of the job list. */
  work(from: number, to: number): void {
    const { order, jobList } = this.storage;
    const job = order[ORDER.job];
    const time = order[ORDER.time];
    let k = from;
    try {
      // The next patch in the list is the likeliest to be this worker's next, claimed or not.
      if (job === JOB.step) for (; k < to; k++) this.stepper.step(jobList[k], jobList[k + 1], time);
      else if (job === JOB.multigrid) for (; k < to; k++) this.grids.work(jobList[k]);
      else for (; k < to; k++) this.doJob(job, jobList[k], time);
    } catch (error) {
      if (error instanceof NumericalFailure || !(error instanceof Error) || job === JOB.multigrid)
        throw error;
      const half = this.storage.layout.size / 2;
      throw new NumericalFailure(error.message, time, this.bench.spot(jobList[k], half, half), {
        cause: error,
      });
    }
  }

  /** The phase under which the job at hand is timed. */
  get phase(): number {
    const job = this.storage.order[ORDER.job];
    if (job === JOB.step || job === JOB.reflux) return PHASE.ghosts;
    if (job === JOB.assemble || job === JOB.multigrid || job === JOB.finish) return PHASE.advance;
    const isOutput = job === JOB.observe || job === JOB.task || job === JOB.checksum;
    return isOutput ? PHASE.output : job === JOB.create ? PHASE.setup : PHASE.regrid;
  }

  /** The cell of a patch that allows the shortest step. */
  fastestCell(slot: number): Spot {
    const { words, desk } = this;
    this.bench.aim(slot, this.storage.order[ORDER.time], 0);
    words[desk.frame + ARGS.extra] = desk.state;
    this.kernels.rates(desk.frame);
    return this.bench.worstCell(slot, (cell) => words[desk.state + cell]);
  }

  private doJob(job: number, slot: number, time: number): void {
    const { storage, builder } = this;
    switch (job) {
      case JOB.reflux:
        return this.registers.reflux(slot);
      case JOB.assemble:
        return this.grids.assemble(slot, time);
      case JOB.finish:
        return this.grids.finish(slot, time);
      case JOB.setField:
        return this.setField(slot, storage.order[ORDER.detail], storage.order[ORDER.argument]);
      case JOB.survey:
        return this.survey(slot, time);
      case JOB.link:
        return linkPatch(storage, this.geometry.connectivity, slot);
      case JOB.create:
        return builder.create(slot, time);
      case JOB.setAux:
        return builder.setAux(slot, time);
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
        return this.stepper.observe(slot, time, true);
      case JOB.checksum: {
        const fields = storage.layout.fields.length;
        return storage.answers.set(
          checksumPatch(this.patch.moveTo(slot), fields, this.geometry),
          2 * slot,
        );
      }
      case JOB.task: {
        const { order } = storage;
        const answer = this.tasks[order[ORDER.detail]](
          this.patch.moveTo(slot),
          order[ORDER.argument],
        );
        storage.answers[2 * slot] = answer ?? 0;
      }
    }
  }

  private setField(slot: number, field: number, value: number): void {
    const { storage } = this;
    const { size, stride, plane } = storage.layout;
    const at = storage.state(slot) + field * plane;
    this.words.fill(value, at, at + (size - 1) * stride + size);
    storage.disturb(slot);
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
    if (!kernels.pointwise.includes('survey')) this.ghosts.fill(slot, time, 1);
    this.bench.aim(slot, time, 0);
    kernels.survey(this.desk.frame);
    const results = this.desk.frame + ARGS.results;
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
    this.bench.aim(slot, time, 0);
    words[desk.frame + ARGS.out] = desk.state;
    words[desk.frame + ARGS.fresh] = storage.fresh[slot];
    storage.answers[2 * slot] = 0;
    for (let sweep = 0; sweep < size * size; sweep++) {
      this.kernels.settle(desk.frame);
      if (words[desk.frame + ARGS.results] === QUIET) return;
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
}
