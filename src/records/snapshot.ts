/** A copy of the whole mesh at one time, from which the caller's thread writes frames. */
import type { Mesh } from '../../amr/mesh.js';
import { sharedFloat64 } from '../formats/grid.js';

export interface Snapshot {
  index: number;
  time: number;
  /** Cells along the side of a patch. */
  size: number;
  /** The solver's fields, then its first auxiliary field if it has one. */
  names: string[];
  /** For each patch, in Morton order: its level, and its first column and row on that level. */
  patches: Float64Array;
  /** Patch by patch, name by name, row by row from the south. */
  values: Float64Array;
}

export function listPatches(mesh: Mesh): Float64Array {
  const list = new Float64Array(3 * mesh.leaves.length);
  mesh.leaves.forEach((slot, k) => {
    const { level, column, row } = mesh.patch(slot);
    list.set([level, column, row], 3 * k);
  });
  return list;
}

export function takeSnapshot(mesh: Mesh, index: number): Snapshot {
  const { storage, leaves } = mesh;
  const { words } = storage;
  const { size, stride, plane, fields, auxiliary } = storage.layout;
  const names = [...fields, ...auxiliary.slice(0, 1)];
  const values = sharedFloat64(leaves.length * names.length * size * size);
  let to = 0;
  for (const slot of leaves) {
    for (let k = 0; k < names.length; k++) {
      const first = k < fields.length ? storage.state(slot) + k * plane : storage.aux(slot);
      for (let row = first; row < first + size * stride; row += stride) {
        for (let i = 0; i < size; i++) values[to++] = words[row + i];
      }
    }
  }
  return { index, time: mesh.time, size, names, patches: listPatches(mesh), values };
}
