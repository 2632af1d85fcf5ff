/** Frames as Clawpack's ASCII `fort.q` and `fort.t` files. Its levels count from 1. */
import { writeFileSync } from 'node:fs';
import type { Geometry } from '../../../amr/geometry.js';
import type { Snapshot } from '../../records/snapshot.js';
import { writePieces } from '../chunked-file.js';
import type { OutputFolder } from '../folder.js';
import { CellMean, patchesOf, readCell, waterIndices } from '../frames/cells.js';
import type { CellMeaning, FramePatch, FrameWriter } from '../frames/cells.js';

export const FORT_FILES = /^frames\/fort\.[qt]\d+$/;

/** Values, each followed by its label, as in Clawpack's headers. */
export function labelled(entries: Record<string, number | string>): string {
  return Object.entries(entries)
    .map(([label, value]) => `${String(value).padStart(24)}    ${label}\n`)
    .join('');
}

function parentsOf(
  children: FramePatch[],
  { size, names }: Snapshot,
  meaning: CellMeaning,
): FramePatch[] {
  const parents = new Map<string, FramePatch>();
  const mean = new CellMean(names.length, meaning);
  const stored = new Float64Array(names.length);
  for (const child of children) {
    const [column, row] = [child.column, child.row].map((at) => size * Math.floor(at / 2 / size));
    const parent = parents.get(`${column} ${row}`) ?? {
      ...child,
      level: child.level - 1,
      column,
      row,
      values: new Float64Array(child.values.length),
    };
    parents.set(`${column} ${row}`, parent);
    const quarter = (child.row / 2 - row) * size + child.column / 2 - column;
    for (let j = 0; j < size; j += 2) {
      for (let i = 0; i < size; i += 2) {
        for (let k = 0; k < 4; k++)
          mean.add(readCell(child, (j + (k >> 1)) * size + i + (k & 1), stored), 1);
        mean.take(stored);
        for (let k = 0; k < names.length; k++)
          parent.values[k * size * size + quarter + (j * size + i) / 2] = stored[k];
      }
    }
  }
  return [...parents.values()];
}

/** Clawpack's levels are nested, so each leaf's ancestors are made up from their children. */
function nestedPatches(snapshot: Snapshot, meaning: CellMeaning): FramePatch[] {
  const levels: FramePatch[][] = [];
  for (const leaf of patchesOf(snapshot)) (levels[leaf.level] ??= []).push(leaf);
  for (let level = levels.length - 1; level > 0; level--)
    levels[level - 1] = parentsOf(levels[level], snapshot, meaning).concat(levels[level - 1] ?? []);
  return levels.flat();
}

export function fortWriter(
  isWater: boolean,
  geometry: Geometry,
  folder: OutputFolder,
): FrameWriter {
  function* patchText(patches: FramePatch[], { size, names }: Snapshot): Generator<string> {
    const q = new Float64Array(names.length);
    const [eta, hu, hv, bed] = waterIndices(names);
    for (const [index, patch] of patches.entries()) {
      const { level, column, row } = patch;
      yield labelled({
        grid_number: index + 1,
        AMR_level: level + 1,
        mx: size,
        my: size,
        xlow: geometry.x(level, column),
        ylow: geometry.y(level, row),
        dx: geometry.dx(level),
        dy: geometry.dy(level),
      });
      for (let cell = 0; cell < size * size; cell++) {
        readCell(patch, cell, q);
        if (cell % size === 0) yield '\n';
        yield isWater ? `${q[eta] - q[bed]} ${q[hu]} ${q[hv]} ${q[eta]}\n` : `${q.join(' ')}\n`;
      }
      yield '\n';
    }
  }

  return {
    write(snapshot, meaning) {
      const number = String(snapshot.index).padStart(4, '0');
      const patches = nestedPatches(snapshot, meaning);
      writePieces(folder.claim(`frames/fort.q${number}`), patchText(patches, snapshot));
      const header = labelled({
        time: snapshot.time,
        meqn: isWater ? 4 : snapshot.names.length,
        ngrids: patches.length,
        naux: 0,
        ndim: 2,
        nghost: 2,
        format: 'ascii',
      });
      writeFileSync(folder.claim(`frames/fort.t${number}`), header);
    },
  };
}
