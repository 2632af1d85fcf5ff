/** The leading thread's side of a checkpoint: sending the run's state out, and reading it back. */
import {
  describeLeaves,
  restoreMesh,
  streamRecords,
  type Callback,
  type Simulation,
} from '../../amr/index.js';
import { bytesOf, doublesOf, readRecords } from '../checkpoint/file.js';
import {
  fromStored,
  piecesOfMap,
  toStored,
  type StoredCallbacks,
  type StoredRun,
} from '../checkpoint/format.js';
import type { OutputChannel } from './channel.js';

/** The state and the maps of all callbacks together. */
export function saveCallbacks(
  simulation: Simulation,
  callbacks: readonly Callback[],
): { state: StoredCallbacks; maps: Float32Array[] } {
  const saved = callbacks.map((callback) => callback.save?.(simulation) ?? {});
  return {
    state: Object.assign({}, ...saved.map(({ state }) => state)),
    maps: saved.flatMap(({ maps = [] }) => maps),
  };
}

export function saveRun(
  simulation: Simulation,
  callbacks: readonly Callback[],
  channel: OutputChannel,
  about: Pick<StoredRun, 'end' | 'isShapedByEnd'>,
): void {
  const { mesh } = simulation;
  const { state, maps } = saveCallbacks(simulation, callbacks);
  const saved: StoredRun = {
    ...state,
    ...about,
    time: mesh.time,
    leaves: bytesOf(describeLeaves(mesh)),
    simulation: toStored(simulation.save()),
  };
  // The maps are read where they lie, so the run must wait for this part.
  channel.send({ kind: 'checkpoint', saved, maps }, 0);
  streamRecords(mesh, (values) => channel.send({ kind: 'patches', values }));
  channel.post({ kind: 'checkpointed' });
}

/** Takes the place of `Simulation.start`. */
export function restoreRun(
  simulation: Simulation,
  callbacks: readonly Callback[],
  path: string,
): StoredRun {
  const records = readRecords(path);
  records.next();
  const saved = records.next().value as StoredRun;
  const readMap = (into: Float32Array): void => {
    for (const piece of piecesOfMap(into)) bytesOf(piece).set(records.next().value as Uint8Array);
  };
  for (const callback of callbacks) callback.restore?.(saved as never, readMap, saved.time);
  function* batches(): Generator<Float64Array> {
    for (const record of records) yield doublesOf(record as Uint8Array);
  }
  simulation.mesh.time = saved.time;
  restoreMesh(simulation.mesh, doublesOf(saved.leaves), batches());
  simulation.restore(fromStored(saved.simulation));
  return saved;
}
