/** What each thread of the pool does for the whole of a run. */
import type { MessagePort } from 'node:worker_threads';
import { Geometry } from '../../amr/index.js';
import { loadSolver } from '../loader/solver-module.js';
import type { Traffic } from '../mpi/communicator.js';
import { loadEngine } from './load-engine.js';
import { receiveMemory, shareMemory } from './memory.js';
import { abandon, ThreadScheduler } from './scheduler.js';
import { TracingScheduler, type WorkTrace } from './trace.js';
import type { WorkerEntry, WorkerInput } from './worker-entry.js';

export interface Task extends WorkerInput<unknown> {
  thread: number;
  threads: number;
  cores: number;
  /** Between the leader and each other thread, to pass the memory on. */
  links: MessagePort[];
  control: Int32Array;
  /** The leader's. */
  port?: MessagePort;
}

/** An error loses its class between threads, so a failure travels as plain data. */
export interface Outcome {
  result?: unknown;
  phases?: number[];
  trace?: WorkTrace;
  traffic?: Traffic;
  failure?: { name: string; message: string; stack?: string };
}

async function perform(task: Task): Promise<Outcome> {
  const { thread, threads, input, port } = task;
  const memory = port ? shareMemory(task.links) : await receiveMemory(task.links[0]);
  const { solverUrl, moduleUrl = solverUrl, parameters, layout } = task.source;
  const entry: WorkerEntry<unknown, unknown, unknown> = (await import(task.entryUrl)).default;
  const solver = await loadSolver(moduleUrl);
  const geometry = new Geometry(task.domain);
  const { problem, callbacks, lead } = await entry(input, {
    geometry,
    solver,
    post: (message) => port?.postMessage(message),
    checkStopped: () => scheduler.checkStopped(),
  });
  const { worker, createMesh } = await loadEngine(
    { solver, parameters, layout, compiled: task.compiled },
    memory,
    { geometry, problem, callbacks, thread, threads, ranks: task.mpi?.ranks },
  );
  const scheduler: ThreadScheduler = new ThreadScheduler(
    task.control,
    thread,
    threads,
    task.cores,
    worker,
  );
  if (!port) {
    scheduler.follow();
    return { phases: scheduler.phases() };
  }
  const communicator =
    task.mpi &&
    new (await import('../mpi/communicator.js')).MpiCommunicator(
      task.mpi.library,
      threads > task.cores,
    );
  if (communicator) communicator.stopwatch = worker.stopwatch;
  const tracer = task.traced ? new TracingScheduler(worker) : undefined;
  const result = lead({
    mesh: createMesh(tracer ?? scheduler, communicator),
    worker,
    startTiming() {
      scheduler.startTiming();
      tracer?.restart();
    },
  });
  scheduler.dismiss();
  return {
    result,
    phases: scheduler.phases(),
    trace: tracer?.trace,
    traffic: communicator?.traffic,
  };
}

export default async function runTask(task: Task): Promise<Outcome> {
  try {
    return await perform(task);
  } catch (error) {
    abandon(task.control);
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    return { failure: { name, message, stack } };
  }
}

/** Loads modules while the caller is still reading its input. */
export async function preload(urls: string[]): Promise<void> {
  await Promise.allSettled(urls.map((url) => import(url)));
}
