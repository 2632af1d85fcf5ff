/** The run's pictures at one byte a pixel, with the outlines of their patches. */
import { rangeOf, type Geometry } from '../../amr/index.js';
import type { RunInput } from '../callbacks/messages.js';
import { doublesOf } from '../checkpoint/file.js';
import type { StoredCallbacks } from '../checkpoint/format.js';
import type { Animation } from '../formats/report.js';
import type { Sampling } from '../grids/sampling.js';
import { meshOnChart } from './filing.js';

const MOST_PATCHES = 10_000;
/** Waves keep one relative precision, of 6%, down to this share of the highest. */
const FINEST_SHARE = 1e-3;

interface Coding {
  valueOfCode: Float32Array;
  encode(values: Float32Array, pixels: Int32Array, codes: Uint8Array): void;
}

function packedRange(values: Float32Array): [number, number] {
  const [low, high] = rangeOf(values);
  return low <= high ? [low, high] : [0, 0];
}

/** The sampled pixels of pictures of `count` each. A mapped domain leaves some others unused. */
function shownOf(values: Float32Array, count: number, { pixels }: Sampling): Float32Array {
  const shown = new Float32Array((values.length / count) * pixels.length);
  for (let first = 0, k = 0; first < values.length; first += count)
    for (const pixel of pixels) shown[k++] = pixel < 0 ? NaN : values[first + pixel];
  return shown;
}

function evenCoding([low, high]: [number, number]): Coding {
  const step = (high - low) / 254;
  return {
    valueOfCode: Float32Array.from({ length: 256 }, (_, code) => low + (code - 1) * step),
    encode(values, pixels, codes) {
      for (let k = 0; k < codes.length; k++)
        codes[k] = 1.5 + (values[pixels[k]] - low) / (step || 1);
    },
  };
}

/** A wave is metres high at its source and centimetres high an ocean away. */
function waveCoding([low, high]: [number, number], seaLevel: number): Coding {
  const unit = FINEST_SHARE * Math.max(high - seaLevel, seaLevel - low, 1e-20);
  const heightAt = (steps: number): number =>
    unit * Math.sinh((steps / 127) * Math.asinh(1 / FINEST_SHARE));
  // A table by a float's leading 16 bits saves a logarithm for each pixel.
  const float = new Float32Array(1);
  const bits = new Uint32Array(float.buffer);
  const [sign, firstNaN] = [0x8000, 0x7f81];
  const table = new Uint8Array(2 * sign);
  for (let steps = 0; steps <= 127; steps++) {
    float[0] = Math.max(heightAt(steps - 0.5), 0);
    table.fill(128 + steps, bits[0] >>> 16, firstNaN);
    table.fill(128 - steps, sign + (bits[0] >>> 16), sign + firstNaN);
  }
  return {
    valueOfCode: Float32Array.from({ length: 256 }, (_, code) => heightAt(code - 128)),
    encode(values, pixels, codes) {
      for (let k = 0; k < codes.length; k++) {
        float[0] = values[pixels[k]] - seaLevel;
        codes[k] = table[bits[0] >>> 16];
      }
    },
  };
}

/** If there are too many, the finest patches are shown by their ancestors. */
function outlinesOf(patches: Float64Array, size: number, most: number): Float32Array {
  let finest = 0;
  for (let k = 0; k < patches.length; k += 3) finest = Math.max(finest, patches[k]);
  for (; ; finest--) {
    const [levels, columns, rows]: number[][] = [[], [], []];
    for (let k = 0; k < patches.length; k += 3) {
      const level = Math.min(patches[k], finest);
      const span = size * 2 ** (patches[k] - level);
      if (patches[k + 1] % span !== 0 || patches[k + 2] % span !== 0) continue;
      levels.push(level);
      columns.push(patches[k + 1] / span);
      rows.push(patches[k + 2] / span);
    }
    if (levels.length <= most || finest === 0)
      return new Float32Array(levels.concat(columns, rows));
  }
}

export function animationOf(
  { plan, overview }: RunInput,
  taken: StoredCallbacks['pictures'],
  sampling: Sampling,
  detail: number,
  { mapping }: Geometry,
  seaLevel?: number,
): Animation {
  const { domain } = plan;
  const count = overview.thumbnail.columns * overview.thumbnail.rows;
  const values = overview.thumbnails.subarray(0, taken.length * count);
  const range = packedRange(mapping ? shownOf(values, count, sampling) : values);
  const coding = seaLevel === undefined ? evenCoding(range) : waveCoding(range, seaLevel);
  return {
    box: { x: domain.x, y: domain.y },
    columns: sampling.columns,
    rows: sampling.rows,
    level: overview.thumbnail.level,
    blocks: domain.blocks,
    valueOfCode: coding.valueOfCode,
    pictures: taken.map(({ time, patches: bytes }, k) => {
      const patches = doublesOf(bytes);
      const codes = new Uint8Array(sampling.pixels.length);
      coding.encode(
        overview.thumbnails.subarray(k * count, (k + 1) * count),
        sampling.pixels,
        codes,
      );
      if (mapping) {
        const mesh = meshOnChart(patches, domain.patch, overview.thumbnail, sampling);
        return { time, codes, patches: new Float32Array(), mesh };
      }
      return { time, codes, patches: outlinesOf(patches, domain.patch, detail * MOST_PATCHES) };
    }),
  };
}
