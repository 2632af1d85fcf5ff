/** The leaves of the forest with their data, as the leading thread sees them. */
import { Allocator } from '../patch/allocator.js';
import type { CellLocation } from '../stepping/numerical-failure.js';
import { formatChecksum } from '../patch/checksum.js';
import { childOf, type Quadrant } from '../forest/connectivity.js';
import { Distribution } from '../parallel/distribution.js';
import type { Forest } from '../forest/forest.js';
import { boxesOverlap, type Box } from '../geometry/box.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Job, JobCall, Scheduler } from '../parallel/jobs.js';
import { listLevels, type Level } from '../stepping/level.js';
import { resultEntries } from '../patch/record.js';
import { SERIAL, type Communicator } from '../parallel/communicator.js';
import { Patch, type PatchTask } from '../patch/view.js';
import { planReshaping, type Reshaping } from '../regrid/reshape.js';
import { DIRECTIONS, type Slots, type Storage } from '../patch/storage.js';
import type { Layout } from '../patch/layout.js';
import { Sum } from '../stepping/sum.js';

/** What one pass of regridding did. */
export interface Change {
  born: number[];
  /** They hold their data until they are released. */
  retired: number[];
}

/** Rough microseconds for 1,000 cells, to tell whether a job is worth sharing among threads. */
const USUAL_COST = 10;

export class Mesh {
  /** All slots in use, in Morton order. */
  leaves: Int32Array = new Int32Array(0);
  /** A new list whenever the mesh or its partition changes. */
  levels: Level[] = [];
  /** When the levels were last synchronised. */
  time = 0;
  readonly allocator: Allocator;
  readonly distribution: Distribution;
  /** The forest, as in `Storage.nodes`. */
  nodes: readonly number[] = [];
  /** For picking out slots without a set: each use has a new stamp. */
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(
    readonly storage: Storage,
    readonly geometry: Geometry,
    private readonly scheduler: Scheduler,
    private readonly tasks: readonly PatchTask[],
    readonly communicator: Communicator = SERIAL,
  ) {
    this.allocator = new Allocator(storage);
    this.distribution = new Distribution(storage, communicator, this.allocator, (slots) =>
      this.runHere('setAux', slots),
    );
    this.stamps = new Int32Array(storage.capacity);
    storage.prepare();
  }

  /** Runs a job on this rank, whoever owns the patches. */
  runHere<J extends Job>(job: J, slots: Slots, ...[args, time = this.time]: JobCall<J>): void {
    if (slots.length === 0) return;
    const { storage } = this;
    storage.job.write(job, time, args);
    storage.jobList.set(slots);
    this.scheduler.run(
      slots.length,
      storage.job.kind.cost ?? (USUAL_COST * storage.layout.plane) / 1000,
    );
  }

  /** Runs a job on each patch's own rank. */
  run<J extends Job>(job: J, slots: Slots, ...call: JobCall<J>): void {
    this.runHere(job, this.distribution.owned(slots), ...call);
  }

  /** The same, after which every rank has each patch's result. */
  runAndShare<J extends Job>(job: J, slots: Slots, ...call: JobCall<J>): void {
    this.run(job, slots, ...call);
    this.distribution.share(slots, resultEntries(this.storage));
  }

  resultOf(slot: number, which: 0 | 1 = 0): number {
    return this.storage.results[2 * slot + which];
  }

  get layout(): Layout {
    return this.storage.layout;
  }

  get patchCount(): number {
    return this.leaves.length;
  }

  get finestLevel(): number {
    return this.levels.length - 1;
  }

  levelOf(slot: number): number {
    return this.storage.level[slot];
  }

  /** The patch's largest wave speed over cell size, in 1/s. */
  rateOf(slot: number): number {
    return this.storage.rate[slot];
  }

  /** Whether this rank steps the patch. */
  owns(slot: number): boolean {
    return this.distribution.owns(slot);
  }

  /** Runs a callback's task on some patches, or on all, each on its own rank and on any thread. */
  forEachPatch(task: PatchTask, slots: Slots = this.leaves, argument = 0): void {
    const index = this.tasks.indexOf(task);
    if (index < 0) throw new Error('a task must be listed in the `tasks` of its callback');
    this.run('task', slots, { index, argument });
  }

  /** The same, and every rank gets what the task returned for each patch. */
  mapPatches(task: PatchTask, slots: Slots = this.leaves, argument = 0): number[] {
    this.forEachPatch(task, slots, argument);
    this.distribution.share(slots, resultEntries(this.storage));
    return Array.from(slots, (slot) => this.resultOf(slot));
  }

  /** In Morton order, so that the sum does not depend on threads or ranks. */
  sumOverPatches(task: PatchTask): number {
    const sum = new Sum();
    for (const term of this.mapPatches(task)) sum.add(term);
    return sum.value;
  }

  /** Sets `Patch.observed`, which is 0 on a new patch, and returns its previous value. */
  setObserved(slot: number, mark: number): number {
    const before = this.storage.observed[slot];
    this.storage.observed[slot] = mark;
    return before;
  }

  /** Tells all ranks a location in a patch, which only its own rank can find. */
  shareLocation(slot: number, find: () => CellLocation): CellLocation {
    const found = this.owns(slot) ? find() : undefined;
    const point = Float64Array.of(found?.x ?? -Infinity, found?.y ?? -Infinity);
    this.communicator.reduce(point, 'max');
    return { level: this.storage.level[slot], x: point[0], y: point[1] };
  }

  patch(slot: number): Patch {
    return new Patch(this.storage, this.geometry).moveTo(slot);
  }

  boxOf(slot: number): Box {
    return this.geometry.boundsOf(this.storage.quadrant(slot));
  }

  /** The leaves that overlap a box, in Morton order. */
  leavesIn(box: Box): number[] {
    const { geometry, nodes } = this;
    const found: number[] = [];
    const search = (node: number, quadrant: Quadrant): void => {
      if (!boxesOverlap(box, geometry.boundsOf(quadrant))) return;
      if (nodes[node] < 0) found.push(-1 - nodes[node]);
      else for (let k = 0; k < 4; k++) search(nodes[node] + k, childOf(quadrant, k));
    };
    if (nodes.length > 0) for (const root of this.roots()) search(root.block, root);
    return found;
  }

  /** The leaf at a point. A point on an edge belongs to the leaf to its east or north. */
  locate(x: number, y: number): number {
    const found = this.geometry.locate(x, y);
    let { u, v } = found;
    let entry = this.nodes[found.block];
    while (entry >= 0) {
      u = 2 * (u % 1);
      v = 2 * (v % 1);
      entry = this.nodes[entry + Math.floor(u) + 2 * Math.floor(v)];
    }
    return -1 - entry;
  }

  /** Some patches together with all their neighbours, each once. */
  withNeighbours(slots: Iterable<number>): number[] {
    const { stamps } = this;
    const { neighbours } = this.storage;
    const stamp = ++this.stamp;
    const all: number[] = [];
    for (const slot of slots) {
      for (let at = 2 * DIRECTIONS * slot, end = at + 2 * DIRECTIONS; at < end; at++) {
        if (stamps[neighbours[at]] !== stamp) all.push(neighbours[at]);
        stamps[neighbours[at]] = stamp;
      }
    }
    return all;
  }

  roots(): Quadrant[] {
    const { blocks } = this.geometry.connectivity;
    return Array.from({ length: blocks }, (_, block) => ({ block, level: 0, x: 0, y: 0 }));
  }

  /**
   * Moves towards a balanced forest, in which no leaf may lie more than a level above a present
   * one. With `evaluate`, new patches take the initial data and the move is made in one go;
   * otherwise they take their parent's or children's data, and a leaf is split once at most.
   * The caller must `release` the retired patches.
   */
  reshape(target: Forest, evaluate: boolean): Change {
    const { distribution } = this;
    const plan = planReshaping(this.storage, this.nodes, target, evaluate, (quadrant, replaces) =>
      this.allocate(quadrant, distribution.owner[replaces]),
    );
    if (plan.born.length === 0) return plan;
    if (!evaluate) {
      for (const slot of distribution.owned(plan.born)) this.allocator.hold(slot);
      this.run('split', plan.split);
      this.run('merge', plan.merged);
    }
    this.adopt(plan);
    if (evaluate) this.runHere('create', distribution.distributeNew(this.leaves));
    distribution.rebuildHalo(this.leaves);
    this.relist();
    return plan;
  }

  release(slots: readonly number[]): void {
    for (const slot of slots) this.allocator.release(slot);
  }

  /** Evens out the work among the ranks. */
  rebalance(weightOf: (slot: number) => number): void {
    if (!this.distribution.rebalance(this.leaves, weightOf)) return;
    this.relist();
  }

  /** Starts recording the solver's peaks on some patches. */
  recordPeaks(slots: readonly number[]): void {
    const { recording } = this.storage;
    const added = slots.filter((slot) => !recording[slot]);
    for (const slot of added) recording[slot] = 1;
    for (const slot of this.distribution.owned(added)) this.allocator.addPeaks(slot);
    this.run('clearPeaks', added);
  }

  /** Those of some patches, or of all, whose peaks this rank records. */
  withPeaks(slots: Slots = this.leaves): number[] {
    return Array.from(slots).filter((slot) => this.storage.peaks[slot]);
  }

  checksum(): string {
    this.runAndShare('checksum', this.leaves);
    let [low, high] = [0, 0];
    for (const slot of this.leaves) {
      low = (low + this.resultOf(slot)) | 0;
      high = (high + this.resultOf(slot, 1)) | 0;
    }
    return formatChecksum(low, high);
  }

  private relist(): void {
    this.levels = listLevels(this.storage, this.geometry, this.distribution, this.leaves);
  }

  private allocate({ block, level, x, y }: Quadrant, owner: number): number {
    const { storage } = this;
    const slot = this.allocator.takeSlot();
    storage.block[slot] = block;
    storage.level[slot] = level;
    storage.x[slot] = x;
    storage.y[slot] = y;
    storage.fresh[slot] = 1;
    storage.observed[slot] = storage.recording[slot] = 0;
    this.distribution.owner[slot] = owner;
    return slot;
  }

  /** Makes a new forest the present one. Only patches beside one that went have new neighbours. */
  private adopt({ nodes, leaves, born, retired }: Reshaping): void {
    const beside = this.withNeighbours(retired);
    const gone = ++this.stamp;
    for (const slot of retired) this.stamps[slot] = gone;
    this.nodes = nodes;
    this.leaves = new Int32Array(leaves);
    this.storage.nodes.set(nodes);
    this.runHere('link', beside.filter((slot) => this.stamps[slot] !== gone).concat(born));
  }
}
