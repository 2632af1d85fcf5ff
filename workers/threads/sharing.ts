/** How a job's patches are divided among threads. Costs are in microseconds per patch. */

/** About what it takes to call the other threads and hear back from them. */
const WORTH_SHARING = 12;
const LONGEST_CHUNK = 100;

export function isWorthSharing(count: number, cost: number): boolean {
  return count > 1 && count * cost >= WORTH_SHARING;
}

/** Where a thread's Morton range ends, and the next one's begins. */
export function rangeEnd(count: number, thread: number, threads: number): number {
  return Math.ceil((count * (thread + 1)) / threads);
}

/** How many of a range's remaining patches to claim at once: fewer towards its end. */
export function chunkOf(left: number, cost: number): number {
  return Math.min(Math.ceil(LONGEST_CHUNK / cost), (left + 7) >> 3);
}
