/** The jobs that are done patch by patch, and whoever shares them out. */

export const JOB = {
  create: 0,
  split: 1,
  link: 2,
  survey: 3,
  fillGhosts: 4,
  settle: 5,
  step: 6,
  reflux: 7,
  renewAuxiliary: 8,
  observe: 9,
  checksum: 10,
  clearPeaks: 11,
  merge: 12,
  setAux: 13,
  task: 14,
  setField: 15,
  assemble: 16,
  multigrid: 17,
  finish: 18,
} as const;
export type Job = (typeof JOB)[keyof typeof JOB];

/** Words of `Storage.order`. */
export const ORDER = {
  job: 0,
  time: 1,
  dt: 2,
  blend: 3,
  /** For a step: see `ATTEMPT`. For a task: its index. For the multigrid: its task. */
  detail: 4,
  argument: 5,
  /** Which stage of a step, or which elliptic solve. */
  part: 6,
  /** The buffers that a stage reads and writes, or the planes that a sweep does. */
  from: 7,
  to: 8,
  /** The coarsest level of an elliptic solve, and whether its sweeps cover all levels at once. */
  lowest: 9,
  isFlat: 10,
  /** The frame's `settings`. */
  settings: 11,
} as const;

/** Whether a step is the first within its parent's, a later one, or a second try. */
export const ATTEMPT = { first: 0, later: 1, retake: 2 } as const;

/** Words of a desk's part of `Storage.reports`. */
export const REPORT = { rate: 0, advanced: 1, skipped: 2 } as const;

export const PHASES = ['setup', 'advance', 'ghosts', 'regrid', 'output', 'wait', 'other'] as const;
export type Phase = (typeof PHASES)[number];
export const PHASE = Object.fromEntries(PHASES.map((name, k) => [name, k])) as Record<
  Phase,
  number
>;

/** Splits one worker's time among the phases. */
export class Stopwatch {
  readonly milliseconds = new Float64Array(PHASES.length);
  private phase = PHASE.setup;
  private since = performance.now();

  /** Returns the phase that ends. */
  switchTo(phase: number): number {
    const now = performance.now();
    const ended = this.phase;
    this.milliseconds[ended] += now - this.since;
    this.since = now;
    this.phase = phase;
    return ended;
  }
}

/** Does the job in `Storage.order` for the first `count` slots of `Storage.jobList`. */
export interface Scheduler {
  /** `cost` is a rough guess of the microseconds per patch. Returns when all are done. */
  run(count: number, cost: number): void;
}
