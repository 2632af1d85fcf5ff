/**
 * Predicts a run's time on many threads from its trace, by the scheduler's own rules of sharing. It knows
 * nothing of memory bandwidth or of caches, so it is a bound that a real machine may not attain.
 */
import { PHASES, type Phase } from '../../amr/index.js';
import { chunkOf, isWorthSharing, rangeEnd } from './scheduler.js';
import type { WorkTrace } from './trace.js';

/** Microseconds: to hand a range to one thread, and for a cache line to pass between cores. */
const HANDING_OUT = 0.02;
const LATENCY = 0.3;

export interface Replay {
  seconds: number;
  /** The parts of it in which only the leader works, by phase. */
  serial: Partial<Record<Phase, number>>;
  /** Time that the average thread spends waiting for the slowest, or to be woken. */
  waiting: number;
}

/** When the last thread finishes, if each takes its next chunk as soon as it is free. */
function makespan(
  work: readonly number[],
  first: number,
  count: number,
  guess: number,
  threads: number,
): number {
  const next = Array.from({ length: threads }, (_, thread) => rangeEnd(count, thread - 1, threads));
  const busyUntil = new Float64Array(threads);
  const drawsOn = Array.from({ length: threads }, (_, thread) => thread);
  for (let unclaimed = count; unclaimed > 0;) {
    let thread = 0;
    for (let other = 1; other < threads; other++)
      if (busyUntil[other] < busyUntil[thread]) thread = other;
    let range = drawsOn[thread];
    while (next[range] === rangeEnd(count, range, threads)) range = (range + 1) % threads;
    drawsOn[thread] = range;
    const taken = chunkOf(rangeEnd(count, range, threads) - next[range], guess);
    if (range !== thread) busyUntil[thread] += LATENCY;
    for (let k = 0; k < taken; k++) busyUntil[thread] += work[first + next[range]++];
    unclaimed -= taken;
  }
  return Math.max(...busyUntil);
}

export function replay(
  { counts, guesses, serial, phases, work }: WorkTrace,
  threads: number,
): Replay {
  const result: Replay = { seconds: 0, serial: {}, waiting: 0 };
  let first = 0;
  counts.forEach((count, job) => {
    let total = 0;
    for (let k = 0; k < count; k++) total += work[first + k];
    const isShared = threads > 1 && isWorthSharing(count, guesses[job]);
    const alone = serial[job] + (isShared ? 0 : total);
    const synchronising = HANDING_OUT * threads + LATENCY * (2 + Math.log2(threads));
    const together = isShared
      ? synchronising + makespan(work, first, count, guesses[job], threads)
      : 0;
    const phase = PHASES[phases[job]];
    result.serial[phase] = (result.serial[phase] ?? 0) + alone / 1e6;
    result.waiting += isShared ? (together - total / threads) / 1e6 : 0;
    result.seconds += (alone + together) / 1e6;
    first += count;
  });
  return result;
}
