/** The time loop: advances the mesh from one synchronisation to the next, and calls the callbacks. */
import {
  LevelLimits,
  nextRegionChange,
  PHASE,
  Simulation,
  type Callback,
  type Mesh,
  type RefinementCriteria,
} from '../../amr/index.js';
import type { Leader, ThreadContext } from '../../workers/threads/worker-entry.js';
import type { OutputChannel } from '../callbacks/channel.js';
import { restoreRun, saveCallbacks, saveRun } from '../callbacks/checkpoint.js';
import {
  SIGNAL,
  type OutputMessage,
  type RunInput,
  type RunResult,
} from '../callbacks/messages.js';
import { CheckpointSchedule } from '../checkpoint/schedule.js';
import type { Plan } from '../plan/plan.js';

const PROGRESS_MILLISECONDS = 100;

const now = (): number => performance.timeOrigin + performance.now();

export class Driver {
  private readonly plan: Plan;
  private readonly mesh: Mesh;
  private readonly simulation: Simulation;
  private readonly callbacks: readonly Callback[];
  private flushedAt = 0;

  constructor(
    private readonly input: RunInput,
    private readonly thread: ThreadContext<OutputMessage>,
    private readonly leader: Leader,
    private readonly channel: OutputChannel,
  ) {
    const { cfl, subcycling, parameters } = (this.plan = input.plan);
    this.mesh = leader.mesh;
    this.callbacks = leader.worker.callbacks;
    this.simulation = new Simulation(leader.mesh, leader.worker, {
      cfl,
      subcycling,
      solver: thread.solver,
      parameters,
    });
  }

  /** Returns nothing if it was asked to stop first. */
  run(): RunResult | undefined {
    const { simulation, callbacks, mesh, plan, input } = this;
    const saved = input.resumeFrom
      ? restoreRun(simulation, callbacks, input.resumeFrom)
      : undefined;
    if (!saved) {
      simulation.start(this.criteria());
      this.synchronise(false);
    }
    const schedule = new CheckpointSchedule(plan.checkpoint, saved?.time, input.willResume);
    schedule.isShapedByEnd = saved?.end === plan.end && Boolean(saved.isShapedByEnd);
    const firstStepAt = now();
    this.leader.startTiming();
    try {
      while (mesh.time < plan.end) if (!this.advance(schedule)) return undefined;
    } catch (error) {
      // The other ranks cannot be asked for their records.
      if (mesh.communicator.size === 1)
        for (const callback of callbacks) callback.flush?.(simulation);
      throw error;
    }
    simulation.stopwatch.switchTo(PHASE.output);
    simulation.observe();
    for (const callback of callbacks) callback.atEnd?.(simulation);
    this.flush();
    const { state } = saveCallbacks(simulation, callbacks);
    return { ...state, ...simulation.finish(), firstStepAt, lastStepAt: now() };
  }

  /** Saves a checkpoint if one is due, and goes on to the next synchronisation unless told to stop. */
  private advance(schedule: CheckpointSchedule): boolean {
    const { simulation, callbacks, mesh, plan } = this;
    const { time } = mesh;
    // A rank that owns nothing gives its threads no job, and would not hear of a failure.
    this.thread.checkStopped();
    // What goes by the wall clock, or by a signal, is done by all ranks if any calls for it.
    const calls = Float64Array.of(
      Atomics.load(this.input.signals, SIGNAL.stop),
      +schedule.isOverdue,
      +(now() - this.flushedAt > PROGRESS_MILLISECONDS),
    );
    mesh.communicator.reduce(calls, 'max');
    const [mustStop, isOverdue, mustFlush] = calls;
    const singleStep = callbacks.some((callback) => callback.needsShortSteps?.(time));
    const stop = Math.min(
      plan.end,
      nextRegionChange(plan.levels, time),
      ...callbacks.map((callback) => callback.nextTime?.(time) ?? Infinity),
    );
    const saves = schedule.isDue(
      time,
      mustStop + isOverdue > 0,
      () => stop === plan.end && simulation.isStopNear(stop, singleStep),
    );
    if (mustFlush || saves || mustStop) this.flush();
    if (saves) {
      const ended = simulation.stopwatch.switchTo(PHASE.output);
      saveRun(simulation, callbacks, this.channel, {
        end: plan.end,
        isShapedByEnd: schedule.isShapedByEnd,
      });
      schedule.taken(time);
      simulation.stopwatch.switchTo(ended);
    }
    if (mustStop) return false;
    simulation.advance(stop, singleStep);
    this.synchronise(true);
    return true;
  }

  private synchronise(mayCoarsen: boolean): void {
    const { simulation, callbacks } = this;
    const ended = simulation.stopwatch.switchTo(PHASE.regrid);
    for (const callback of callbacks) callback.atSync?.(simulation);
    if (this.mesh.time < this.plan.end) simulation.regrid(this.criteria(), mayCoarsen);
    simulation.stopwatch.switchTo(PHASE.output);
    for (const callback of callbacks) callback.record?.(simulation);
    simulation.stopwatch.switchTo(ended);
  }

  private criteria(): RefinementCriteria {
    const { levels, bufferCells } = this.plan;
    const added = this.callbacks.map((callback) => callback.refinement?.(this.simulation) ?? {});
    const regions = [...levels.regions, ...added.flatMap(({ regions = [] }) => regions)];
    const filters = added.flatMap(({ countsTagsIn }) => countsTagsIn ?? []);
    const limiters = added.flatMap(({ finestForTags }) => finestForTags ?? []);
    return {
      limits: new LevelLimits({ ...levels, regions }, this.mesh.time),
      taggedAreas: added.flatMap(({ taggedAreas = [] }) => taggedAreas),
      bufferCells,
      countsTagsIn:
        filters.length > 0 ? (box) => filters.every((counts) => counts(box)) : undefined,
      finestForTags:
        limiters.length > 0
          ? (slots) =>
              limiters
                .map((limit) => limit(slots))
                .reduce((a, b) => a.map((level, k) => Math.min(level, b[k])))
          : undefined,
    };
  }

  /** Sends the caller the records so far, and the progress. */
  private flush(): void {
    const { simulation, mesh, plan } = this;
    this.flushedAt = now();
    for (const callback of this.callbacks) callback.flush?.(simulation);
    const { time, patchCount: patches, finestLevel } = mesh;
    const cellUpdates = simulation.patchesAdvanced() * plan.domain.patch ** 2;
    this.channel.post({
      kind: 'progress',
      progress: { time, end: plan.end, patches, finestLevel, cellUpdates },
    });
  }
}
