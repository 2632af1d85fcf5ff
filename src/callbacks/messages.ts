/** What passes between the caller's thread and the threads of a run. */
import type { Balance, SavedSimulation, Snapshot } from '../../amr/index.js';
import type { StoredCallbacks, StoredRun } from '../checkpoint/format.js';
import type { MaximaGrid } from '../model/presentation.js';
import type { Plan } from '../plan/plan.js';
import type { GaugeBoard } from './gauges.js';
import type { Overview } from './overview.js';

/** The plan, and the shared memory that the run records into. */
export interface RunInput {
  plan: Plan;
  gauges: GaugeBoard;
  maxima: MaximaGrid[];
  overview: Overview;
  /** See `SIGNAL`. */
  signals: Int32Array;
  rank: number;
  /** The path of the checkpoint to start from. */
  resumeFrom?: string;
  /** Whether the run was told to resume, so that it will likely be told so again. */
  willResume: boolean;
}

/** How many large messages have been sent and not yet written; and whether to save and stop. */
export const SIGNAL = { unwritten: 0, stop: 1 } as const;

export interface Progress {
  /** Simulated seconds so far, and in all. */
  time: number;
  end: number;
  patches: number;
  finestLevel: number;
  cellUpdates: number;
}

export type OutputMessage =
  | { kind: 'progress'; progress: Progress }
  /** For some gauges, their new rows, one after another. */
  | { kind: 'gauges'; rows: [gauge: number, values: Float64Array][] }
  | { kind: 'warning'; text: string }
  | { kind: 'frame'; snapshot: Snapshot }
  /** A checkpoint begins, goes on with batches of patches, and ends. */
  | { kind: 'checkpoint'; saved: StoredRun; maps: Float32Array[] }
  | { kind: 'patches'; values: Float64Array }
  | { kind: 'checkpointed' };

export interface RunResult extends SavedSimulation, StoredCallbacks {
  checksum: string;
  /** Milliseconds since 1970, so that threads can compare them. */
  firstStepAt: number;
  lastStepAt: number;
  /** On the rank that took the most. */
  meshBytes: number;
  balances: Record<string, Balance>;
  tallies: Record<string, number>;
}
