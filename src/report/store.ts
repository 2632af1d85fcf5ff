/**
 * `report.data`: a line that gives the format, then one gzip stream, which the page embeds as it
 * is. `browser/unpack.ts` describes what the stream holds.
 */
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../errors.js';
import type { Contents } from '../formats/report.js';
import { unpack, type ArrayPlace } from './browser/unpack.js';

export const DATA_FILE = 'report.data';
export const RUN_AGAIN = 'Restore it from a copy, or run the case again.';
export const UPGRADE = 'Upgrade Forestwave.';

const FORMAT = 1;
const MOST_UNPACKED_BYTES = 2 ** 28;

export interface Stored {
  contents: Contents;
  compressed: Buffer;
}

function bytePlanes(values: Float32Array): Uint8Array {
  const { length } = values;
  const bits = new Int32Array(values.buffer, values.byteOffset, length);
  const planes = new Uint8Array(4 * length);
  for (let k = 0; k < length; k++) {
    planes[k] = bits[k];
    planes[length + k] = bits[k] >> 8;
    planes[2 * length + k] = bits[k] >> 16;
    planes[3 * length + k] = bits[k] >> 24;
  }
  return planes;
}

export function compress(contents: Contents): Buffer {
  const arrays: Uint8Array[] = [];
  let end = 0;
  const json = JSON.stringify(contents, (_, value: unknown) => {
    const isFloat = value instanceof Float32Array;
    if (!isFloat && !(value instanceof Uint8Array)) return value;
    arrays.push(isFloat ? bytePlanes(value) : value);
    const place: ArrayPlace = {
      array: isFloat ? 'float32' : 'uint8',
      at: end,
      length: value.length,
    };
    end += value.byteLength;
    return place;
  });
  return gzipSync(Buffer.concat([Buffer.from(`${json}\n`), ...arrays]), {
    level: 1,
    chunkSize: 2 ** 18,
  });
}

export const encodeData = ({ compressed }: Stored): Buffer =>
  Buffer.concat([Buffer.from(`forestwave report ${FORMAT}\n`), compressed]);

export function decodeData(bytes: Buffer, file: string): Stored {
  const line = /^forestwave report (\d+)\n/.exec(bytes.toString('latin1', 0, 32));
  if (line && Number(line[1]) > FORMAT) {
    const problem = `has format ${line[1]}, and this release reads up to ${FORMAT}`;
    throw new InputError(problem, { file }, UPGRADE);
  }
  if (!line) throw new InputError('is damaged: its first line is wrong', { file }, RUN_AGAIN);
  const compressed = bytes.subarray(line[0].length);
  try {
    const contents = unpack(gunzipSync(compressed, { maxOutputLength: MOST_UNPACKED_BYTES }));
    return { contents, compressed };
  } catch (error) {
    throw new InputError(`is damaged: ${(error as Error).message}`, { file }, RUN_AGAIN);
  }
}
