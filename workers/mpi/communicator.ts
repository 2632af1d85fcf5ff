/**
 * The ranks of an MPI job. Only one thread of a process calls MPI at a time: the caller's before and
 * after a run, and the leader during it.
 */
import { PHASE, type Communicator, type Message, type Stopwatch } from '../../amr/index.js';
import { loadMpi, type MpiLibrary } from './library.js';

/** What this rank has sent, for the model of cost in docs/performance.md. */
export interface Traffic {
  messages: number;
  bytes: number;
  reductions: number;
  gathers: number;
  gatheredBytes: number;
}

/** Milliseconds to poll before sleeping briefly between polls. MPI's own waits never yield, which stalls a shared core. */
const POLLING = 2;
const CROWDED_POLLING = 0.02;
const NAP = 0.02;
/** V8 keeps typed arrays this small on its own heap, where they may move. */
const MOVABLE_BYTES = 64;

export class MpiCommunicator implements Communicator {
  readonly rank: number;
  readonly size: number;
  readonly traffic: Traffic = {
    messages: 0,
    bytes: 0,
    reductions: 0,
    gathers: 0,
    gatheredBytes: 0,
  };
  stopwatch?: Stopwatch;
  private readonly mpi: MpiLibrary;
  private readonly requests: Uint8Array;
  private readonly flag = new Int32Array(new SharedArrayBuffer(8));
  /** Buffers in use by MPI, kept from the garbage collector. */
  private readonly inUse: ArrayBufferView[] = [];
  private pending = 0;

  /** MPI must have been started. `isCrowded` says that there are more threads than cores. */
  constructor(
    readonly library: string,
    private readonly isCrowded: boolean,
  ) {
    const { call, handles, requestBytes } = (this.mpi = loadMpi(library));
    call.Comm_rank(handles.world, this.flag);
    this.rank = this.flag[0];
    call.Comm_size(handles.world, this.flag);
    this.size = this.flag[0];
    this.requests = new Uint8Array(new SharedArrayBuffer(2 * this.size * requestBytes));
  }

  post(outgoing: readonly Message[], incoming: readonly Message[]): void {
    const { call, handles } = this.mpi;
    for (const { rank, values } of incoming) {
      call.Irecv(
        this.pinned(values),
        values.length,
        handles.double,
        rank,
        0,
        handles.world,
        this.request(),
      );
    }
    for (const { rank, values } of outgoing) {
      call.Isend(
        this.pinned(values),
        values.length,
        handles.double,
        rank,
        0,
        handles.world,
        this.request(),
      );
      this.traffic.messages++;
      this.traffic.bytes += values.byteLength;
    }
  }

  wait(): void {
    if (this.pending === 0) return;
    const { flag, mpi } = this;
    const ended = this.stopwatch?.switchTo(PHASE.wait) ?? 0;
    const napFrom = performance.now() + (this.isCrowded ? CROWDED_POLLING : POLLING);
    for (;;) {
      mpi.call.Testall(this.pending, this.requests, flag, mpi.ignoreStatuses);
      if (flag[0]) break;
      if (performance.now() > napFrom) Atomics.wait(flag, 1, 0, NAP);
    }
    this.pending = this.inUse.length = 0;
    this.stopwatch?.switchTo(ended);
  }

  reduce(values: Float64Array | Float32Array, how: 'max' | 'sum'): void {
    this.allReduce(values, values instanceof Float32Array ? 'float' : 'double', how);
  }

  overlay(values: Int32Array): void {
    this.allReduce(values, 'int', 'or');
  }

  gatherAll(values: Float64Array, counts: readonly number[]): void {
    if (values.length === 0) return;
    const { call, handles, inPlace } = this.mpi;
    let total = 0;
    const starts = Int32Array.from(counts, (count) => (total += count) - count);
    const [buffer, lengths, places] = [values, Int32Array.from(counts), starts].map((view) =>
      this.pinned(view),
    );
    call.Iallgatherv(
      inPlace,
      0,
      handles.double,
      buffer,
      lengths,
      places,
      handles.double,
      handles.world,
      this.request(),
    );
    this.traffic.gathers++;
    this.traffic.gatheredBytes += values.byteLength;
    this.wait();
  }

  private allReduce(
    values: Float64Array | Float32Array | Int32Array,
    type: 'float' | 'double' | 'int',
    how: 'max' | 'sum' | 'or',
  ): void {
    if (values.length === 0) return;
    const { call, handles, inPlace } = this.mpi;
    call.Iallreduce(
      inPlace,
      this.pinned(values),
      values.length,
      handles[type],
      handles[how],
      handles.world,
      this.request(),
    );
    this.traffic.reductions++;
    this.wait();
  }

  private pinned(view: ArrayBufferView): ArrayBufferView {
    // Asking for its buffer moves a small array off the heap for good.
    if (view.byteLength <= MOVABLE_BYTES) void view.buffer;
    this.inUse.push(view);
    return view;
  }

  private request(): Uint8Array {
    return this.requests.subarray(this.pending++ * this.mpi.requestBytes);
  }
}
