/**
 * The records of a checkpoint, in order: a `Header`, a `SavedRun`, the recorded maps, and the patches.
 * Stored checkpoints must open in every later release: add only optional entries, or raise the format
 * and migrate the old one. A new parameter with a default must stay out of the fingerprint at that value.
 */
import type { SavedSimulation } from '../../amr/simulation.js';
import type { RunInput } from '../model/messages.js';
import type { SavedOutputs } from '../output/writer.js';
import type { Fingerprint } from './fingerprint.js';

export interface Header {
  time: number;
  end: number;
  /** Steps before it were fitted to `end`, so a run to a later end would have taken others. */
  isShapedByEnd?: boolean;
  /** The wall time that went into it, over all the runs that led to it. */
  wallSeconds: number;
  fingerprint: Fingerprint;
  outputs: SavedOutputs;
}

export interface SavedRun {
  time: number;
  end: number;
  isShapedByEnd?: boolean;
  displaced: number;
  framesSent: number;
  steppedDownAt: (number | null)[];
  /** Doubles as bytes: each picture's patches, and the table of leaves. */
  pictures: { time: number; patches: Uint8Array }[];
  leaves: Uint8Array;
  simulation: SavedSimulation;
}

const PIECE = 1 << 22;

/** The maps that keep each pixel's largest value. */
export function peakMaps({ maxima, overview }: RunInput): Float32Array[] {
  return [...maxima.flatMap(({ peaks }) => peaks), ...overview.largest, ...overview.minusArrival];
}

/** The recorded maps, a piece to a record. */
export function mapPieces(input: RunInput, pictures: number): Float32Array[] {
  const { picture, pictures: all } = input.overview;
  return [...peakMaps(input), all.subarray(0, pictures * picture.columns * picture.rows)].flatMap(
    (map) =>
      Array.from({ length: Math.ceil(map.length / PIECE) }, (_, k) =>
        map.subarray(k * PIECE, (k + 1) * PIECE),
      ),
  );
}
