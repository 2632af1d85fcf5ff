/** All that one patch holds when the levels are synchronised, as a run of numbers: to move it or to save it. */
import { moveCells } from './copy.js';
import type { Storage } from './storage.js';

export function recordLength({ layout, accountCount, recording }: Storage, slot: number): number {
  const planes = layout.fields.length + (recording[slot] ? layout.peaks.length : 0);
  return planes * layout.size ** 2 + 2 * accountCount;
}

function moveRecord(
  storage: Storage,
  slot: number,
  values: Float64Array,
  at: number,
  way: 'out' | 'in',
): number {
  const { size, fields, peaks } = storage.layout;
  const move = (origin: number, planes: number): number =>
    moveCells(storage, origin, planes, [0, size, 0, size], values, at, way);
  // A patch that is skipped must have the same state in both buffers.
  if (way === 'in') move(storage.olderState(slot), fields.length);
  at = move(storage.state(slot), fields.length);
  if (storage.recording[slot]) at = move(storage.peaks[slot], peaks.length);
  const first = storage.accountsOf(slot);
  const accounts = storage.accounts.subarray(first, first + 2 * storage.accountCount);
  if (way === 'out') values.set(accounts, at);
  else accounts.set(values.subarray(at, at + accounts.length));
  return at + accounts.length;
}

/** Each returns the place after the record. */
export function writeRecord(
  storage: Storage,
  slot: number,
  values: Float64Array,
  at: number,
): number {
  return moveRecord(storage, slot, values, at, 'out');
}

export function readRecord(
  storage: Storage,
  slot: number,
  values: Float64Array,
  at: number,
): number {
  return moveRecord(storage, slot, values, at, 'in');
}

/** Some of a patch's entries in the tables, which every rank keeps for every leaf. */
export interface Entries {
  width: number;
  write(slot: number, values: Float64Array, at: number): void;
  read(slot: number, values: Float64Array, at: number): void;
}

type Table = [table: Float64Array | Uint8Array, width: number];

function entriesOf(tables: Table[]): Entries {
  return {
    width: tables.reduce((sum, [, width]) => sum + width, 0),
    write(slot, values, at) {
      for (const [table, width] of tables)
        for (let k = 0; k < width; k++) values[at++] = table[slot * width + k];
    },
    read(slot, values, at) {
      for (const [table, width] of tables)
        for (let k = 0; k < width; k++) table[slot * width + k] = values[at++];
    },
  };
}

export const resultEntries = ({ results }: Storage): Entries => entriesOf([[results, 2]]);
export const accountEntries = ({ accounts, accountCount }: Storage): Entries =>
  entriesOf([[accounts, 2 * accountCount]]);

/** What `tagAndMeasure` finds, and whether the patch is at rest. */
export function measureEntries(storage: Storage): Entries {
  const { rate, tag, tagged, content, stale, quiet, layout } = storage;
  const found = entriesOf([
    [rate, 1],
    [tag, 1],
    [tagged, 4],
    [content, layout.conserved.length],
    [stale, 1],
  ]);
  return {
    width: found.width + 1,
    write(slot, values, at) {
      found.write(slot, values, at);
      values[at + found.width] = quiet[storage.quietIndex(slot)];
    },
    read(slot, values, at) {
      found.read(slot, values, at);
      quiet[storage.quietIndex(slot)] = values[at + found.width];
    },
  };
}
