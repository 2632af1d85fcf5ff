/**
 * Flux registers. Each step leaves its outflow through the patch's four sides in the first
 * register. It is booked only when the next step begins, so a step that is retaken leaves no trace.
 */
import { FRAME, type Kernels } from './kernels.js';
import { registerWords } from './layout.js';
import {
  COARSER,
  DIRECTIONS,
  FINER,
  OUTSIDE,
  SIDE_DIRECTIONS,
  type Desk,
  type Storage,
} from './storage.js';

export function hasFinerFace({ contact }: Storage, slot: number): boolean {
  const at = DIRECTIONS * slot;
  for (let side = 0; side < 4; side++)
    if (contact[at + SIDE_DIRECTIONS[side]] === FINER) return true;
  return false;
}

export class Registers {
  private readonly size: number;
  private readonly conserved: number;
  private readonly length: number;

  constructor(
    private readonly storage: Storage,
    private readonly kernels: Kernels,
    private readonly desk: Desk,
  ) {
    this.size = storage.layout.size;
    this.conserved = storage.layout.conserved.length;
    this.length = registerWords(storage.layout);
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

  /** Notes what the step just taken let in at physical boundaries, and the solver's tallies. */
  note(slot: number, tallies: number): void {
    const { storage, conserved } = this;
    const { words, accounts, accountCount } = storage;
    const pending = storage.accountsOf(slot) + accountCount;
    for (let k = 0; k < conserved; k++) {
      let inflow = 0;
      for (let side = 0; side < 4; side++) {
        if (this.contact(slot, side) !== OUTSIDE) continue;
        for (let at = this.edge(slot, k, side), end = at + this.size; at < end; at++) {
          inflow -= words[at];
        }
      }
      accounts[pending + k] = inflow;
    }
    for (let k = 2 * conserved; k < accountCount; k++) accounts[pending + k] = words[tallies++];
  }

  /** Replaces the patch's flux through each coarse/fine face by the fine side's. */
  reflux(slot: number): void {
    const { storage, size, desk } = this;
    const { words } = storage;
    let sides = 0;
    for (let side = 0; side < 4; side++) {
      if (this.contact(slot, side) === FINER && this.gather(slot, side)) sides |= 1 << side;
    }
    if (sides === 0) return;
    storage.disturb(slot);
    const { frame } = desk;
    words[frame + FRAME.state] = words[frame + FRAME.out] = storage.state(slot);
    words[frame + FRAME.aux] = storage.aux(slot);
    words[frame + FRAME.rows] = storage.rows(slot);
    words[frame + FRAME.extra] = desk.extra;
    const account = storage.accountsOf(slot) + this.conserved;
    for (let side = 0; side < 4; side++) {
      if (!(sides & (1 << side))) continue;
      words[frame + FRAME.iFrom] = side === 1 ? size - 1 : 0;
      words[frame + FRAME.iTo] = side === 0 ? 1 : size;
      words[frame + FRAME.jFrom] = side === 3 ? size - 1 : 0;
      words[frame + FRAME.jTo] = side === 2 ? 1 : size;
      this.kernels.correct(frame);
      for (let k = 0; k < this.conserved; k++) {
        storage.accounts[account + k] += words[frame + FRAME.results + k];
      }
    }
  }

  /** Adds one side's corrections to the desk's planes, which `correct` leaves zero again. */
  private gather(slot: number, side: number): boolean {
    const { storage, size, length } = this;
    const { words, layout } = storage;
    const along = side < 2 ? layout.stride : 1;
    const first = side & 1 ? (size - 1) * (side < 2 ? 1 : layout.stride) : 0;
    const pair = 2 * (DIRECTIONS * slot + SIDE_DIRECTIONS[side]);
    let any = false;
    for (let k = 0; k < this.conserved; k++) {
      let own = this.edge(slot, k, side);
      let to = this.desk.extra + k * layout.plane + first;
      for (let which = 0; which < 2; which++) {
        let at = this.edge(storage.neighbours[pair + which], k, side ^ 1);
        for (const end = at + size; at < end; at += 2, to += along) {
          const fine = words[at] + words[at + length] + (words[at + 1] + words[at + 1 + length]);
          const amount = words[own++] + fine;
          words[to] += amount;
          if (amount !== 0) any = true;
        }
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
