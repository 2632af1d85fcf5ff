/**
 * The one way to attach work to a run: records, moving ground, rules for refinement.
 *
 * Every thread builds the same list of callbacks. `tasks` and `atPatch` run on any thread. The other
 * hooks run on the leading thread of every rank, in the order of the list.
 */
import type { Box } from '../geometry/box.js';
import type { Slots } from '../patch/storage.js';
import type { PatchObserver, PatchTask } from '../patch/view.js';
import type { Region } from '../regrid/regions.js';
import type { Simulation } from './simulation.js';

/** What a callback adds to the rules for the next regrid. */
export interface Refinement {
  regions?: readonly Region[];
  /** Areas that count as tagged, and so are refined as far as the limits allow. */
  taggedAreas?: readonly Box[];
  /** Tags count only in the boxes for which this holds. */
  countsTagsIn?(box: Box): boolean;
  /** The finest level that the tags of each of some leaves may ask for. It may run tasks on them. */
  finestForTags?(slots: Slots): number[];
}

/** A callback's part of a checkpoint. */
export interface SavedCallback {
  /** Plain data, under keys that no other callback uses. */
  state?: object;
  /** Large arrays in shared memory, complete on every rank. */
  maps?: Float32Array[];
}

export interface Callback {
  /** The functions that it passes to `Mesh.forEachPatch`, `mapPatches` or `sumOverPatches`. */
  readonly tasks?: readonly PatchTask[];
  readonly atPatch?: PatchObserver;

  /** The next time after `time` at which the levels must be synchronised. */
  nextTime?(time: number): number;
  /** Whether they must be synchronised after every step of the finest level, for now. */
  needsShortSteps?(time: number): boolean;
  /** After each accepted step of a level. */
  afterStep?(simulation: Simulation, level: number): void;

  /** When the levels are synchronised, before the regrid. It may change the mesh's data. */
  atSync?(simulation: Simulation): void;
  /** Before each regrid, and before the first mesh is built. */
  refinement?(simulation: Simulation): Refinement;
  /** These patches are leaving the mesh, and still hold their data. */
  beforeRegrid?(simulation: Simulation, leaving: readonly number[]): void;
  /** The mesh has changed or been restored, and these patches are new to it. */
  afterRegrid?(simulation: Simulation, born: readonly number[]): void;
  /** When the levels are synchronised, after the regrid. It only reads the mesh. */
  record?(simulation: Simulation): void;

  /** Sends on what it has gathered: several times a second, and before a checkpoint. */
  flush?(simulation: Simulation): void;
  /** After the last step, and the last call of `atPatch`. */
  atEnd?(simulation: Simulation): void;
  /** For a checkpoint, and for the run's result. */
  save?(simulation: Simulation): SavedCallback;
  /** `state` has every callback's keys. `readMap` fills the saved maps, in their order. */
  restore?(state: never, readMap: (into: Float32Array) => void, time: number): void;
}
