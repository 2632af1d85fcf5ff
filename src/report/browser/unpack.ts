/**
 * The report's contents are stored as one line of JSON and then its arrays. Floats are split into
 * four planes of bytes, the lowest first, since those compress far better.
 */
import type { Contents } from '../../formats/report.js';

/** Stands for an array in the JSON. `at` counts bytes from the end of that line. */
export interface ArrayPlace {
  array: 'float32' | 'uint8';
  at: number;
  length: number;
}

export function unpack(bytes: Uint8Array): Contents {
  const start = bytes.indexOf('\n'.charCodeAt(0)) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)), (_, value) => {
    if (!value?.array) return value;
    const { array, at, length } = value as ArrayPlace;
    const planes = bytes.subarray(start + at);
    if (array === 'uint8') return planes.subarray(0, length);
    const bits = new Int32Array(length);
    for (let plane = 0; plane < 4; plane++)
      for (let k = 0; k < length; k++) bits[k] |= planes[plane * length + k] << (8 * plane);
    return new Float32Array(bits.buffer);
  });
}
