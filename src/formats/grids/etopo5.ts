import { fileURLToPath } from 'node:url';
import { openBinary } from './binary-file.js';
import { copyOverlap } from './blocks.js';
import { decodeTile, ETOPO5, tileBoxes } from './etopo5-tiles.js';
import type { Box, StoredGrid } from './types.js';

/** Relative to the built module, which lies under dist/. */
export const ETOPO5_PATH = fileURLToPath(new URL('../../../../data/etopo5.bin', import.meta.url));

function overlap(a: Box, b: Box): boolean {
  return (
    Math.max(a.column, b.column) < Math.min(a.column + a.columns, b.column + b.columns) &&
    Math.max(a.row, b.row) < Math.min(a.row + a.rows, b.row + b.rows)
  );
}

/** The built-in world relief. */
export async function openEtopo5(): Promise<StoredGrid> {
  const file = await openBinary(ETOPO5_PATH);
  const tiles = tileBoxes();
  const table = file.read(0, 4 * (tiles.length + 1));
  const step = 1 / ETOPO5.perDegree;
  return {
    format: 'etopo5',
    x: { count: ETOPO5.columns, first: 0, step },
    y: { count: ETOPO5.rows, first: -90, step },
    pixels: false,
    coordinates: 'geographic',
    double: false,
    chunk: { columns: ETOPO5.tile, rows: ETOPO5.tile },
    missing: [],
    read(box) {
      const values = new Int16Array(box.columns * box.rows);
      tiles.forEach((tile, index) => {
        if (!overlap(tile, box)) return;
        const start = table.readUInt32LE(4 * index);
        const packed = file.read(start, table.readUInt32LE(4 * index + 4) - start);
        copyOverlap(decodeTile(packed), tile, values, box);
      });
      return values;
    },
    close: file.close,
  };
}
