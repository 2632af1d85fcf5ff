/**
 * The layout of data/etopo5.bin: a table of little-endian 32-bit offsets, one for each tile and one
 * for the end, then the tiles, west to east and south to north. A tile is deflated, and holds the
 * low bytes and then the high bytes of each sample's zigzag-coded departure from a prediction.
 */
import { deflateSync, inflateSync } from 'node:zlib';
import type { Box } from './types.js';

export const ETOPO5 = { columns: 4320, rows: 2161, perDegree: 12, tile: 240 };

export function tileBoxes(): Box[] {
  const { columns, rows, tile } = ETOPO5;
  const boxes: Box[] = [];
  for (let row = 0; row < rows; row += tile) {
    for (let column = 0; column < columns; column += tile) {
      boxes.push({ column, row, columns: tile, rows: Math.min(tile, rows - row) });
    }
  }
  return boxes;
}

/** The plane through the neighbours to the west, south and south-west. */
function predict(values: Int16Array, k: number): number {
  const { tile } = ETOPO5;
  if (k <= tile) return k === 0 ? 0 : values[k - 1];
  return values[k - 1] + values[k - tile] - values[k - tile - 1];
}

export function encodeTile(values: Int16Array): Buffer {
  const bytes = new Uint8Array(2 * values.length);
  for (let k = 0; k < values.length; k++) {
    const departure = ((values[k] - predict(values, k)) << 16) >> 16;
    const code = (departure << 1) ^ (departure >> 15);
    bytes[k] = code;
    bytes[values.length + k] = code >> 8;
  }
  return deflateSync(bytes, { level: 9 });
}

export function decodeTile(packed: Uint8Array): Int16Array {
  const bytes = inflateSync(packed, { chunkSize: 2 * ETOPO5.tile ** 2 + 1 });
  const values = new Int16Array(bytes.length / 2);
  for (let k = 0; k < values.length; k++) {
    const code = bytes[k] | (bytes[values.length + k] << 8);
    values[k] = predict(values, k) + ((code >> 1) ^ -(code & 1));
  }
  return values;
}
