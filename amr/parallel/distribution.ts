/**
 * Which rank holds which patches. Every rank knows all the leaves and their tables, owns one Morton range of their
 * data, and keeps a copy of the patches that border it: its halo.
 */
import type { Allocator } from '../patch/allocator.js';
import { Exchange, sidesFacing, type Facing } from './halo.js';
import { partition } from './partition.js';
import { readRecord, recordLength, writeRecord, type Entries } from '../patch/record.js';
import type { Message, Communicator } from './communicator.js';
import { DIRECTIONS, type Slots, type Storage } from '../patch/storage.js';

/** What is sent to the first rank at one time, in numbers. */
const BATCH = 1 << 21;

export class Distribution {
  readonly owner: Int32Array;
  readonly isShared: boolean;
  private halo: number[] = [];
  private sent: Facing[] = [];
  private received: Facing[] = [];

  /** `setAux` gives patches that are new to this rank their geometry and auxiliary fields. */
  constructor(
    private readonly storage: Storage,
    readonly communicator: Communicator,
    private readonly allocator: Allocator,
    private readonly setAux: (slots: number[]) => void,
  ) {
    this.owner = new Int32Array(storage.capacity);
    this.isShared = communicator.size > 1;
  }

  owns(slot: number): boolean {
    return this.owner[slot] === this.communicator.rank;
  }

  owned<T extends Slots>(slots: T): T {
    return this.isShared ? (slots.filter((slot) => this.owns(slot)) as T) : slots;
  }

  /** The patches of a list that this rank owns or has in its halo. */
  held(slots: Slots): Slots {
    return this.isShared ? slots.filter((slot) => this.storage.home[slot] !== 0) : slots;
  }

  /** Those of this rank's patches that others have in their halos. */
  get rim(): Set<number> {
    return new Set(this.sent.map(({ slot }) => slot));
  }

  /** Tells all ranks the owners' entries for some patches. */
  share(slots: Slots, entries: Entries): void {
    if (!this.isShared || slots.length === 0) return;
    const { owner, communicator } = this;
    const counts = new Array<number>(communicator.size).fill(0);
    for (const slot of slots) counts[owner[slot]] += entries.width;
    const values = new Float64Array(slots.length * entries.width);
    const each = (visit: (slot: number, at: number) => void): void => {
      let total = 0;
      const next = counts.map((count) => (total += count) - count);
      for (const slot of slots) visit(slot, (next[owner[slot]] += entries.width) - entries.width);
    };
    each((slot, at) => this.owns(slot) && entries.write(slot, values, at));
    communicator.gatherAll(values, counts);
    each((slot, at) => this.owns(slot) || entries.read(slot, values, at));
  }

  /** An exchange of those patches, on either side of a border, that pass a test. */
  exchangeOf(includes: (slot: number) => boolean, isAfterStep: boolean): Exchange {
    const [sent, received] = [this.sent, this.received].map((list) =>
      list.filter(({ slot }) => includes(slot)),
    );
    return new Exchange(this.storage, this.communicator, sent, received, isAfterStep);
  }

  /** Brings the whole halo up to date, while the levels are synchronised. */
  refreshHalo(): void {
    if (!this.isShared) return;
    const exchange = this.exchangeOf(() => true, false);
    exchange.start();
    exchange.finish();
  }

  /** Finds the halo of a new mesh or a new partition, and fills it. */
  rebuildHalo(leaves: Int32Array): void {
    if (!this.isShared) return;
    const { storage, owner, communicator } = this;
    const wanted = new Set<number>();
    this.sent = [];
    for (const slot of this.owned(leaves)) {
      let ranks: Set<number> | undefined;
      for (let at = 2 * DIRECTIONS * slot, end = at + 2 * DIRECTIONS; at < end; at++) {
        const other = storage.neighbours[at];
        if (this.owns(other)) continue;
        wanted.add(other);
        (ranks ??= new Set()).add(owner[other]);
      }
      for (const rank of ranks ?? [])
        this.sent.push({ slot, rank, sides: sidesFacing(storage, owner, slot, rank) });
    }
    for (const slot of this.halo)
      if (!wanted.has(slot) && !this.owns(slot)) this.allocator.drop(slot);
    this.halo = [...leaves.filter((slot) => wanted.has(slot))];
    this.received = this.halo.map((slot) => ({
      slot,
      rank: owner[slot],
      sides: sidesFacing(storage, owner, slot, communicator.rank),
    }));
    this.acquire(this.halo);
    this.refreshHalo();
  }

  /** Partitions a mesh whose patches have no data yet. Returns those that this rank must now fill. */
  distributeNew(leaves: Int32Array): number[] {
    const before = new Set(this.owned(leaves).filter((slot) => this.storage.home[slot] !== 0));
    if (this.isShared)
      this.assign(
        leaves,
        partition(this.storage, leaves, () => 1, this.communicator.size),
      );
    for (const slot of before) if (!this.owns(slot)) this.allocator.drop(slot);
    const missing = [...this.owned(leaves)].filter((slot) => !before.has(slot));
    for (const slot of missing) this.allocator.hold(slot);
    return missing;
  }

  /** Moves patches between ranks to even out the work. Returns whether any moved. */
  rebalance(leaves: Int32Array, weightOf: (slot: number) => number): boolean {
    if (!this.isShared) return false;
    const { storage, communicator, owner } = this;
    const present = new Array<number>(communicator.size + 1).fill(0);
    for (const slot of leaves) present[owner[slot] + 1]++;
    for (let rank = 1; rank <= communicator.size; rank++) present[rank] += present[rank - 1];
    const cuts = partition(storage, leaves, weightOf, communicator.size, present);
    if (cuts.every((cut, rank) => cut === present[rank])) return false;

    // Ranges in Morton order overlap in one stretch at most.
    const passing = (from: number, to: number): Int32Array =>
      leaves.subarray(Math.max(present[from], cuts[to]), Math.min(present[from + 1], cuts[to + 1]));
    const messages = (
      slotsWith: (rank: number) => Int32Array,
    ): (Message & { slots: Int32Array })[] =>
      cuts.slice(1).flatMap((_, rank) => {
        const slots = slotsWith(rank);
        if (rank === communicator.rank || slots.length === 0) return [];
        const length = slots.reduce((sum, slot) => sum + recordLength(storage, slot), 0);
        return [{ rank, slots, values: new Float64Array(length) }];
      });
    const outgoing = messages((rank) => passing(communicator.rank, rank));
    const incoming = messages((rank) => passing(rank, communicator.rank));
    for (const { slots, values } of outgoing) {
      slots.reduce((at, slot) => writeRecord(storage, slot, values, at), 0);
      for (const slot of slots) this.allocator.drop(slot);
    }
    communicator.post(outgoing, incoming);
    communicator.wait();
    this.assign(leaves, cuts);
    for (const { slots, values } of incoming) {
      this.acquire([...slots]);
      for (const slot of slots) if (storage.recording[slot]) this.allocator.addPeaks(slot);
      slots.reduce((at, slot) => readRecord(storage, slot, values, at), 0);
    }
    this.rebuildHalo(leaves);
    return true;
  }

  /** Hands the first rank some numbers for each leaf, in Morton order and in batches of bounded size. */
  stream(
    leaves: Int32Array,
    lengthOf: (slot: number) => number,
    write: (slot: number, values: Float64Array, at: number) => number,
    consume: (values: Float64Array) => void,
  ): void {
    const { communicator, owner } = this;
    for (let from = 0, to = 0; from < leaves.length; from = to) {
      const rank = owner[leaves[from]];
      let length = 0;
      while (to < leaves.length && owner[leaves[to]] === rank && length < BATCH)
        length += lengthOf(leaves[to++]);
      if (rank !== communicator.rank && communicator.rank !== 0) continue;
      const values = new Float64Array(length);
      if (rank === communicator.rank)
        leaves.subarray(from, to).reduce((at, slot) => write(slot, values, at), 0);
      if (rank !== 0) {
        if (rank === communicator.rank) communicator.post([{ rank: 0, values }], []);
        else communicator.post([], [{ rank, values }]);
        communicator.wait();
      }
      if (communicator.rank === 0) consume(values);
    }
  }

  private assign(leaves: Int32Array, cuts: number[]): void {
    for (let rank = 0; rank < this.communicator.size; rank++) {
      for (let k = cuts[rank]; k < cuts[rank + 1]; k++) this.owner[leaves[k]] = rank;
    }
  }

  private acquire(slots: number[]): void {
    const absent = slots.filter((slot) => this.storage.home[slot] === 0);
    for (const slot of absent) this.allocator.hold(slot);
    this.setAux(absent);
  }
}
