/** When checkpoints are due. They wait for the levels to meet, so they never change a step. */
import type { CheckpointPlan } from '../plan/plan.js';

export class CheckpointSchedule {
  /** Whether the end has changed any step so far. */
  isShapedByEnd = false;
  private willBeShaped = false;
  private lastAt = performance.now();
  private isInUse: boolean;

  /** `lastTime` is that of the checkpoint resumed from; `willResume`, whether the run was told to. */
  constructor(
    private readonly plan: CheckpointPlan,
    private lastTime: number | undefined,
    willResume: boolean,
  ) {
    this.isInUse = plan.isAskedFor || willResume;
  }

  /** By this rank's own clock. */
  get isOverdue(): boolean {
    return performance.now() - this.lastAt > 1000 * this.plan.wallTime;
  }

  /**
   * One checkpoint is taken just before the end first shapes a step. A run that goes on from it
   * to a later end then takes the same steps as one that always had that end.
   */
  isDue(time: number, isUrgent: boolean, feelsEnd: () => boolean): boolean {
    const period = (at: number): number => Math.floor(at / this.plan.every);
    const isWanted = isUrgent || period(time) > period(this.lastTime ?? 0);
    this.isInUse ||= isWanted;
    this.isShapedByEnd ||= this.willBeShaped;
    this.willBeShaped = !this.isShapedByEnd && feelsEnd();
    return time !== this.lastTime && (isWanted || (this.isInUse && this.willBeShaped));
  }

  taken(time: number): void {
    this.lastTime = time;
    this.lastAt = performance.now();
  }
}
