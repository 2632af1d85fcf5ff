/** What a run hands to the threads. */
import type { Domain, Geometry } from '../amr/geometry.js';
import type { Mesh } from '../amr/mesh.js';
import type { PatchWorker } from '../amr/patch-worker.js';
import type { Problem } from '../amr/problem.js';
import type { Solver } from '../amr/solver.js';
import type { CompiledKernels } from './compiler/compiled.js';
import type { KernelSource } from './compiler/trace.js';

export interface Leader<Message> {
  mesh: Mesh;
  worker: PatchWorker;
  solver: Solver;
  /** Sends a message to the caller's thread. */
  post(message: Message): void;
  /** Throws if another thread has failed. For a leader that waits for anything else. */
  checkStopped(): void;
  /** Marks the end of set-up. */
  startTiming(): void;
}

/** The default export of a module that every thread loads. */
export interface Script<Input, Result, Message> {
  /** Called on every thread. */
  problem(input: Input, geometry: Geometry, solver: Solver): Problem;
  /** Called on one thread, which the others then help. */
  lead(input: Input, leader: Leader<Message>): Result;
}

export interface Assignment<Input> {
  scriptUrl: string;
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
