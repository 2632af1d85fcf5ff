/** The leaves of the forest with their data, as the one who leads the crew sees them. */
import { Allocator } from './allocator.js';
import { formatChecksum } from './checksum.js';
import { childOf, type Quadrant } from './connectivity.js';
import type { Forest } from './forest.js';
import { boxesOverlap, type Box, type Geometry } from './geometry.js';
import { JOB, ORDER, type Crew, type Job } from './jobs.js';
import { Patch } from './problem.js';
import { hasFinerFace } from './registers.js';
import { DIRECTIONS, type Storage } from './storage.js';

export interface Level {
  /** In Morton order. */
  slots: Int32Array;
  /** Those that have a finer neighbour across a face. */
  refluxed: Int32Array;
}

/** What one pass of regridding did. */
export interface Change {
  born: number[];
  /** Their data is still whole. */
  retired: number[];
}

/** Rough microseconds per thousand cells, to tell whether a job is worth sharing. */
const JOB_COST: Partial<Record<Job, number>> = { [JOB.link]: 0.3, [JOB.reflux]: 1.5 };
const USUAL_COST = 10;

export class Mesh {
  /** All slots in use, in Morton order. */
  leaves: Int32Array = new Int32Array(0);
  levels: Level[] = [];
  /** When all levels last met. */
  time = 0;
  readonly allocator: Allocator;
  private nodes: number[] = [];

  constructor(
    readonly storage: Storage,
    readonly geometry: Geometry,
    private readonly crew: Crew,
  ) {
    this.allocator = new Allocator(storage);
    storage.prepare();
  }

  /** Has the crew do a job on some patches. Any other word of the order must be set already. */
  run(job: Job, slots: ArrayLike<number>, time = this.time): void {
    if (slots.length === 0) return;
    const { order, jobList, layout } = this.storage;
    order[ORDER.job] = job;
    order[ORDER.time] = time;
    jobList.set(slots);
    this.crew.run(slots.length, JOB_COST[job] ?? (USUAL_COST * layout.plane) / 1000);
  }

  /** Runs one of the problem's own jobs; each patch's result is then its `answer`. */
  visit(job: number, slots: ArrayLike<number>, argument = 0): void {
    this.storage.order[ORDER.detail] = job;
    this.storage.order[ORDER.argument] = argument;
    this.run(JOB.visit, slots);
  }

  answer(slot: number): number {
    return this.storage.answers[2 * slot];
  }

  patch(slot: number): Patch {
    return new Patch(this.storage, this.geometry).moveTo(slot);
  }

  boxOf(slot: number): Box {
    return this.geometry.boxOf(this.geometry.cellsOf(this.storage.quadrant(slot)));
  }

  /** The leaves that overlap a box, in Morton order. */
  leavesIn(box: Box): number[] {
    const { geometry, nodes } = this;
    const found: number[] = [];
    const search = (node: number, quadrant: Quadrant): void => {
      if (!boxesOverlap(box, geometry.boxOf(geometry.cellsOf(quadrant)))) return;
      if (nodes[node] < 0) found.push(-1 - nodes[node]);
      else for (let k = 0; k < 4; k++) search(nodes[node] + k, childOf(quadrant, k));
    };
    for (const root of this.roots()) search(root.block, root);
    return found;
  }

  /** The leaf at a point. A point on an edge belongs to the leaf to its east or north. */
  leafAt(x: number, y: number): number {
    const { domain } = this.geometry;
    const inside = (value: number, [from, to]: Box['x'], blocks: number): number =>
      blocks * Math.min(Math.max((value - from) / (to - from), 0), 1 - 2 ** -50);
    let u = inside(x, domain.x, domain.blocks[0]);
    let v = inside(y, domain.y, domain.blocks[1]);
    let entry = this.nodes[Math.floor(v) * domain.blocks[0] + Math.floor(u)];
    while (entry >= 0) {
      u = 2 * (u % 1);
      v = 2 * (v % 1);
      entry = this.nodes[entry + Math.floor(u) + 2 * Math.floor(v)];
    }
    return -1 - entry;
  }

  /** Some patches together with all their neighbours, each once. */
  withNeighbours(slots: Iterable<number>): number[] {
    const all = new Set<number>();
    for (const slot of slots) {
      const first = 2 * DIRECTIONS * slot;
      for (let k = 0; k < 2 * DIRECTIONS; k++) all.add(this.storage.neighbours[first + k]);
    }
    return [...all];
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
    const { storage } = this;
    const old = this.nodes;
    const wanted = target.firstChild;
    const nodes = this.roots().map(() => 0);
    const leaves: number[] = [];
    const change: Change = { born: [], retired: [] };
    const [split, merged]: number[][] = [[], []];

    const addLeaf = (node: number, slot: number): number => {
      nodes[node] = -1 - slot;
      leaves.push(slot);
      return slot;
    };
    const addPatch = (node: number, quadrant: Quadrant): number => {
      const slot = this.allocate(quadrant);
      change.born.push(slot);
      return addLeaf(node, slot);
    };
    const addChildren = (node: number): number => (nodes[node] = nodes.push(0, 0, 0, 0) - 4);
    const grow = (node: number, want: number, quadrant: Quadrant): void => {
      if (wanted[want] < 0) return void addPatch(node, quadrant);
      const first = addChildren(node);
      for (let k = 0; k < 4; k++) grow(first + k, wanted[want] + k, childOf(quadrant, k));
    };
    const follow = (node: number, was: number, want: number): void => {
      if (old[was] >= 0 && wanted[want] >= 0) {
        const first = addChildren(node);
        for (let k = 0; k < 4; k++) follow(first + k, old[was] + k, wanted[want] + k);
      } else if (old[was] >= 0) {
        const children = [0, 1, 2, 3].map((k) => -1 - old[old[was] + k]);
        const { block, level, x, y } = storage.quadrant(children[0]);
        const slot = addPatch(node, { block, level: level - 1, x: x >> 1, y: y >> 1 });
        storage.family.set(children, 4 * slot);
        change.retired.push(...children);
        merged.push(slot);
      } else if (wanted[want] < 0) addLeaf(node, -1 - old[was]);
      else {
        const slot = -1 - old[was];
        const quadrant = storage.quadrant(slot);
        change.retired.push(slot);
        if (evaluate) return grow(node, want, quadrant);
        const first = addChildren(node);
        for (let k = 0; k < 4; k++) {
          storage.family[4 * slot + k] = addPatch(first + k, childOf(quadrant, k));
        }
        split.push(slot);
      }
    };
    for (const root of this.roots()) {
      if (old.length === 0) grow(root.block, root.block, root);
      else follow(root.block, root.block, root.block);
    }
    if (change.born.length === 0) return change;

    if (evaluate) this.run(JOB.create, change.born);
    else {
      this.run(JOB.split, split);
      this.run(JOB.merge, merged);
    }
    this.adopt(nodes, leaves, change);
    return change;
  }

  release(slots: readonly number[]): void {
    for (const slot of slots) this.allocator.release(slot);
  }

  /** Starts recording the solver's peaks on some patches. */
  recordPeaks(slots: readonly number[]): void {
    const added = slots.filter((slot) => !this.storage.peaks[slot]);
    for (const slot of added) this.allocator.addPeaks(slot);
    this.run(JOB.clearPeaks, added);
  }

  checksum(): string {
    this.run(JOB.checksum, this.leaves);
    let [low, high] = [0, 0];
    for (const slot of this.leaves) {
      low = (low + this.storage.answers[2 * slot]) | 0;
      high = (high + this.storage.answers[2 * slot + 1]) | 0;
    }
    return formatChecksum(low, high);
  }

  private allocate({ block, level, x, y }: Quadrant): number {
    const { storage } = this;
    const slot = this.allocator.takeSlot();
    storage.block[slot] = block;
    storage.level[slot] = level;
    storage.x[slot] = x;
    storage.y[slot] = y;
    storage.fresh[slot] = 1;
    storage.observed[slot] = 0;
    return slot;
  }

  /** Makes a new forest the present one, and flattens it into lists and neighbour tables. */
  private adopt(nodes: number[], leaves: number[], { born, retired }: Change): void {
    const { storage } = this;
    // Only patches beside one that went have new neighbours.
    const gone = new Set(retired);
    const linked = this.withNeighbours(retired).filter((slot) => !gone.has(slot));
    this.nodes = nodes;
    this.leaves = Int32Array.from(leaves);
    storage.nodes.set(nodes);
    this.run(JOB.link, linked.concat(born));

    const byLevel: number[][] = [];
    for (const slot of leaves) (byLevel[storage.level[slot]] ??= []).push(slot);
    this.levels = Array.from(byLevel, (slots = [], level) => ({
      slots: Int32Array.from(slots),
      refluxed: Int32Array.from(
        level + 1 < byLevel.length ? slots.filter((slot) => hasFinerFace(storage, slot)) : [],
      ),
    }));
  }
}
