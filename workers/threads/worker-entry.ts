/** What a run hands to the threads. */
import type {
  Callback,
  Domain,
  Geometry,
  Mesh,
  PatchWorker,
  Problem,
  Solver,
} from '../../amr/index.js';
import type { CompiledKernels } from '../compiler/compiled.js';
import type { KernelSource } from '../compiler/trace.js';

/** What a thread offers to the run. Only the leader may call `post`. */
export interface ThreadContext<Message> {
  geometry: Geometry;
  solver: Solver;
  /** Sends a message to the caller's thread. */
  post(message: Message): void;
  /** Throws if another thread has failed. A leader that waits for anything else must call it. */
  checkStopped(): void;
}

export interface Leader {
  mesh: Mesh;
  worker: PatchWorker;
  /** Marks the end of set-up. */
  startTiming(): void;
}

/** One thread's part in a run. */
export interface ThreadRun<Result> {
  problem: Problem;
  callbacks: readonly Callback[];
  /** Called on one thread, which the others then help. */
  lead(leader: Leader): Result;
}

/** The default export of the module that every thread loads. */
export type WorkerEntry<Input, Result, Message> = (
  input: Input,
  context: ThreadContext<Message>,
) => Promise<ThreadRun<Result>>;

export interface WorkerInput<Input> {
  entryUrl: string;
  /** Copied to each thread, apart from its shared buffers. */
  input: Input;
  domain: Domain;
  source: KernelSource;
  compiled: CompiledKernels;
  /** For one of several ranks: the MPI library that is running, and this rank's share of the cores. */
  mpi?: { library: string; ranks: number; cores: number };
  /** Does all the work on the leader, and times each patch. */
  traced?: boolean;
}
