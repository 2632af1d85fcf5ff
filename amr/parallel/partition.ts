/** Cuts the leaves, in Morton order, into one range of about equal work for each rank. */
import type { Storage } from '../patch/storage.js';

/** Patches move only to correct an imbalance larger than this. */
const TOLERANCE = 1.02;

/** Whether a cut before leaf k would part four siblings, which must be merged on one rank. */
function partsFamily({ level, x, y }: Storage, leaves: Int32Array, k: number): boolean {
  if (k >= leaves.length || level[leaves[k]] === 0) return false;
  const first = k - (x[leaves[k]] & 1) - 2 * (y[leaves[k]] & 1);
  if (first === k || first + 3 >= leaves.length) return false;
  return [0, 1, 2, 3].every((child) => level[leaves[first + child]] === level[leaves[k]]);
}

/** Rank r gets the leaves from `cuts[r]` up to `cuts[r + 1]`. `present` is kept if it is nearly as even. */
export function partition(
  storage: Storage,
  leaves: Int32Array,
  weightOf: (slot: number) => number,
  ranks: number,
  present?: number[],
): number[] {
  const before = new Float64Array(leaves.length + 1);
  leaves.forEach((slot, k) => (before[k + 1] = before[k] + weightOf(slot)));
  const cuts = [0];
  for (let rank = 1, k = 0; rank < ranks; rank++) {
    const share = (before[leaves.length] * rank) / ranks;
    while (k < leaves.length && before[k] + before[k + 1] < 2 * share) k++;
    let cut = k;
    while (partsFamily(storage, leaves, cut)) cut--;
    if (k - cut > 2) cut += 4;
    cuts.push(Math.max(cut, cuts[rank - 1]));
  }
  cuts.push(leaves.length);
  if (!present || present.some((cut) => partsFamily(storage, leaves, cut))) return cuts;
  const heaviest = (ends: number[]): number =>
    Math.max(...ends.slice(1).map((end, rank) => before[end] - before[ends[rank]]));
  return heaviest(present) <= TOLERANCE * heaviest(cuts) ? present : cuts;
}
