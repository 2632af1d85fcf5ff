/** Records how long each patch of each job takes on one thread, to be replayed for many. */
import type { PatchWorker, Scheduler } from '../../amr/index.js';

export interface WorkTrace {
  /** Per job: its patches, the leader's guess at their cost, and the leader's own time before it. */
  counts: number[];
  guesses: number[];
  serial: number[];
  /** Per job, the phase that the leader was in. */
  phases: number[];
  /** Every patch of every job, in order. All times are in microseconds. */
  work: number[];
}

/**
 * The lesser of two recordings of one run, item by item. A pause of the process would otherwise count
 * as one slow patch, for which all the predicted threads wait.
 */
export function steadier(a: WorkTrace, b: WorkTrace): WorkTrace {
  if (a.work.length !== b.work.length || a.serial.length !== b.serial.length) return b;
  const least = (part: 'work' | 'serial'): number[] =>
    a[part].map((time, k) => Math.min(time, b[part][k]));
  return { ...a, work: least('work'), serial: least('serial') };
}

export class TracingScheduler implements Scheduler {
  trace: WorkTrace = { counts: [], guesses: [], serial: [], phases: [], work: [] };
  private since = performance.now();

  constructor(private readonly worker: PatchWorker) {}

  /** Forgets the set-up. */
  restart(): void {
    this.trace = { counts: [], guesses: [], serial: [], phases: [], work: [] };
    this.since = performance.now();
  }

  run(count: number, cost: number): void {
    const { trace, worker } = this;
    const ended = worker.stopwatch.switchTo(worker.phase);
    trace.serial.push(this.lap());
    trace.counts.push(count);
    trace.guesses.push(cost);
    trace.phases.push(ended);
    for (let k = 0; k < count; k++) {
      worker.work(k, k + 1);
      trace.work.push(this.lap());
    }
    worker.stopwatch.switchTo(ended);
  }

  private lap(): number {
    const now = performance.now();
    const microseconds = 1000 * (now - this.since);
    this.since = now;
    return microseconds;
  }
}
