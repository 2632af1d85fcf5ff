/** One thread's one long task. */
import type { MessagePort } from 'node:worker_threads';
import { Geometry } from '../amr/geometry.js';
import { Mesh } from '../amr/mesh.js';
import { PatchWorker } from '../amr/patch-worker.js';
import { Storage } from '../amr/storage.js';
import { instantiateKernels } from './compiler/compiled.js';
import { parameterValues } from './compiler/parameters.js';
import { abandon, ThreadCrew } from './crew.js';
import { receiveMemory, shareMemory } from './memory.js';
import type { Traffic } from './mpi-peers.js';
import type { Assignment, Script } from './script.js';
import { loadSolver } from './solver-module.js';
import { TracingCrew, type WorkTrace } from './trace.js';

export interface Task extends Assignment<unknown> {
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
  const script: Script<unknown, unknown, unknown> = (await import(task.scriptUrl)).default;
  const solver = await loadSolver(moduleUrl);
  const storage = new Storage(memory.buffer, layout, threads, task.mpi?.ranks);
  const kernels = await instantiateKernels(task.compiled, memory, solver, parameters, storage);
  const geometry = new Geometry(task.domain);
  const problem = script.problem(input, geometry, solver);
  const values = parameterValues(parameters);
  const worker = new PatchWorker(storage, geometry, kernels, problem, thread, values);
  const crew = new ThreadCrew(task.control, thread, threads, task.cores, worker);
  if (!port) {
    crew.follow();
    return { phases: crew.phases() };
  }
  const peers =
    task.mpi &&
    new (await import('./mpi-peers.js')).MpiPeers(task.mpi.library, threads > task.cores);
  if (peers) peers.stopwatch = worker.stopwatch;
  const tracer = task.traced ? new TracingCrew(worker) : undefined;
  const result = script.lead(input, {
    mesh: new Mesh(storage, geometry, tracer ?? crew, peers),
    worker,
    solver,
    post: (message) => port.postMessage(message),
    checkStopped: () => crew.checkStopped(),
    startTiming() {
      crew.startTiming();
      tracer?.restart();
    },
  });
  crew.dismiss();
  return { result, phases: crew.phases(), trace: tracer?.trace, traffic: peers?.traffic };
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
