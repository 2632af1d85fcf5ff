import { originOf, planeWords } from './layout.js';
import type { Storage } from './storage.js';

export class MeshTooLarge extends Error {
  override readonly name = 'MeshTooLarge';

  constructor(storage: Storage, patches: number) {
    const cells = (patches * storage.layout.size ** 2) / 1e6;
    const gibibytes = storage.words.byteLength / 2 ** 30;
    super(
      `the mesh needs more than ${patches} patches (${cells.toFixed(1)} million cells), which ` +
        `is all that fits in ${gibibytes.toPrecision(2)} GiB a process`,
    );
  }
}

/**
 * Hands out slot numbers, which all ranks agree on, and this rank's memory: patches' data from
 * the bottom, and planes of peaks and of the multigrid from the top.
 */
export class Allocator {
  private readonly freeSlots: number[] = [];
  private readonly freeHomes: number[] = [];
  private readonly freePeaks: number[] = [];
  /** All slots are below this. */
  slotsMade = 0;
  private homesMade = 0;
  private peaksFrom: number;

  constructor(private readonly storage: Storage) {
    // A kernel whose rows are shorter than a vector reads past the last plane.
    this.peaksFrom = 8 * Math.floor(storage.words.length / 8) - 16;
  }

  takeSlot(): number {
    const { storage } = this;
    if (this.freeSlots.length === 0 && this.slotsMade === storage.capacity) {
      throw new MeshTooLarge(storage, storage.capacity);
    }
    return this.freeSlots.pop() ?? this.slotsMade++;
  }

  release(slot: number): void {
    this.drop(slot);
    this.freeSlots.push(slot);
  }

  /** Gives a patch memory on this rank, if it has none. */
  hold(slot: number): void {
    const { home, firstHome, slotWords } = this.storage;
    home[slot] ||= this.freeHomes.pop() ?? firstHome + slotWords * this.homesMade++;
    this.checkRoom();
  }

  addPeaks(slot: number): void {
    const { layout, peaks } = this.storage;
    peaks[slot] =
      this.freePeaks.pop() ??
      this.reserve(planeWords(layout, layout.peaks.length)) + originOf(layout);
  }

  /** Memory that is never given back. Returns its first word. */
  reserve(words: number): number {
    this.peaksFrom -= words;
    this.checkRoom();
    return this.peaksFrom;
  }

  /** Takes back a patch's memory on this rank. */
  drop(slot: number): void {
    const { home, peaks } = this.storage;
    if (home[slot]) this.freeHomes.push(home[slot]);
    if (peaks[slot]) this.freePeaks.push(peaks[slot]);
    home[slot] = peaks[slot] = 0;
  }

  /** The most memory that patches have taken on this rank at any time. */
  get peakBytes(): number {
    const { words, slotWords } = this.storage;
    return 8 * (this.homesMade * slotWords + words.length - this.peaksFrom);
  }

  private checkRoom(): void {
    const { firstHome, slotWords } = this.storage;
    if (firstHome + this.homesMade * slotWords > this.peaksFrom) {
      throw new MeshTooLarge(this.storage, this.homesMade - 1);
    }
  }
}
