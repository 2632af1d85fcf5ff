/** A copy of the whole mesh at one time, in shared memory. */
import { moveCells } from '../patch/copy.js';
import type { Mesh } from './mesh.js';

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

/** See `Snapshot.patches`. */
export function listPatches({ leaves, storage, geometry }: Mesh): Float64Array {
  const { block, level, x, y } = storage;
  const list = new Float64Array(3 * leaves.length);
  for (let k = 0; k < leaves.length; k++) {
    const slot = leaves[k];
    list[3 * k] = level[slot];
    list[3 * k + 1] = geometry.firstColumn(block[slot], level[slot], x[slot]);
    list[3 * k + 2] = geometry.firstRow(block[slot], level[slot], y[slot]);
  }
  return list;
}

/** All ranks take part, and the first gets it. */
export function takeSnapshot(mesh: Mesh, index: number): Snapshot | undefined {
  const { storage, leaves, distribution } = mesh;
  const { size, fields, auxiliary } = storage.layout;
  const names = [...fields, ...auxiliary.slice(0, 1)];
  const length = names.length * size * size;
  const isFirst = mesh.communicator.rank === 0;
  const values = new Float64Array(new SharedArrayBuffer(isFirst ? 8 * leaves.length * length : 0));
  const write = (slot: number, into: Float64Array, at: number): number => {
    const cells = [0, size, 0, size] as const;
    const next = moveCells(storage, storage.state(slot), fields.length, cells, into, at, 'out');
    return moveCells(
      storage,
      storage.aux(slot),
      names.length - fields.length,
      cells,
      into,
      next,
      'out',
    );
  };
  let filled = 0;
  distribution.stream(
    leaves,
    () => length,
    write,
    (batch) => {
      values.set(batch, filled);
      filled += batch.length;
    },
  );
  return isFirst
    ? { index, time: mesh.time, size, names, patches: listPatches(mesh), values }
    : undefined;
}
