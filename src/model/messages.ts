/** What passes between the caller's thread and the run. */
import type { Balance } from '../../amr/ledger.js';
import type { SavedSimulation } from '../../amr/simulation.js';
import type { SavedRun } from '../checkpoint/contents.js';
import type { Plan } from '../plan/plan.js';
import type { GaugeBoard } from '../records/gauges.js';
import type { MaximaPixels } from '../records/maxima.js';
import type { Overview } from '../records/overview.js';
import type { Snapshot } from '../records/snapshot.js';

/** The plan, and the shared memory that the run records into. */
export interface RunInput {
  plan: Plan;
  gauges: GaugeBoard;
  maxima: MaximaPixels[];
  overview: Overview;
  /** See `SIGNAL`. */
  signals: Int32Array;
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

export type Message =
  | { kind: 'progress'; progress: Progress }
  /** For some gauges, their new rows, one after another. */
  | { kind: 'gauges'; rows: [gauge: number, values: Float64Array][] }
  | { kind: 'frame'; snapshot: Snapshot }
  /** A checkpoint begins, goes on with batches of patches, and ends. */
  | { kind: 'checkpoint'; saved: SavedRun }
  | { kind: 'patches'; values: Float64Array }
  | { kind: 'checkpointed' };

/** One picture of the overview's animation: its time, and each patch's level, column and row. */
export interface Picture {
  time: number;
  patches: Float64Array;
}

export interface RunResult extends SavedSimulation {
  checksum: string;
  /** Milliseconds since 1970, so that threads can compare them. */
  firstStepAt: number;
  lastStepAt: number;
  /** On the rank that took the most. */
  meshBytes: number;
  displaced: number;
  balances: Record<string, Balance>;
  tallies: Record<string, number>;
  /** For each maxima grid, when the mesh stepped down to it, if it did. */
  steppedDownAt: (number | undefined)[];
  pictures: Picture[];
}

/** The jobs that the model does on patches. */
export const VISIT = { displaced: 0, watch: 1, flushPeaks: 2, picture: 3 } as const;
