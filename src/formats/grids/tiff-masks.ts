/** GDAL's three kinds of mask, in each of which 0 marks a missing pixel. */
import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { InputError } from '../../errors.js';
import { openBinary } from './binary-file.js';
import type { BinaryFile } from './binary-file.js';
import { damaged } from './limits.js';
import { openBand, openTiff } from './tiff-band.js';
import type { Band } from './tiff-band.js';
import type { StoredGrid } from './types.js';

/** Bits of the NewSubfileType tag. */
const [OVERVIEW, MASK] = [1, 4];
/** Values of the ExtraSamples tag. */
const ALPHA = [1, 2];
const MOST_IMAGES = 100;

export async function alphaBandOf(image: GeoTIFFImage): Promise<number | undefined> {
  const extra = Array.from((await image.fileDirectory.loadValue('ExtraSamples')) ?? [], Number);
  const index = extra.findIndex((meaning) => ALPHA.includes(meaning));
  const band = image.getSamplesPerPixel() - extra.length + index;
  return index >= 0 && band > 0 ? band : undefined;
}

/** A mask has one band for all, or one for each. */
function openMask(mask: GeoTIFFImage, band: number, file: BinaryFile): Promise<Band> {
  return openBand(mask, band < mask.getSamplesPerPixel() ? band : 0, file, 0);
}

/** The mask that a TIFF holds as a further image. */
export async function internalMask(
  tiff: GeoTIFF,
  band: number,
  file: BinaryFile,
): Promise<Band | undefined> {
  const main = await tiff.getImage();
  // The number of images is not asked for, since damage can chain them in a circle.
  for (let index = 1; index < MOST_IMAGES; index++) {
    const image = await tiff.getImage(index).catch((error) => {
      if (error instanceof InputError) throw error;
    });
    if (!image) break;
    const kind = Number((await image.fileDirectory.loadValue('NewSubfileType')) ?? 0);
    const fits = image.getWidth() === main.getWidth() && image.getHeight() === main.getHeight();
    if ((kind & (OVERVIEW | MASK)) === MASK && fits) return openMask(image, band, file);
  }
  return undefined;
}

/** Adds the mask in a .msk file, which is a TIFF whatever the grid's own format. */
export async function withMaskFile(stored: StoredGrid, path: string): Promise<StoredGrid> {
  const file = await openBinary(path);
  try {
    const image = await (await openTiff(file)).getImage();
    const { x, y } = stored;
    if (image.getWidth() !== x.count || image.getHeight() !== y.count) {
      throw new InputError(
        `is a mask of ${image.getWidth()} by ${image.getHeight()} for a grid of ${x.count} by ${y.count}`,
        { file: path },
        'Remove it if it belongs to an earlier grid of that name.',
      );
    }
    const { read } = await openMask(image, stored.band ?? 0, file);
    // GDAL turns the other formats so that north is up.
    const descending = stored.format === 'geotiff' ? y.descending : true;
    return {
      ...stored,
      masks: [...(stored.masks ?? []), { x, y: { ...y, descending }, read }],
      close() {
        file.close();
        stored.close?.();
      },
    };
  } catch (error) {
    file.close();
    throw damaged(path, 'a TIFF mask', error);
  }
}
