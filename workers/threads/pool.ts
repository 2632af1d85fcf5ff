/** The pool of threads for one run, seen from the caller's thread, which stays free. */
import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { abandon, createControl } from './scheduler.js';
import type { Outcome, Task } from './thread.js';
import type { WorkerInput } from './worker-entry.js';

export const MOST_THREADS = 1024;

/** A thread failed. `kind` is the name of the error that it threw, or `Lost` if it died. */
export class ThreadFailure extends Error {
  override readonly name = 'ThreadFailure';

  constructor(
    readonly kind: string,
    message: string,
    stack?: string,
  ) {
    super(message);
    if (stack) this.stack = stack;
  }
}

export interface PoolResult<Result> {
  result: Result;
  /** Per thread, milliseconds in each phase. */
  phases: number[][];
  trace?: Outcome['trace'];
  traffic?: Outcome['traffic'];
}

export class ThreadPool {
  private readonly pool: Piscina;

  /** The threads start at once, and load the given modules while they wait. */
  constructor(
    readonly threads: number,
    preload: string[] = [],
  ) {
    this.pool = new Piscina({
      filename: new URL('./thread.js', import.meta.url).href,
      minThreads: threads,
      maxThreads: threads,
      atomics: 'disabled',
      recordTiming: false,
      // The caller's own flags, such as --input-type or a loader, are not meant for the threads.
      execArgv: process.execArgv.filter((flag) => /^--(cpu-prof|enable-source-maps)/.test(flag)),
    });
    // A thread that dies also fails its task, which is where it is reported.
    this.pool.on('error', () => undefined);
    for (let thread = 0; thread < threads; thread++) {
      this.pool.run(preload, { name: 'preload' }).catch(() => undefined);
    }
  }

  /** If `receive` throws, the run stops with that error. */
  async run<Input, Result, Message>(
    workerInput: WorkerInput<Input>,
    receive: (message: Message) => void,
  ): Promise<PoolResult<Result>> {
    const { threads } = this;
    const links = Array.from({ length: threads - 1 }, () => new MessageChannel());
    const control = createControl(threads);
    const { port1: inbox, port2: port } = new MessageChannel();
    const failures: unknown[] = [];
    const fail = (error: unknown): Outcome => {
      failures.push(error);
      abandon(control);
      return {};
    };
    let isReceiving = true;
    const deliver = (message: Message): void => {
      try {
        if (isReceiving) receive(message);
      } catch (error) {
        isReceiving = false;
        fail(error);
      }
    };
    inbox.on('message', deliver);

    const shared = {
      ...workerInput,
      threads,
      cores: workerInput.mpi?.cores ?? availableParallelism(),
      control,
    };
    const outcomes = await Promise.all(
      Array.from({ length: threads }, async (_, thread) => {
        const own = thread === 0 ? links.map(({ port1 }) => port1) : [links[thread - 1].port2];
        const task: Task = { ...shared, thread, links: own, ...(thread === 0 && { port }) };
        const outcome: Outcome = await this.pool
          .run(task, { transferList: (task.port ? [...own, task.port] : own) as never })
          .catch((error: Error) => fail(new ThreadFailure('Lost', error.message, error.stack)));
        const { failure } = outcome;
        if (!failure || failure.name === 'Stopped') return outcome;
        return fail(new ThreadFailure(failure.name, failure.message, failure.stack));
      }),
    );
    for (let next; (next = receiveMessageOnPort(inbox));) deliver(next.message);
    inbox.close();
    if (failures.length > 0) throw failures[0];
    return {
      result: outcomes[0].result as Result,
      trace: outcomes[0].trace,
      traffic: outcomes[0].traffic,
      phases: outcomes.map(({ phases = [] }) => phases),
    };
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
