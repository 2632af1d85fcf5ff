/**
 * The other ranks that share a mesh. Every rank makes the same calls in the same order; the
 * buffers that it passes must not be touched until the call that completes them returns.
 */
export interface Message {
  rank: number;
  values: Float64Array;
}

export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Starts to send some messages and to fill others. */
  post(outgoing: readonly Message[], incoming: readonly Message[]): void;
  /** Returns when all that was posted is done. */
  wait(): void;
  /** Combines each entry over all ranks, in place. Sums must be of whole numbers, to be exact. */
  reduce(values: Float64Array | Float32Array, how: 'max' | 'sum'): void;
  /** Joins arrays in which each rank has set its own entries and left the others zero. */
  overlay(values: Int32Array): void;
  /** Each rank has filled its own stretch of `values`, of `counts[rank]` entries; all get all. */
  gatherAll(values: Float64Array, counts: readonly number[]): void;
}

export const SERIAL: Communicator = {
  rank: 0,
  size: 1,
  post: () => undefined,
  wait: () => undefined,
  reduce: () => undefined,
  overlay: () => undefined,
  gatherAll: () => undefined,
};

/** Every rank's list, in order of rank, on every rank. */
export function gatherLists(communicator: Communicator, own: Float64Array): Float64Array {
  if (communicator.size === 1) return own;
  const lengths = new Float64Array(communicator.size);
  lengths[communicator.rank] = own.length;
  communicator.reduce(lengths, 'max');
  const before = (rank: number): number => lengths.subarray(0, rank).reduce((a, b) => a + b, 0);
  const all = new Float64Array(before(communicator.size));
  all.set(own, before(communicator.rank));
  communicator.gatherAll(all, [...lengths]);
  return all;
}
