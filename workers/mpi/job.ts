/** Starts MPI once in a process that a launcher started, and ends it when the process exits. */
import { availableParallelism, cpus } from 'node:os';
import { MpiCommunicator } from './communicator.js';
import type { Launch } from './launcher.js';
import { loadMpi, type MpiLibrary } from './library.js';

const THREAD_SERIALIZED = 2;

/**
 * UCX and Open MPI rewrite the C library's mmap, brk and their kin, to follow memory for a cache of
 * registered pages. Node's own threads may be inside those functions just then, which corrupts the heap.
 */
const NO_MEMORY_HOOKS = { UCX_MEM_EVENTS: 'no', OMPI_MCA_memory: '^patcher' };

export class MpiUnavailable extends Error {
  override readonly name = 'MpiUnavailable';
}

export interface MpiJob {
  communicator: MpiCommunicator;
  /** This rank's share of the machine's cores; less than 1 if there are too few. */
  cores: number;
  /** Set it when the others may be waiting for this rank: its exit then ends the whole job. */
  isAwaited: boolean;
}

let job: MpiJob | undefined;

function firstThatLoads(names: string[]): { name: string; mpi: MpiLibrary } {
  const causes = new Set<string>();
  for (const name of names) {
    try {
      return { name, mpi: loadMpi(name) };
    } catch (error) {
      causes.add((error as Error).message.split('\n')[0]);
    }
  }
  throw new MpiUnavailable(`no MPI library could be loaded: ${[...causes].join('; ')}`);
}

export function joinJob({ rank, ranks, ranksHere, libraries }: Launch): MpiJob {
  if (job) return job;
  for (const [variable, value] of Object.entries(NO_MEMORY_HOOKS)) process.env[variable] ??= value;
  const { name, mpi } = firstThatLoads(libraries);
  const provided = new Int32Array(1);
  mpi.call.Init_thread(null, null, THREAD_SERIALIZED, provided);
  const cores = Math.min(availableParallelism(), (cpus().length || ranksHere) / ranksHere);
  const joined = { communicator: new MpiCommunicator(name, cores < 1), cores, isAwaited: false };
  process.on('exit', (status) =>
    joined.isAwaited ? mpi.call.Abort(mpi.handles.world, status || 1) : mpi.call.Finalize(),
  );
  const { size } = joined.communicator;
  const least = Math.max(ranksHere, rank + 1);
  if (ranks === undefined ? size < least : size !== ranks) {
    throw new MpiUnavailable(
      `the launcher started ${ranks ?? `at least ${least}`} processes, but ${name} sees ${size}`,
    );
  }
  if (provided[0] < THREAD_SERIALIZED)
    throw new MpiUnavailable(`${name} was built without support for threads`);
  return (job = joined);
}
