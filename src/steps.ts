/** Long work on the caller's thread, done in steps so that it can show progress and be stopped. */
import { setImmediate } from 'node:timers/promises';
import { RunError } from './errors.js';

export interface TaskProgress {
  /** What is being done, in words. */
  task: string;
  /** From 0 to 1. */
  share: number;
}

export type Steps<Result> = Generator<TaskProgress, Result, void>;

export interface StepOptions {
  signal?: AbortSignal;
  onPreparing?(progress: TaskProgress): void;
}

/** Between steps, the event loop runs. If the signal is aborted, it throws `RunError`. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  { signal, onPreparing }: StepOptions,
): Promise<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    onPreparing?.(step.value);
    await setImmediate();
    if (signal?.aborted) {
      const problem = `stopped while ${step.value.task}; nothing was written`;
      throw new RunError(problem, { cause: signal.reason });
    }
  }
}
