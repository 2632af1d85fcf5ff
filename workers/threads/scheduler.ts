/**
 * Shares each job among threads. A run has millions of jobs, so threads synchronise through atomics, which
 * spin briefly and then sleep, and not through messages.
 *
 * Each thread starts on its own Morton range and then takes from the others'. A job ends when its
 * patches are done, not when all threads have reported, so one that is descheduled holds up nobody.
 */
import { PHASE, type PatchWorker, type Scheduler } from '../../amr/index.js';

/** Each counter has a cache line to itself. */
const LINE = 16;
const ROUND = 0;
const STATE = 1;
/** In nanoseconds per patch. */
const COST = 2;
const TIMING = 3;
const SLEEPERS = LINE;
const UNFINISHED = 2 * LINE;
/** Per thread: how much of its range is unclaimed, and where the range ends. */
const RANGES = 3 * LINE;

const RUNNING = 0;
const DISMISSED = 1;
const FAILED = 2;

/** How long a thread looks for work before it sleeps, in microseconds. */
const SPINS_PER_MICROSECOND = 50;
const SPIN_TIME = 400;

/** In microseconds, like all costs: about the time to wake the other threads and wait for them. */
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

/** Thrown in the threads that are stopped because another has failed. */
export class Stopped extends Error {
  override readonly name = 'Stopped';
}

export function createControl(threads: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * (RANGES + threads * LINE)));
}

function end(control: Int32Array, state: number): void {
  Atomics.compareExchange(control, STATE, RUNNING, state);
  Atomics.add(control, ROUND, 1);
  Atomics.notify(control, ROUND);
  Atomics.notify(control, UNFINISHED);
}

/** Releases every thread after a failure. Any thread may call it. */
export const abandon = (control: Int32Array): void => end(control, FAILED);

export class ThreadScheduler implements Scheduler {
  private readonly spins: number;
  private isTiming = false;

  /** Spinning only helps while each thread has a core. */
  constructor(
    private readonly control: Int32Array,
    private readonly thread: number,
    private readonly threads: number,
    cores: number,
    private readonly worker: PatchWorker,
  ) {
    this.spins = SPINS_PER_MICROSECOND * (threads <= cores ? SPIN_TIME : 2);
  }

  /** For the leader. */
  run(count: number, cost: number): void {
    const { control, threads, worker } = this;
    this.checkStopped();
    const ended = worker.stopwatch.switchTo(worker.phase);
    if (threads === 1 || !isWorthSharing(count, cost)) worker.work(0, count);
    else {
      control[COST] = 1000 * cost;
      Atomics.store(control, UNFINISHED, count);
      for (let thread = 0, from = 0; thread < threads; thread++) {
        const to = rangeEnd(count, thread, threads);
        control[RANGES + thread * LINE + 1] = to;
        Atomics.store(control, RANGES + thread * LINE, to - from);
        from = to;
      }
      Atomics.add(control, ROUND, 1);
      if (Atomics.load(control, SLEEPERS) > 0) Atomics.notify(control, ROUND);
      this.help();
      worker.stopwatch.switchTo(PHASE.wait);
      this.awaitFinish();
    }
    worker.stopwatch.switchTo(ended);
  }

  /** Marks the end of set-up: every thread's phases are timed from here. */
  startTiming(): void {
    Atomics.store(this.control, TIMING, 1);
    this.noticeTiming();
  }

  checkStopped(): void {
    if (Atomics.load(this.control, STATE) !== RUNNING) throw new Stopped();
  }

  dismiss(): void {
    end(this.control, DISMISSED);
  }

  /** For the other threads: takes part in jobs until the leader calls `dismiss`. */
  follow(): void {
    const { control } = this;
    for (;;) {
      const round = Atomics.load(control, ROUND);
      if (Atomics.load(control, STATE) !== RUNNING) return;
      this.help();
      this.worker.stopwatch.switchTo(PHASE.wait);
      for (let spin = this.spins; spin > 0 && Atomics.load(control, ROUND) === round;) spin--;
      if (Atomics.load(control, ROUND) !== round) continue;
      Atomics.add(control, SLEEPERS, 1);
      Atomics.wait(control, ROUND, round);
      Atomics.sub(control, SLEEPERS, 1);
    }
  }

  /** Claims chunks of the job, from this thread's range first, until none is left. */
  private help(): void {
    const { control, threads, worker } = this;
    let done = 0;
    for (let k = 0; k < threads; k++) {
      const range = RANGES + ((this.thread + k) % threads) * LINE;
      for (let left; (left = Atomics.load(control, range)) > 0;) {
        const taken = chunkOf(left, control[COST] / 1000);
        if (Atomics.compareExchange(control, range, left, left - taken) !== left) continue;
        // The job cannot end while this claim is open, so all that describes it is current.
        if (done === 0 && this.thread > 0) {
          this.noticeTiming();
          worker.stopwatch.switchTo(worker.phase);
        }
        const from = control[range + 1] - left;
        worker.work(from, from + taken);
        done += taken;
      }
    }
    if (done > 0 && Atomics.sub(control, UNFINISHED, done) === done && this.thread > 0) {
      Atomics.notify(control, UNFINISHED);
    }
  }

  private awaitFinish(): void {
    const { control } = this;
    for (let spin = this.spins, left; (left = Atomics.load(control, UNFINISHED)) > 0; spin--) {
      this.checkStopped();
      // The time limit covers a failure that comes between the check and the wait.
      if (spin < 0) Atomics.wait(control, UNFINISHED, left, 50);
    }
  }

  private noticeTiming(): void {
    if (this.isTiming || !Atomics.load(this.control, TIMING)) return;
    this.isTiming = true;
    this.worker.stopwatch.switchTo(PHASE.other);
    this.worker.stopwatch.milliseconds.fill(0);
  }

  /** Milliseconds in each phase since `startTiming`. */
  phases(): number[] {
    this.noticeTiming();
    this.worker.stopwatch.switchTo(PHASE.other);
    return [...this.worker.stopwatch.milliseconds];
  }
}
