/**
 * The numbers in a decompressed TIFF block. The geotiff package misreads big-endian predictors and
 * several widths of sample, and lacks 64-bit integers.
 */
import type { NumberArray } from './types.js';

export const [UNSIGNED, SIGNED, FLOAT] = [1, 2, 3];
const [HORIZONTAL, FLOATING_POINT] = [2, 3];

export interface SampleLayout {
  format: number;
  bits: number;
  littleEndian: boolean;
  predictor: number;
  /** Samples in one pixel of a block, and in one of its rows. */
  perPixel: number;
  perRow: number;
}

type View = new (buffer: ArrayBuffer) => NumberArray;

const VIEWS: Record<number, Record<number, View>> = {
  [UNSIGNED]: { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array },
  [SIGNED]: { 8: Int8Array, 16: Int16Array, 32: Int32Array },
  [FLOAT]: { 32: Float32Array, 64: Float64Array },
};

const isWholeWord = (bits: number): boolean => [8, 16, 32, 64].includes(bits);

export const bytesPerRow = ({ bits, perRow }: SampleLayout): number =>
  Math.ceil((bits * perRow) / 8);

/** What a layout has that cannot be read, if anything. */
export function unreadableIn({
  format,
  bits,
  predictor,
  littleEndian,
}: SampleLayout): string | undefined {
  if (format > FLOAT) return 'complex samples';
  // Writers disagree on the order of the bytes in 24 bits.
  if (!isWholeWord(bits) && (format !== UNSIGNED || bits > 32 || bits === 24 || predictor > 1)) {
    return `samples of ${bits} bits`;
  }
  // Versions of libtiff disagree on what this combination means.
  const isDisputed = predictor === FLOATING_POINT && !littleEndian;
  return isDisputed ? 'big-endian samples with the floating-point predictor' : undefined;
}

/** Adds each number to the one `stride` further along its row. */
function accumulate(numbers: Uint8Array | Uint32Array, length: number, stride: number): void {
  for (let start = 0; start < numbers.length; start += length) {
    for (let k = start + stride; k < start + length; k++) numbers[k] += numbers[k - stride];
  }
}

/** Adobe's Technical Note 3: a row holds differences of its samples' bytes, the highest bytes first. */
function undoFloatPredictor(bytes: Uint8Array, { bits, perPixel, perRow }: SampleLayout): void {
  const size = bits / 8;
  accumulate(bytes, size * perRow, perPixel);
  for (let start = 0; start < bytes.length; start += size * perRow) {
    const planes = bytes.slice(start, start + size * perRow);
    for (let k = 0; k < perRow; k++) {
      for (let b = 0; b < size; b++)
        bytes[start + size * k + b] = planes[(size - 1 - b) * perRow + k];
    }
  }
}

function halfFloat(word: number): number {
  const [exponent, fraction] = [(word >> 10) & 31, (word & 1023) / 1024];
  const special = fraction ? NaN : Infinity;
  const size =
    exponent === 31
      ? special
      : exponent
        ? (1 + fraction) * 2 ** (exponent - 15)
        : fraction * 2 ** -14;
  return word >> 15 ? -size : size;
}

/** Samples that fill no whole word follow each other from the highest bit; rows start on a byte. */
function unpackBits(bytes: Uint8Array, layout: SampleLayout): Uint32Array {
  const { bits, perRow } = layout;
  const rowBytes = bytesPerRow(layout);
  const samples = new Uint32Array((bytes.length / rowBytes) * perRow);
  for (let k = 0; k < samples.length; k++) {
    const start = 8 * rowBytes * Math.floor(k / perRow) + bits * (k % perRow);
    for (let bit = start; bit < start + bits; bit++) {
      samples[k] = 2 * samples[k] + ((bytes[Math.floor(bit / 8)] >> (7 - (bit % 8))) & 1);
    }
  }
  return samples;
}

/** The samples in whole rows of bytes. */
export function samplesIn(rows: Uint8Array, layout: SampleLayout): NumberArray {
  const { format, bits, littleEndian, predictor, perPixel, perRow } = layout;
  if (!isWholeWord(bits)) return unpackBits(rows, layout);
  const bytes = new Uint8Array(rows);
  const { buffer } = bytes;
  if (!littleEndian && bits > 8) Buffer.from(buffer)[`swap${bits as 16 | 32 | 64}`]();
  if (predictor === FLOATING_POINT) undoFloatPredictor(bytes, layout);
  if (predictor === HORIZONTAL) {
    const words = bits === 64 ? new BigUint64Array(buffer) : new VIEWS[UNSIGNED][bits](buffer);
    accumulate(words as Uint32Array, perRow, perPixel);
  }
  if (VIEWS[format][bits]) return new VIEWS[format][bits](buffer);
  if (format === FLOAT) return Float32Array.from(new Uint16Array(buffer), halfFloat);
  return Float64Array.from(
    new (format === SIGNED ? BigInt64Array : BigUint64Array)(buffer),
    Number,
  );
}
