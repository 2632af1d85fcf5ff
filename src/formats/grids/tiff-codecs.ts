/**
 * Decoding of TIFF blocks where the geotiff package falls short: its horizontal predictor misreads
 * big-endian files and lacks 64 bits, its LZW prints warnings for sound files, and its Deflate is
 * JavaScript.
 */
import { inflateSync } from 'node:zlib';
import { BaseDecoder, getDecoder } from 'geotiff';
import type { GeoTIFFImage, Pool } from 'geotiff';

type DecoderParameters = ConstructorParameters<typeof BaseDecoder>[0];

const [LZW, DEFLATE, OLD_DEFLATE] = [5, 8, 32946];
const [NO_PREDICTOR, HORIZONTAL, FLOATING_POINT] = [1, 2, 3];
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

/** Adds each sample to the one `stride` further along its row, in the file's byte order. */
function accumulate(block: ArrayBufferLike, image: GeoTIFFImage, stride: number): void {
  const size = image.getBitsPerSample() / 8;
  const bytes = Buffer.from(block);
  const swap = (): void => {
    if (!image.littleEndian && size > 1) bytes[`swap${(8 * size) as 16 | 32 | 64}`]();
  };
  const View = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array }[size];
  if (!View) throw new Error(`a predictor on samples of ${8 * size} bits`);
  swap();
  const samples = new View(block as ArrayBuffer) as Uint32Array;
  const length = image.getTileWidth() * stride;
  for (let start = 0; start < samples.length; start += length) {
    for (let k = start + stride; k < start + length; k++) samples[k] += samples[k - stride];
  }
  swap();
}

/** What `readRasters` takes as a pool of decoders. */
export function decodersFor(image: GeoTIFFImage): Pool {
  const stride = image.planarConfiguration === 1 ? image.getSamplesPerPixel() : 1;
  const size = image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel();

  class Decoder extends BaseDecoder {
    constructor(
      private readonly compression: number,
      parameters: DecoderParameters,
      private readonly horizontal = parameters.predictor === HORIZONTAL,
    ) {
      super(horizontal ? { ...parameters, predictor: NO_PREDICTOR } : parameters);
      // Versions of libtiff disagree on what this combination means.
      if (parameters.predictor === FLOATING_POINT && !image.littleEndian) {
        throw new Error('big-endian with the floating-point predictor');
      }
    }

    private async unpack(packed: ArrayBufferLike): Promise<ArrayBufferLike> {
      const input = new Uint8Array(packed);
      if (this.compression === LZW) return unpackLzw(input, size).slice().buffer;
      if (this.compression === DEFLATE || this.compression === OLD_DEFLATE) {
        return new Uint8Array(inflateSync(input, { maxOutputLength: size })).buffer;
      }
      return (await getDecoder(this.compression, this.parameters)).decodeBlock(packed);
    }

    override async decodeBlock(packed: ArrayBufferLike): Promise<ArrayBufferLike> {
      const block = await this.unpack(packed);
      if (this.horizontal) accumulate(block, image, stride);
      return block;
    }
  }

  const bindParameters = (compression: number, parameters: DecoderParameters): Decoder =>
    new Decoder(compression, parameters);
  return { bindParameters } as unknown as Pool;
}
