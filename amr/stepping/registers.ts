/**
 * Flux registers. Each step leaves its outflow through the patch's four sides in the first
 * register. It is booked only when the next step begins, so a step that is retaken leaves no trace.
 */
import { turnedSide } from '../forest/connectivity.js';
import type { Domain } from '../geometry/geometry.js';
import { ARGS, type Kernels } from '../kernels/kernels.js';
import { registerWords } from '../patch/layout.js';
import {
  COARSER,
  DIRECTIONS,
  FINER,
  OUTSIDE,
  SAME,
  SIDE_DIRECTIONS,
  type Scratch,
  type Storage,
} from '../patch/storage.js';

/** Whether a side meets a patch of the same size in another block of a mapped domain. */
export function isSeam(
  { layout, contact, neighbours, block }: Storage,
  slot: number,
  side: number,
): boolean {
  const at = DIRECTIONS * slot + SIDE_DIRECTIONS[side];
  return layout.isMapped && contact[at] === SAME && block[neighbours[2 * at]] !== block[slot];
}

/** Mirrored ghosts do not quite close a curved wall, so what it lets through is given back. */
function isCurvedWall(
  { layout, contact }: Storage,
  domain: Domain,
  slot: number,
  side: number,
): boolean {
  const isBoundary = contact[DIRECTIONS * slot + SIDE_DIRECTIONS[side]] === OUTSIDE;
  return layout.isMapped && isBoundary && domain.boundaries[side] === 'wall';
}

export function needsReflux(storage: Storage, domain: Domain, slot: number): boolean {
  for (let side = 0; side < 4; side++) {
    if (storage.contact[DIRECTIONS * slot + SIDE_DIRECTIONS[side]] === FINER) return true;
    if (isSeam(storage, slot, side) || isCurvedWall(storage, domain, slot, side)) return true;
  }
  return false;
}

export class Registers {
  private readonly size: number;
  private readonly conserved: number;
  private readonly length: number;
  /** Per conserved field: whether it is a vector's component, which a wall exerts a force on. */
  private readonly isPushed: boolean[];

  constructor(
    private readonly storage: Storage,
    private readonly domain: Domain,
    private readonly kernels: Kernels,
    private readonly scratch: Scratch,
  ) {
    this.size = storage.layout.size;
    this.conserved = storage.layout.conserved.length;
    this.length = registerWords(storage.layout);
    const { conserved, fields, vectors } = storage.layout;
    this.isPushed = conserved.map((name) => vectors.flat().includes(fields.indexOf(name)));
  }

  /** Makes the last step final. `first` starts a new sum for the coarser level's new step. */
  commit(slot: number, first: boolean): void {
    const { storage, size, length } = this;
    const { words, accounts, accountCount } = storage;
    for (let at = storage.accountsOf(slot), end = at + accountCount; at < end; at++) {
      accounts[at] += accounts[at + accountCount];
      accounts[at + accountCount] = 0;
    }
    for (let side = 0; side < 4; side++) {
      if (this.contact(slot, side) !== COARSER) continue;
      for (let k = 0; k < this.conserved; k++) {
        for (let at = this.edge(slot, k, side), end = at + size; at < end; at++) {
          words[at + length] = first ? 0 : words[at + length] + words[at];
        }
      }
    }
  }

  /** Adds a later stage's outflow. */
  add(slot: number, from: number): void {
    const { words } = this.storage;
    const to = this.storage.registers(slot);
    for (let k = 0; k < this.length; k++) words[to + k] += words[from + k];
  }

  /** Notes a stage's tallies, which lie at `from`. */
  tally(slot: number, from: number, isFirst: boolean): void {
    const { words, accounts, accountCount } = this.storage;
    const pending = this.storage.accountsOf(slot) + accountCount;
    for (let at = pending + 2 * this.conserved; at < pending + accountCount; at++)
      accounts[at] = (isFirst ? 0 : accounts[at]) + words[from++];
  }

  /** Notes what the step just taken let in at physical boundaries. */
  noteInflow(slot: number): void {
    const { storage, conserved } = this;
    const { words, accounts, accountCount } = storage;
    const pending = storage.accountsOf(slot) + accountCount;
    for (let k = 0; k < conserved; k++) {
      let inflow = 0;
      for (let side = 0; side < 4; side++) {
        if (this.contact(slot, side) !== OUTSIDE) continue;
        if (!this.isPushed[k] && isCurvedWall(storage, this.domain, slot, side)) continue;
        for (let at = this.edge(slot, k, side), end = at + this.size; at < end; at++) {
          inflow -= words[at];
        }
      }
      accounts[pending + k] = inflow;
    }
  }

  /**
   * Replaces the patch's flux through each coarse/fine face by the fine side's, and through a seam,
   * where the two sides see different corners, by the mean of theirs.
   */
  reflux(slot: number): void {
    const { storage, size, scratch } = this;
    const { words } = storage;
    let sides = 0;
    for (let side = 0; side < 4; side++) {
      const isReplaced =
        this.contact(slot, side) === FINER ||
        isSeam(storage, slot, side) ||
        isCurvedWall(storage, this.domain, slot, side);
      if (isReplaced && this.gather(slot, side)) sides |= 1 << side;
    }
    if (sides === 0) return;
    storage.disturb(slot);
    const { args } = scratch;
    words[args + ARGS.state] = words[args + ARGS.out] = storage.state(slot);
    words[args + ARGS.aux] = storage.aux(slot);
    words[args + ARGS.rows] = storage.rows(slot);
    words[args + ARGS.extra] = scratch.extra;
    const account = storage.accountsOf(slot) + this.conserved;
    for (let side = 0; side < 4; side++) {
      if (!(sides & (1 << side))) continue;
      words[args + ARGS.iFrom] = side === 1 ? size - 1 : 0;
      words[args + ARGS.iTo] = side === 0 ? 1 : size;
      words[args + ARGS.jFrom] = side === 3 ? size - 1 : 0;
      words[args + ARGS.jTo] = side === 2 ? 1 : size;
      this.kernels.correct(args);
      for (let k = 0; k < this.conserved; k++) {
        storage.accounts[account + k] += words[args + ARGS.results + k];
      }
    }
  }

  /** Adds one side's corrections to the scratch planes, which `correct` leaves zero again. */
  private gather(slot: number, side: number): boolean {
    const { storage, size, length } = this;
    const { words, layout } = storage;
    const along = side < 2 ? layout.stride : 1;
    const first = side & 1 ? (size - 1) * (side < 2 ? 1 : layout.stride) : 0;
    const contact = DIRECTIONS * slot + SIDE_DIRECTIONS[side];
    const [kind, turns] = [storage.contact[contact], storage.turns[contact]];
    const facing = turnedSide(side, turns) ^ 1;
    // Whether the other side's cells run against ours.
    const isReversed = (turnedSide(side < 2 ? 3 : 1, turns) & 1) === 0;
    const [start, next] = isReversed ? [size - 1, -1] : [0, 1];
    let any = false;
    for (let k = 0; k < this.conserved; k++) {
      if (kind === OUTSIDE && this.isPushed[k]) continue;
      const own = this.edge(slot, k, side);
      const to = this.scratch.extra + k * layout.plane + first;
      const one = this.edge(storage.neighbours[2 * contact], k, facing) + start;
      const two = this.edge(storage.neighbours[2 * contact + 1], k, facing) + start;
      for (let n = 0; n < size; n++) {
        let amount = words[own + n];
        if (kind === SAME) amount = 0.5 * (amount + words[one + n * next]);
        else if (kind === FINER) {
          const at = 2 * n < size ? one + 2 * n * next : two + (2 * n - size) * next;
          amount += words[at] + words[at + length] + (words[at + next] + words[at + next + length]);
        }
        words[to + n * along] += amount;
        if (amount !== 0) any = true;
      }
    }
    return any;
  }

  /** A skipped step lets nothing through. */
  clear(slot: number): void {
    const at = this.storage.registers(slot);
    this.storage.words.fill(0, at, at + this.length);
  }

  private contact(slot: number, side: number): number {
    return this.storage.contact[DIRECTIONS * slot + SIDE_DIRECTIONS[side]];
  }

  private edge(slot: number, field: number, side: number): number {
    return this.storage.registers(slot) + (4 * field + side) * this.size;
  }
}
