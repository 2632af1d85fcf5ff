/** Cutting rasters down to the size and the precision that a page needs. */

export interface Size {
  columns: number;
  rows: number;
}

/** Some of a raster's pixels, which stand for the whole. */
export interface Sampling extends Size {
  pixels: Int32Array;
}

/** Rounding off this many of a float's 23 bits leaves almost four digits, and compresses well. */
const DROPPED_BITS = 12;

/** Each pixel stands for a block: by the block's centre, unless another has a positive `rank`. */
export function sampleWithin(full: Size, most: number, rank?: (pixel: number) => number): Sampling {
  const scale = Math.min(Math.sqrt(most / (full.columns * full.rows)), 1);
  const rows = Math.max(Math.floor(Math.min(full.rows * scale, most)), 1);
  const columns = Math.max(Math.min(Math.floor(most / rows), full.columns), 1);
  const [width, height] = [full.columns / columns, full.rows / rows];
  const pixels = new Int32Array(columns * rows);
  for (let j = 0, k = 0; j < rows; j++) {
    const first = Math.floor((j + 0.5) * height) * full.columns;
    for (let i = 0; i < columns; i++) pixels[k++] = first + Math.floor((i + 0.5) * width);
  }
  if (rank && scale < 1) {
    const best = new Float64Array(pixels.length);
    for (let j = 0, pixel = 0; j < full.rows; j++) {
      const first = Math.floor((j + 0.5) / height) * columns;
      for (let i = 0; i < full.columns; i++, pixel++) {
        const [k, own] = [first + Math.floor((i + 0.5) / width), rank(pixel)];
        if (own > best[k]) [best[k], pixels[k]] = [own, pixel];
      }
    }
  }
  return { columns, rows, pixels };
}

/** The sampled values less `datum`, rounded. What is not finite becomes NaN. */
export function pick(
  values: Float32Array | Float64Array,
  { pixels }: Sampling,
  datum = 0,
): Float32Array {
  const picked = new Float32Array(pixels.length);
  const bits = new Int32Array(picked.buffer);
  for (let k = 0; k < pixels.length; k++) {
    const value = values[pixels[k]] - datum;
    picked[k] = Number.isFinite(value) ? value : NaN;
    bits[k] = (bits[k] + (1 << (DROPPED_BITS - 1))) & (-1 << DROPPED_BITS);
  }
  return picked;
}

export function pickAbove(
  values: Float32Array | Float64Array,
  { pixels }: Sampling,
  limit: number,
): Uint8Array {
  const flags = new Uint8Array(pixels.length);
  for (let k = 0; k < pixels.length; k++) flags[k] = values[pixels[k]] > limit ? 1 : 0;
  return flags;
}
