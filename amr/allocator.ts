import { originOf, planeWords } from './layout.js';
import type { Storage } from './storage.js';

export class MeshTooLarge extends Error {
  override readonly name = 'MeshTooLarge';

  constructor(storage: Storage, patches: number) {
    const cells = (patches * storage.layout.size ** 2) / 1e6;
    const gibibytes = storage.words.byteLength / 2 ** 30;
    super(
      `the mesh needs more than ${patches} patches (${cells.toFixed(1)} million cells), which ` +
        `is all that fits in ${gibibytes.toPrecision(2)} GiB`,
    );
  }
}

/** Hands out slots from the bottom of memory and planes of peaks from the top. */
export class Allocator {
  private readonly freeSlots: number[] = [];
  private readonly freePeaks: number[] = [];
  private slotsMade = 0;
  private peaksFrom: number;

  constructor(private readonly storage: Storage) {
    // Narrow kernels read a vector past the last plane.
    this.peaksFrom = 8 * Math.floor(storage.words.length / 8) - 16;
  }

  takeSlot(): number {
    const slot = this.freeSlots.pop() ?? this.slotsMade++;
    this.checkRoom();
    return slot;
  }

  /** Gives a patch its planes of peaks, which its first step clears. */
  addPeaks(slot: number): void {
    const { layout, peaks } = this.storage;
    peaks[slot] =
      this.freePeaks.pop() ??
      (this.peaksFrom -= planeWords(layout, layout.peaks.length)) + originOf(layout);
    this.checkRoom();
  }

  release(slot: number): void {
    const { peaks } = this.storage;
    if (peaks[slot]) this.freePeaks.push(peaks[slot]);
    peaks[slot] = 0;
    this.freeSlots.push(slot);
  }

  /** The most memory that patches have taken at any time. */
  get peakBytes(): number {
    const { words, slotWords } = this.storage;
    return 8 * (this.slotsMade * slotWords + words.length - this.peaksFrom);
  }

  private checkRoom(): void {
    const { capacity, firstSlot, slotWords } = this.storage;
    if (this.slotsMade > capacity || firstSlot + this.slotsMade * slotWords > this.peaksFrom) {
      throw new MeshTooLarge(this.storage, this.slotsMade - 1);
    }
  }
}
