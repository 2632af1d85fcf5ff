/** How the ranks of an MPI job agree, on the caller's thread, before a run and after it. */
import { gatherLists, SERIAL, type Communicator } from '../../amr/index.js';
import type { MpiJob } from '../../workers/mpi/job.js';
import { findLaunch } from '../../workers/mpi/launcher.js';
import { InputError, RunError } from '../errors.js';

/** Errors that another rank is reporting, so that the command line need not. */
export const reportedElsewhere = new WeakSet<Error>();

export class Ranks {
  readonly communicator: Communicator;

  private constructor(readonly job?: MpiJob) {
    this.communicator = job?.communicator ?? SERIAL;
  }

  static async join(): Promise<Ranks> {
    const launch = findLaunch();
    if (!launch) return new Ranks();
    const { joinJob } = await import('../../workers/mpi/job.js');
    try {
      return new Ranks(joinJob(launch));
    } catch (error) {
      const remedy =
        "Install koffi and the launcher's own MPI library, or name it in FORESTWAVE_MPI_LIBRARY. For separate runs, set FORESTWAVE_MPI=off.";
      throw new InputError((error as Error).message, { key: 'MPI' }, remedy);
    }
  }

  /** While the others may be waiting for this rank, its exit for any reason ends the whole job. */
  expectOthers(areWaiting: boolean): void {
    if (this.job) this.job.isAwaited = areWaiting;
  }

  /** The value that one rank has. */
  fromRank<T>(rank: number, value: T | undefined): T {
    if (!this.job) return value as T;
    const own = this.communicator.rank === rank ? Buffer.from(JSON.stringify([value])) : [];
    const bytes = Uint8Array.from(gatherLists(this.communicator, Float64Array.from(own)));
    return JSON.parse(Buffer.from(bytes).toString())[0] ?? undefined;
  }

  /** Each rank does its own work. If any fails, all throw the error of the first that did. */
  async together<T>(work: () => Promise<T> | T): Promise<T> {
    if (!this.job) return work();
    const [outcome] = await Promise.allSettled([Promise.resolve().then(work)]);
    const { rank, size } = this.communicator;
    const first = Float64Array.of(outcome.status === 'rejected' ? -rank : -size);
    this.communicator.reduce(first, 'max');
    if (outcome.status === 'fulfilled' && -first[0] === size) return outcome.value;
    const own = outcome.status === 'rejected' ? outcome.reason : undefined;
    const { name, message } = this.fromRank(
      -first[0],
      own && { name: own.name, message: own.message },
    );
    this.expectOthers(false);
    if (-first[0] === rank) throw own;
    const error = name === 'InputError' ? new InputError(message) : new RunError(message);
    reportedElsewhere.add(error);
    throw error;
  }
}
