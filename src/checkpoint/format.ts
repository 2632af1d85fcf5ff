/**
 * Checkpoint format 1, spelled out. file.ts frames the records, and identity.ts says which cases a
 * checkpoint fits. The records are, in order:
 *
 * 1. a `Header`;
 * 2. a `StoredRun`;
 * 3. maps of 32-bit floats, cut into records of `MAP_PIECE` values: each maxima grid's peaks; the
 *    overview's largest values, level by level; minus its arrival times, likewise; its thumbnails;
 * 4. the patches in Morton order, as doubles, in records of any number of whole patches. A patch is
 *    its fields, its peaks if it records any (each a plane without ghosts, row by row), and then its
 *    accounts twice over, as booked and as of its last step. The accounts are each conserved field's
 *    inflow, each one's refluxing, the solver's tallies, and with sources each one's source.
 *
 * Stored checkpoints must open in every later release, so no key below may be renamed. Add only
 * optional entries, or raise the format and migrate the old one.
 */
import type { SavedSimulation } from '../../amr/index.js';
import type { Identity } from './identity.js';

export const CHECKPOINT_FORMAT = 1;
const MAP_PIECE = 1 << 22;

export interface Header {
  time: number;
  end: number;
  /** Steps before it were fitted to `end`, so a run to a later end would have taken others. */
  isShapedByEnd?: boolean;
  /** The wall time that went into it, over all the runs that led to it. */
  wallSeconds: number;
  /** See `EDITION`; 1 if absent. */
  edition?: number;
  fingerprint: Identity;
  outputs: StoredOutputs;
}

/** How far the output had come. */
export interface StoredOutputs {
  /** Each file, with its length in bytes if it is still growing, and for rows of text a digest of their end. */
  files: [file: string, length: number | null, ending?: string][];
  gauges: [
    name: string,
    summary: {
      maxEta: number | null;
      timeOfMax: number | null;
      arrivalTime: number | null;
      resolvedAt?: number | null;
    },
  ][];
  /** Whether gauges and frames hold the fields that a solver adds to its model's. */
  hasAddedFields?: boolean;
}

/** What the callbacks keep. */
export interface StoredCallbacks {
  displaced?: number;
  /** How often an incoming wave's water has been measured. */
  measurements?: number;
  framesSent: number;
  /** For each maxima grid, when the mesh was refined to it. */
  steppedDownAt?: (number | null)[];
  /** The thumbnails, with each patch's level, column and row as the bytes of doubles. */
  pictures: { time: number; patches: Uint8Array }[];
}

export interface StoredRun extends StoredCallbacks {
  time: number;
  end: number;
  isShapedByEnd?: boolean;
  /**
   * The bytes of doubles. For each leaf in Morton order: block, level, x, y, whether it records peaks,
   * rate, tag, the first and last tagged i and j, each conserved field's content, whether it has
   * changed since it was tagged, and whether it is at rest.
   */
  leaves: Uint8Array;
  simulation: StoredSimulation;
}

interface StoredSimulation {
  /** The interval until the next regrid. */
  holdsFor: number;
  finestLevel: number;
  mostPatches: number;
  regrids: number;
  retakes: number;
  /** Null for a level that never had leaves. */
  levels: ({ steps: number; patchesAdvanced: number; patchesSkipped: number } | null)[];
  stepLimits: ({ level: number; x: number; y: number; step: number; time: number } | null)[];
  /** The sums are those of the accounts, and then each conserved field's source and regridding. */
  ledger: { initial: number[]; sums: [total: number, lost: number][] };
  solves?: {
    name: string;
    solves: number;
    cycles: number;
    mostCycles: number;
    worstError?: number;
  }[];
}

export function toStored({ regridInterval, ...rest }: SavedSimulation): StoredSimulation {
  return { holdsFor: regridInterval, ...rest };
}

export function fromStored({ holdsFor, ...rest }: StoredSimulation): SavedSimulation {
  return { regridInterval: holdsFor, ...rest };
}

export function piecesOfMap(map: Float32Array): Float32Array[] {
  return Array.from({ length: Math.ceil(map.length / MAP_PIECE) }, (_, k) =>
    map.subarray(k * MAP_PIECE, (k + 1) * MAP_PIECE),
  );
}
