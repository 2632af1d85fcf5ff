/** The leader's side of a checkpoint: sending the mesh and the maps out, and reading them back. */
import type { Mesh } from '../../amr/mesh.js';
import { describeLeaves, restoreMesh, streamRecords } from '../../amr/saved-mesh.js';
import { mapPieces, peakMaps, type SavedRun } from '../checkpoint/contents.js';
import { bytesOf, doublesOf, readRecords } from '../checkpoint/file.js';
import type { Courier } from './courier.js';
import type { Picture, RunInput } from './messages.js';

export type RunState = Omit<SavedRun, 'leaves' | 'pictures'> & { pictures: Picture[] };

/** Each rank has recorded only its own patches. Joining twice does no harm. */
export function joinMaps(input: RunInput, { peers }: Mesh, taken: number): void {
  for (const map of peakMaps(input)) peers.reduce(map, 'max');
  const { picture, pictures } = input.overview;
  peers.overlay(new Int32Array(pictures.buffer, 0, taken * picture.columns * picture.rows));
}

export function saveRun(input: RunInput, mesh: Mesh, courier: Courier, state: RunState): void {
  joinMaps(input, mesh, state.pictures.length);
  const saved: SavedRun = {
    ...state,
    pictures: state.pictures.map(({ time, patches }) => ({ time, patches: bytesOf(patches) })),
    leaves: bytesOf(describeLeaves(mesh)),
  };
  // The maps are read where they lie, so the run must wait for this part.
  courier.send({ kind: 'checkpoint', saved }, 0);
  streamRecords(mesh, (values) => courier.send({ kind: 'patches', values }));
  courier.post({ kind: 'checkpointed' });
}

/** Fills the empty mesh and the maps, and returns the rest. */
export function restoreRun(input: RunInput, mesh: Mesh, path: string): RunState {
  const records = readRecords(path);
  records.next();
  const { leaves, pictures, ...state } = records.next().value as SavedRun;
  for (const piece of mapPieces(input, pictures.length)) {
    bytesOf(piece).set(records.next().value as Uint8Array);
  }
  function* batches(): Generator<Float64Array> {
    for (const record of records) yield doublesOf(record as Uint8Array);
  }
  mesh.time = state.time;
  restoreMesh(mesh, doublesOf(leaves), batches());
  return {
    ...state,
    pictures: pictures.map(({ time, patches }) => ({ time, patches: doublesOf(patches) })),
  };
}
