/** What passes between the caller's thread and the run. */
import type { LevelRecord } from '../../amr/clock.js';
import type { Balance } from '../../amr/ledger.js';
import type { StepLimit } from '../../amr/simulation.js';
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
  /** How many frames have been sent and not yet written. */
  framesInFlight: Int32Array;
}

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
  | { kind: 'frame'; snapshot: Snapshot };

/** One picture of the overview's animation: its time, and each patch's level, column and row. */
export interface Picture {
  time: number;
  patches: Float64Array;
}

export interface RunResult {
  checksum: string;
  /** Milliseconds since 1970, so that threads can compare them. */
  firstStepAt: number;
  lastStepAt: number;
  /** By level; a level that never had leaves is absent. */
  levels: (LevelRecord | undefined)[];
  stepLimits: (StepLimit | undefined)[];
  retakes: number;
  regrids: number;
  finestLevel: number;
  mostPatches: number;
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
