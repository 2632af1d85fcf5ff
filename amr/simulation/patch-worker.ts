/** Does the current job, one patch at a time. Each thread has one of these. */
import { NumericalFailure, type CellLocation } from '../stepping/numerical-failure.js';
import { checksumPatch } from '../patch/checksum.js';
import type { Geometry } from '../geometry/geometry.js';
import { GhostFiller } from '../ghosts/filler.js';
import type { JobHandlers } from '../parallel/jobs.js';
import { PHASE, Stopwatch } from '../parallel/stopwatch.js';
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
  readonly scratch: Scratch;
  readonly stopwatch = new Stopwatch();
  readonly gridWorker: GridWorker;
  readonly tasks: readonly PatchTask[];
  private readonly words: Float64Array;
  private readonly call: KernelCall;
  private readonly ghosts: GhostFiller;
  private readonly handlers: JobHandlers;

  constructor(
    readonly storage: Storage,
    readonly geometry: Geometry,
    private readonly kernels: Kernels,
    problem: Problem,
    readonly callbacks: readonly Callback[],
    thread: number,
    parameterValues: readonly number[],
  ) {
    const call = (this.call = new KernelCall(storage, geometry, kernels, thread, parameterValues));
    const scratch = (this.scratch = call.scratch);
    const ghosts = (this.ghosts = new GhostFiller(storage, geometry, kernels, scratch, problem));
    const tasks = (this.tasks = callbacks.flatMap(({ tasks = [] }) => tasks));
    const observers = callbacks.flatMap(({ atPatch }) => atPatch ?? []);
    const registers = new Registers(storage, geometry.domain, kernels, scratch);
    const patch = new Patch(storage, geometry);
    const builder = new PatchBuilder(storage, geometry, kernels, scratch, problem, ghosts, patch);
    const report = storage.reports.subarray(thread * REPORT_WORDS);
    const stepper = new PatchStepper(
      call,
      ghosts,
      registers,
      observers,
      patch,
      this.stopwatch,
      report,
    );
    const { results, layout } = storage;
    this.words = storage.words;
    this.gridWorker = new GridWorker(call, ghosts, stepper);
    this.handlers = {
      ...this.gridWorker.handlers,
      step: (slot, time, args, upcoming) => stepper.step(slot, time, args, upcoming),
      reflux: (slot) => registers.reflux(slot),
      create: (slot, time) => builder.create(slot, time),
      split: (slot, time) => builder.split(slot, time),
      merge: (slot, time) => builder.merge(slot, time),
      link: (slot) => linkPatch(storage, geometry.connectivity, slot),
      setAux: (slot, time) => builder.setAux(slot, time),
      renewAuxiliary: (slot, time) => builder.renewAuxiliary(slot, time),
      tagAndMeasure: (slot, time) => this.tagAndMeasure(slot, time),
      fillGhosts: (slot, time) => ghosts.fill(slot, time, 1),
      settle: (slot, time) => this.settle(slot, time),
      clearPeaks: (slot) => this.clearPeaks(slot),
      setField: (slot, _, { field, value }) => this.setField(slot, field, value),
      observe(slot, time) {
        if (storage.observed[slot]) ghosts.fill(slot, time, 1);
        stepper.observe(slot, time, true);
      },
      checksum(slot) {
        results.set(checksumPatch(patch.moveTo(slot), layout.fields.length, geometry), 2 * slot);
      },
      task(slot, _, { index, argument }) {
        results[2 * slot] = tasks[index](patch.moveTo(slot), argument) ?? 0;
      },
    };
  }

  /** Works through part of the job list. */
  work(from: number, to: number): void {
    const { job, jobList, layout } = this.storage;
    const { kind, time } = job;
    const handle = this.handlers[kind.name];
    const args = job.readArguments() as never;
    let k = from;
    try {
      // The next patch in the list is the likeliest to be this worker's next, claimed or not.
      for (; k < to; k++) handle(jobList[k], time, args, jobList[k + 1]);
    } catch (error) {
      if (error instanceof NumericalFailure || !(error instanceof Error) || kind.isOnNodes)
        throw error;
      const centre = this.call.locationOf(jobList[k], layout.size / 2, layout.size / 2);
      throw new NumericalFailure(error.message, time, centre, { cause: error });
    }
  }

  /** The phase under which the current job is timed. */
  get phase(): number {
    return PHASE[this.storage.job.kind.phase];
  }

  /** The cell of a patch that allows the shortest step. */
  fastestCell(slot: number): CellLocation {
    const { words, scratch } = this;
    this.call.bind(slot, this.storage.job.time, 0);
    words[scratch.args + ARGS.extra] = scratch.state;
    this.kernels.rates(scratch.args);
    return this.call.worstCell(slot, (cell) => words[scratch.state + cell]);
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

  private tagAndMeasure(slot: number, time: number): void {
    const { storage, words, kernels } = this;
    if (kernels.traits.tagAndMeasure?.readsGhosts ?? true) this.ghosts.fill(slot, time, 1);
    this.call.bind(slot, time, 0);
    kernels.tagAndMeasure(this.scratch.args);
    const results = this.scratch.args + ARGS.results;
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

  /** Its result is 1 if the state changed. */
  private settle(slot: number, time: number): void {
    const { storage, words, scratch } = this;
    const { size, stride, plane, fields } = storage.layout;
    const state = storage.state(slot);
    this.call.bind(slot, time, 0);
    words[scratch.args + ARGS.out] = scratch.state;
    words[scratch.args + ARGS.fresh] = storage.fresh[slot];
    storage.results[2 * slot] = 0;
    for (let sweep = 0; sweep < size * size; sweep++) {
      this.kernels.settle(scratch.args);
      if (words[scratch.args + ARGS.results] === QUIET) return;
      for (let k = 0; k < fields.length; k++) {
        for (let row = k * plane, j = 0; j < size; j++, row += stride) {
          words.copyWithin(state + row, scratch.state + row, scratch.state + row + size);
        }
      }
      storage.results[2 * slot] = 1;
      storage.disturb(slot);
    }
    throw new Error('the state does not settle after regridding');
  }
}
