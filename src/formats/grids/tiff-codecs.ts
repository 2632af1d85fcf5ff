/**
 * The compressions of TIFF blocks, where the geotiff package falls short: its LZW prints warnings
 * for sound files, its Deflate is JavaScript, and its LERC drops the mask of missing samples.
 */
import { inflateSync } from 'node:zlib';
import { getDecoder } from 'geotiff';
import type { BaseDecoder, GeoTIFFImage } from 'geotiff';

type DecoderParameters = ConstructorParameters<typeof BaseDecoder>[0];

export interface Unpacked {
  bytes: Uint8Array;
  /** 0 for each pixel that the compression itself marks as missing. */
  valid?: Uint8Array | null;
}

export const UNCOMPRESSED = 1;
const [LZW, JPEG, DEFLATE, PACKBITS, OLD_DEFLATE, LERC, ZSTD] = [
  5, 7, 8, 32773, 32946, 34887, 50000,
];
export const COMPRESSIONS = [UNCOMPRESSED, LZW, JPEG, DEFLATE, PACKBITS, OLD_DEFLATE, LERC, ZSTD];

/** The second compression that may follow LERC, by its code in the LercParameters tag. */
const AFTER_LERC = [UNCOMPRESSED, DEFLATE, ZSTD];

const [CLEAR, END, FIRST_CODE, CODES] = [256, 257, 258, 4096];

/** TIFF 6.0, section 13. Every table entry is a stretch of the output so far. */
function unpackLzw(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  const starts = new Uint32Array(CODES + 1);
  let [filled, next, width, bit] = [0, FIRST_CODE, 9, 0];
  while (filled < size && bit + width <= 8 * input.length) {
    const at = Math.floor(bit / 8);
    const bits = (input[at] << 16) | (input[at + 1] << 8) | input[at + 2];
    const code = (bits >> (24 - (bit % 8) - width)) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      [next, width] = [FIRST_CODE, 9];
      continue;
    }
    if (code >= next) throw new Error('an LZW code that is not defined');
    if (next <= CODES) starts[next++] = filled;
    if (code < CLEAR) output[filled++] = code;
    else for (let k = starts[code]; k <= starts[code + 1]; k++) output[filled++] = output[k];
    if (next === 1 << width && width < 12) width++;
  }
  return output.subarray(0, filled);
}

const ownBuffer = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;

async function unpackLerc(input: Uint8Array, size: number, image: GeoTIFFImage): Promise<Unpacked> {
  const [, after = 0] = (await image.fileDirectory.loadValue('LercParameters')) ?? [];
  // A block of noise grows a little under LERC.
  const { bytes } = await unpack(AFTER_LERC[after], input, 2 * size + 1024, image);
  const { default: lerc } = await import('lerc');
  const { pixels, mask, dimCount } = lerc.decode(ownBuffer(bytes), {
    returnPixelInterleavedDims: true,
  });
  if (pixels.length > 1) throw new Error('LERC with a mask for each band');
  const [{ buffer, byteOffset, byteLength }] = pixels;
  const unpacked = new Uint8Array(buffer, byteOffset, byteLength);
  const bands = image.planarConfiguration === 1 ? image.getSamplesPerPixel() : 1;
  if (dimCount === bands) return { bytes: unpacked, valid: mask };
  // An alpha band of bytes that are all 0 or 255 is stored as the mask.
  const withAlpha = new Uint8Array((byteLength / dimCount) * bands).map((_, k) =>
    k % bands < dimCount ? unpacked[Math.floor(k / bands) * dimCount + (k % bands)] : 255,
  );
  return { bytes: withAlpha, valid: mask };
}

/** `size` is that of a whole block, in bytes. */
export async function unpack(
  compression: number,
  input: Uint8Array,
  size: number,
  image: GeoTIFFImage,
): Promise<Unpacked> {
  if (compression === UNCOMPRESSED) return { bytes: input };
  if (compression === LZW) return { bytes: unpackLzw(input, size) };
  if (compression === LERC) return unpackLerc(input, size, image);
  if (compression === DEFLATE || compression === OLD_DEFLATE) {
    return { bytes: inflateSync(input, { maxOutputLength: size }) };
  }
  const parameters = { JPEGTables: await image.fileDirectory.loadValue('JPEGTables') };
  const decoder = await getDecoder(compression, parameters as unknown as DecoderParameters);
  return { bytes: new Uint8Array(await decoder.decodeBlock(ownBuffer(input))) };
}
