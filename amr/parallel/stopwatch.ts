/** Times the phases of a run. */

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
