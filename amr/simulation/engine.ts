/** Puts the engine together for one thread. */
import type { Geometry } from '../geometry/geometry.js';
import type { Kernels } from '../kernels/kernels.js';
import { SERIAL, type Communicator } from '../parallel/communicator.js';
import type { Scheduler } from '../parallel/jobs.js';
import type { Layout } from '../patch/layout.js';
import type { Problem } from '../patch/problem.js';
import { Storage } from '../patch/storage.js';
import type { Callback } from './callback.js';
import { Mesh } from './mesh.js';
import { PatchWorker } from './patch-worker.js';

export interface EngineOptions {
  /** The memory that all threads of this rank share. */
  buffer: ArrayBufferLike;
  layout: Layout;
  geometry: Geometry;
  loadKernels(storage: Storage): Promise<Kernels>;
  /** The numbers among the solver's parameters, in the order that the kernels read them. */
  parameterValues: readonly number[];
  problem: Problem;
  callbacks?: readonly Callback[];
  /** This thread's index, and how many threads and ranks there are. By default it is alone. */
  thread?: number;
  threads?: number;
  ranks?: number;
}

export interface Engine {
  worker: PatchWorker;
  /** For the leading thread. With no scheduler, it does all the work itself. */
  createMesh(scheduler?: Scheduler, communicator?: Communicator): Mesh;
}

export async function createEngine(options: EngineOptions): Promise<Engine> {
  const { geometry, problem, callbacks = [], thread = 0, threads = 1, parameterValues } = options;
  const storage = new Storage(options.buffer, options.layout, threads, options.ranks);
  const kernels = await options.loadKernels(storage);
  const worker = new PatchWorker(
    storage,
    geometry,
    kernels,
    problem,
    callbacks,
    thread,
    parameterValues,
  );
  const serial: Scheduler = { run: (count) => worker.work(0, count) };
  return {
    worker,
    createMesh: (scheduler = serial, communicator = SERIAL) =>
      new Mesh(storage, geometry, scheduler, worker.tasks, communicator),
  };
}
