/** One band of a TIFF image, read from its strips or tiles. */
import { GeoTIFF } from 'geotiff';
import type { GeoTIFFImage } from 'geotiff';
import { InputError } from '../../errors.js';
import type { BinaryFile } from './binary-file.js';
import { copyOverlap } from './blocks.js';
import { translateCommand } from './gdal-commands.js';
import { checkFitsInMemory, checkShape, damaged, truncated } from './limits.js';
import { COMPRESSIONS, UNCOMPRESSED, unpack } from './tiff-codecs.js';
import { bytesPerRow, FLOAT, samplesIn, unreadableIn, UNSIGNED } from './tiff-samples.js';
import type { SampleLayout } from './tiff-samples.js';
import type { Box, NumberArray } from './types.js';

const [INTERLEAVED, UNTYPED] = [1, 4];

export interface Band {
  /** Single precision would lose digits. */
  double: boolean;
  read(box: Box): Promise<NumberArray>;
}

/** The library reads ahead when it parses tags, so a slice may run past the end of the file. */
export function openTiff(file: BinaryFile): Promise<GeoTIFF> {
  const slice = ({ offset, length }: { offset: number; length: number }): ArrayBuffer => {
    if (offset >= file.size || length > file.size + 2 ** 16) {
      throw truncated(file.path, offset + length, file.size);
    }
    const bytes = new Uint8Array(length);
    file.readInto(bytes.subarray(0, file.size - offset), offset);
    return bytes.buffer;
  };
  return GeoTIFF.fromSource({
    fileSize: file.size,
    fetch: async (slices) => slices.map(slice),
    fetchSlice: async (part) => ({ ...part, data: slice(part) }),
    close: async () => {},
  });
}

async function layoutOf(image: GeoTIFFImage, band: number): Promise<SampleLayout> {
  const perPixel = image.planarConfiguration === INTERLEAVED ? image.getSamplesPerPixel() : 1;
  const format = image.getSampleFormat(band) ?? image.getSampleFormat();
  return {
    format: format === UNTYPED ? UNSIGNED : format,
    bits: image.getBitsPerSample(band) || image.getBitsPerSample() || 1,
    littleEndian: image.littleEndian,
    predictor: (await image.fileDirectory.loadValue('Predictor')) ?? 1,
    perPixel,
    perRow: perPixel * image.getTileWidth(),
  };
}

/** `unwritten` is the value in the blocks that a sparse file leaves out. */
export async function openBand(
  image: GeoTIFFImage,
  band: number,
  file: BinaryFile,
  unwritten: number,
): Promise<Band> {
  checkShape(image.getWidth(), image.getHeight(), file.path);
  const tags = image.fileDirectory;
  const layout = await layoutOf(image, band);
  const compression = tags.getValue('Compression') ?? UNCOMPRESSED;
  const unreadable = COMPRESSIONS.includes(compression)
    ? unreadableIn(layout)
    : `a compression (number ${compression})`;
  if (unreadable) {
    const problem = `is a TIFF with ${unreadable}, which cannot be read`;
    throw new InputError(problem, { file: file.path }, translateCommand(file.path));
  }
  const kind = image.isTiled ? 'Tile' : 'Strip';
  const offsets = (await tags.loadValue(`${kind}Offsets`)) ?? [];
  const lengths = (await tags.loadValue(`${kind}ByteCounts`)) ?? [];
  const [columns, rows] = [image.getTileWidth(), image.getTileHeight()];
  const [across, down] = [
    Math.ceil(image.getWidth() / columns),
    Math.ceil(image.getHeight() / rows),
  ];
  const [plane, sample] = layout.perPixel > 1 ? [0, band] : [band, 0];
  const needed = (plane + 1) * across * down;
  if (!(offsets.length >= needed)) throw new Error(`${offsets.length} of ${needed} blocks`);
  const rowBytes = bytesPerRow(layout);
  let end = compression === UNCOMPRESSED && Number(lengths[0]) > 0 ? rows * rowBytes : 0;
  for (let k = 0; k < offsets.length; k++)
    end = Math.max(end, Number(offsets[k]) + Number(lengths[k]));
  if (end > file.size) throw truncated(file.path, end, file.size);
  checkFitsInMemory(columns * rows, file.path);
  const double = layout.bits > (layout.format === FLOAT ? 32 : 24);
  const Values = double ? Float64Array : Float32Array;

  async function readBlock(index: number, height: number): Promise<NumberArray> {
    const length = Number(lengths[index]);
    if (length === 0) return new Values(columns * height).fill(unwritten);
    const packed = file.read(Number(offsets[index]), length);
    const { bytes, valid } = await unpack(compression, packed, rows * rowBytes, image);
    if (bytes.length < height * rowBytes) throw new Error(`block ${index} is too short`);
    const samples = samplesIn(bytes.subarray(0, height * rowBytes), layout);
    if (layout.perPixel === 1 && !valid) return samples;
    const values = new Values(columns * height);
    for (let k = 0; k < values.length; k++) {
      values[k] = valid?.[k] === 0 ? NaN : samples[k * layout.perPixel + sample];
    }
    return values;
  }

  async function read(box: Box): Promise<NumberArray> {
    const values = new Values(box.columns * box.rows);
    for (let j = Math.floor(box.row / rows); j * rows < box.row + box.rows; j++) {
      const height = Math.min(rows, image.getHeight() - j * rows);
      for (let i = Math.floor(box.column / columns); i * columns < box.column + box.columns; i++) {
        const block = await readBlock((plane * down + j) * across + i, height);
        copyOverlap(
          block,
          { column: i * columns, row: j * rows, columns, rows: height },
          values,
          box,
        );
      }
    }
    return values;
  }

  return {
    double,
    read: (box) =>
      read(box).catch((error) => {
        throw damaged(file.path, 'GeoTIFF', error);
      }),
  };
}
