import { GeoTIFF } from 'geotiff';
import type { GeoTIFFImage } from 'geotiff';
import { InputError } from '../../errors.js';
import { tidyAxis } from './axis.js';
import type { BinaryFile } from './binary-file.js';
import { referenceOf } from './geotiff-keys.js';
import type { GeoKeys } from './geotiff-keys.js';
import { checkFitsInMemory, checkShape, damaged, truncated } from './limits.js';
import { decodersFor } from './tiff-codecs.js';
import type { GridOptions, NumberArray, StoredGrid } from './types.js';

const PIXEL_IS_POINT = 2;
const UNCOMPRESSED = 1;

type Source = Parameters<typeof GeoTIFF.fromSource>[0];

/** The library reads ahead when it parses tags, so a slice may run past the end of the file. */
function sourceOf(file: BinaryFile): Source {
  const slice = ({ offset, length }: { offset: number; length: number }): ArrayBuffer => {
    if (offset >= file.size || length > file.size + 2 ** 16) {
      throw truncated(file.path, offset + length, file.size);
    }
    const bytes = new Uint8Array(length);
    file.readInto(bytes.subarray(0, file.size - offset), offset);
    return bytes.buffer;
  };
  return {
    fileSize: file.size,
    fetch: async (slices) => slices.map(slice),
    fetchSlice: async (part) => ({ ...part, data: slice(part) }),
    close: async () => {},
  };
}

async function checkComplete(image: GeoTIFFImage, file: BinaryFile): Promise<void> {
  const tags = image.fileDirectory;
  const kind = image.isTiled ? 'Tile' : 'Strip';
  const offsets = (await tags.loadValue(`${kind}Offsets`)) ?? [];
  const lengths = (await tags.loadValue(`${kind}ByteCounts`)) ?? [];
  const [width, height] = [image.getTileWidth(), image.getTileHeight()];
  const needed = Math.ceil(image.getWidth() / width) * Math.ceil(image.getHeight() / height);
  if (!(offsets.length >= needed)) throw new Error(`${offsets.length} of ${needed} blocks`);
  let end = 0;
  for (let k = 0; k < offsets.length; k++)
    end = Math.max(end, Number(offsets[k]) + Number(lengths[k]));
  if (tags.getValue('Compression') === UNCOMPRESSED && Number(lengths[0]) > 0) {
    end = Math.max(end, (width * height * image.getBitsPerSample()) / 8);
  }
  if (end > file.size) throw truncated(file.path, end, file.size);
  checkFitsInMemory(width * height, file.path);
}

/** The model position of the raster's origin, and the signed size of a pixel. */
async function placementOf(image: GeoTIFFImage, file: string): Promise<number[]> {
  const tags = image.fileDirectory;
  const scale = await tags.loadValue('ModelPixelScale');
  const tie = await tags.loadValue('ModelTiepoint');
  const matrix = await tags.loadValue('ModelTransformation');
  if (scale?.[0] && scale[1] && tie) {
    return [tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1], scale[0], -scale[1]];
  }
  if (matrix?.[0] && matrix[5] && matrix[1] === 0 && matrix[4] === 0) {
    return [matrix[3], matrix[7], matrix[0], matrix[5]];
  }
  if (matrix || tie) {
    const remedy = 'Resample it with `gdalwarp IN OUT`.';
    throw new InputError('is rotated, or placed by control points', { file }, remedy);
  }
  const remedy = 'Add its corners with `gdal_translate -a_ullr WEST NORTH EAST SOUTH IN OUT`.';
  throw new InputError('is a TIFF that does not say where it lies', { file }, remedy);
}

function bandOf(image: GeoTIFFImage, { variable }: GridOptions, file: string): number {
  const bands = image.getSamplesPerPixel();
  const band = variable === undefined && bands === 1 ? 1 : Number(variable);
  if (Number.isInteger(band) && band >= 1 && band <= bands) return band - 1;
  throw new InputError(
    variable === undefined ? `has ${bands} bands` : `has no band "${variable}"`,
    { file },
    `Set \`variable\` to the band with the heights, from 1 to ${bands}. A colour picture has none.`,
  );
}

async function gridOf(
  image: GeoTIFFImage,
  file: BinaryFile,
  options: GridOptions,
): Promise<StoredGrid> {
  checkShape(image.getWidth(), image.getHeight(), file.path);
  await checkComplete(image, file);
  const band = bandOf(image, options, file.path);
  const [left, top, dx, dy] = await placementOf(image, file.path);
  const keys = (image.getGeoKeys() ?? {}) as GeoKeys;
  const pixels = keys.GTRasterTypeGeoKey !== PIXEL_IS_POINT;
  const inset = pixels ? 0.5 : 0;
  const reference = referenceOf(keys);
  const metadata = ((await image.getGDALMetadata(band)) ?? {}) as Partial<Record<string, string>>;
  const pool = decodersFor(image);
  const noData = (await image.fileDirectory.loadValue('GDAL_NODATA')) ?? '';
  const bits = image.getBitsPerSample(band);
  return {
    ...reference,
    format: 'geotiff',
    x: tidyAxis(image.getWidth(), left + inset * dx, dx),
    y: tidyAxis(image.getHeight(), top + inset * dy, dy),
    pixels,
    double: bits > 32 || (bits === 32 && image.getSampleFormat(band) !== 3),
    chunk: { columns: image.getTileWidth(), rows: image.getTileHeight() },
    missing: [parseFloat(noData.replace(/inf/i, 'Infinity'))],
    scale: Number(metadata.SCALE ?? 1),
    offset: Number(metadata.OFFSET ?? 0),
    units: metadata.UNITTYPE ?? reference.units,
    async read({ column, row, columns, rows }) {
      const window = [column, row, column + columns, row + rows];
      try {
        return (await image.readRasters({ window, samples: [band], pool }))[0] as NumberArray;
      } catch (error) {
        throw damaged(file.path, 'GeoTIFF', error);
      }
    },
    close: file.close,
  };
}

export async function openGeoTiff(file: BinaryFile, options: GridOptions): Promise<StoredGrid> {
  try {
    const tiff = await GeoTIFF.fromSource(sourceOf(file));
    return await gridOf(await tiff.getImage(), file, options);
  } catch (error) {
    throw damaged(file.path, 'GeoTIFF', error);
  }
}
