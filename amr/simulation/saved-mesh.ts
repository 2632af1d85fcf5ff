/** A mesh's shape and data, saved and restored, on any number of ranks. */
import { Forest } from '../forest/forest.js';
import type { Mesh } from './mesh.js';
import { readRecord, recordLength, measureEntries, writeRecord } from '../patch/record.js';

/** Per leaf: its block, level, x and y, whether it records peaks, and its `measureEntries`. */
const PLACE_WIDTH = 5;

export function describeLeaves({ storage, leaves }: Mesh): Float64Array {
  const entries = measureEntries(storage);
  const width = PLACE_WIDTH + entries.width;
  const table = new Float64Array(width * leaves.length);
  leaves.forEach((slot, k) => {
    const { block, level, x, y } = storage.quadrant(slot);
    table.set([block, level, x, y, storage.recording[slot]], k * width);
    entries.write(slot, table, k * width + PLACE_WIDTH);
  });
  return table;
}

/** The first rank gets every patch's record, in batches. */
export function streamRecords(
  { storage, leaves, distribution }: Mesh,
  consume: (values: Float64Array) => void,
): void {
  distribution.stream(
    leaves,
    (slot) => recordLength(storage, slot),
    (slot, values, at) => writeRecord(storage, slot, values, at),
    consume,
  );
}

/** Fills an empty mesh. Every rank is given all the batches, and keeps its own patches. */
export function restoreMesh(
  mesh: Mesh,
  table: Float64Array,
  batches: Iterable<Float64Array>,
): void {
  const { storage, distribution } = mesh;
  const entries = measureEntries(storage);
  const width = PLACE_WIDTH + entries.width;
  const forest = new Forest(mesh.geometry.connectivity);
  for (let at = 0; at < table.length; at += width) {
    forest.refineTo({ block: table[at], level: table[at + 1], x: table[at + 2], y: table[at + 3] });
  }
  mesh.reshape(forest, true);
  const { leaves } = mesh;
  mesh.recordPeaks([...leaves.filter((_, k) => table[k * width + 4])]);
  let next = 0;
  for (const values of batches) {
    for (let at = 0; at < values.length; at += recordLength(storage, leaves[next++])) {
      if (distribution.owns(leaves[next])) readRecord(storage, leaves[next], values, at);
    }
  }
  if (next !== leaves.length) throw new Error('the saved patches do not match the saved mesh');
  leaves.forEach((slot, k) => {
    entries.read(slot, table, k * width + PLACE_WIDTH);
    storage.fresh[slot] = 0;
  });
  distribution.refreshHalo();
}
