/** Frames as Clawpack's ASCII `fort.q` and `fort.t` files. Its levels count from 1. */
import { writeFileSync } from 'node:fs';
import type { Geometry, Snapshot } from '../../../amr/index.js';
import { labelled } from '../../formats/writers/clawpack.js';
import type { Variables } from '../../model/variables.js';
import { writePieces } from '../chunked-file.js';
import type { OutputFolder } from '../folder.js';
import {
  CellMean,
  patchesOf,
  readCell,
  type FramePatch,
  type FrameWriter,
} from '../frames/cells.js';

export const FORT_FILES = /^frames\/fort\.[qt]\d+$/;

function parentsOf(
  children: FramePatch[],
  { size, names }: Snapshot,
  variables: Variables,
): FramePatch[] {
  const parents = new Map<string, FramePatch>();
  const mean = new CellMean(names.length, variables);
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
function nestedPatches(snapshot: Snapshot, variables: Variables): FramePatch[] {
  const levels: FramePatch[][] = [];
  for (const leaf of patchesOf(snapshot)) (levels[leaf.level] ??= []).push(leaf);
  for (let level = levels.length - 1; level > 0; level--)
    levels[level - 1] = parentsOf(levels[level], snapshot, variables).concat(
      levels[level - 1] ?? [],
    );
  return levels.flat();
}

export function fortWriter(geometry: Geometry, folder: OutputFolder): FrameWriter {
  function* patchText(
    patches: FramePatch[],
    { size, names }: Snapshot,
    { clawpack }: Variables,
  ): Generator<string> {
    const q = new Float64Array(names.length);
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
        yield `${clawpack.frame(q).join(' ')}\n`;
      }
      yield '\n';
    }
  }

  return {
    write(snapshot, variables) {
      const number = String(snapshot.index).padStart(4, '0');
      const patches = nestedPatches(snapshot, variables);
      writePieces(folder.claim(`frames/fort.q${number}`), patchText(patches, snapshot, variables));
      const header = labelled({
        time: snapshot.time,
        meqn: variables.clawpack.frame(new Float64Array(snapshot.names.length)).length,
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
