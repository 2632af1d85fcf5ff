/**
 * A checksum of mesh and state. It is a sum over cells, so it depends neither on the order in
 * which patches are visited nor on how the cells are cut into patches.
 */
import type { Geometry } from '../geometry/geometry.js';
import type { Patch } from './view.js';

const value = new Float64Array(1);
const bits = new Int32Array(value.buffer);

/** The finalizer of MurmurHash3. */
function mix(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Two 32-bit sums, which add up over patches. */
export function checksumPatch(patch: Patch, fields: number, geometry: Geometry): number[] {
  const { words, state, stride, plane } = patch;
  const resolution = mix(geometry.columns(patch.level) % 0x7fffffff);
  let [sumLow, sumHigh] = [0, 0];
  for (let j = 0; j < patch.rows; j++) {
    const row = mix(resolution + ((patch.row + j) | 0));
    for (let i = 0; i < patch.columns; i++) {
      let low = mix(row + ((patch.column + i) | 0));
      let high = ~low;
      for (let k = 0; k < fields; k++) {
        // Adding zero turns -0 into 0.
        value[0] = words[state + k * plane + j * stride + i] + 0;
        low = mix(low ^ bits[0]) + high;
        high = mix(high ^ bits[1]) + low;
      }
      sumLow = (sumLow + low) | 0;
      sumHigh = (sumHigh + mix(high)) | 0;
    }
  }
  return [sumLow, sumHigh];
}

export function formatChecksum(low: number, high: number): string {
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
