import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { InputError } from '../../errors.js';
import { readAuxXml } from './aux-xml.js';
import type { AuxXml } from './aux-xml.js';
import { tidyAxis } from './axis.js';
import type { BinaryFile } from './binary-file.js';
import { warpCommand } from './gdal-commands.js';
import { crsFromKeys, hasVerticalSystem } from './geotiff-keys.js';
import type { GeoKeys } from './geotiff-keys.js';
import { damaged } from './limits.js';
import { readWorldFile } from './sidecar-files.js';
import { openBand, openTiff } from './tiff-band.js';
import { alphaBandOf, internalMask } from './tiff-masks.js';
import type { GridOptions, StoredGrid } from './types.js';

const PIXEL_IS_POINT = 2;

/** The position of the first sample, and the signed steps along a row and down a column. */
interface Placement {
  x: number;
  y: number;
  dx: number;
  dy: number;
  rotated: boolean;
}

/** `inset` is how far, in pixels, the first sample lies from the origin of a GDAL geotransform. */
function placed([x, dx, skewX, y, skewY, dy]: number[], inset: number): Placement {
  const rotated = skewX !== 0 || skewY !== 0 || !dx || !dy;
  return { x: x + inset * dx, y: y + inset * dy, dx, dy, rotated };
}

/** As in GDAL, an .aux.xml file wins over the tags, and they over a world file. */
async function placementOf(
  image: GeoTIFFImage,
  pixels: boolean,
  aux: AuxXml | undefined,
  file: string,
): Promise<Placement | undefined> {
  if (aux?.geoTransform) return placed(aux.geoTransform, 0.5);
  const tags = image.fileDirectory;
  const scale = await tags.loadValue('ModelPixelScale');
  const tie = await tags.loadValue('ModelTiepoint');
  const matrix = await tags.loadValue('ModelTransformation');
  const inset = pixels ? 0.5 : 0;
  if (scale?.[0] && scale[1] && tie) {
    const [left, top] = [tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1]];
    return placed([left, scale[0], 0, top, 0, -scale[1]], inset);
  }
  if (matrix)
    return placed(
      [3, 0, 1, 7, 4, 5].map((k) => matrix[k]),
      inset,
    );
  const world = await readWorldFile(file);
  if (world)
    return placed(
      [4, 0, 2, 5, 1, 3].map((k) => world[k]),
      0,
    );
  if (tie || aux?.hasControlPoints) return undefined;
  const remedy = 'Add its corners with `gdal_translate -a_ullr WEST NORTH EAST SOUTH IN OUT`.';
  throw new InputError('is a TIFF that does not say where it lies', { file }, remedy);
}

function bandOf(
  bands: number,
  alpha: number | undefined,
  { variable }: GridOptions,
  file: string,
): number {
  const isAlone = bands === 1 || (bands === 2 && alpha === 1);
  const band = variable === undefined && isAlone ? 1 : Number(variable);
  if (Number.isInteger(band) && band >= 1 && band <= bands) return band - 1;
  throw new InputError(
    variable === undefined ? `has ${bands} bands` : `has no band "${variable}"`,
    { file },
    `Set \`variable\` to the band with the heights, from 1 to ${bands}. A colour picture has none.`,
  );
}

/** With a vertical system, the tags that scale and place x and y do the same for the values. */
async function verticalScaling(
  image: GeoTIFFImage,
  keys: GeoKeys,
): Promise<Pick<StoredGrid, 'scale' | 'offset' | 'warnings'>> {
  if (!hasVerticalSystem(keys) || image.getSamplesPerPixel() > 1) return {};
  const tags = image.fileDirectory;
  const scale = (await tags.loadValue('ModelPixelScale'))?.[2] || 1;
  const tie = await tags.loadValue('ModelTiepoint');
  const offset = tie ? tie[5] - tie[2] * scale : 0;
  const minorVersion = tags.getValue('GeoKeyDirectory')?.[2];
  if (minorVersion || (scale === 1 && offset === 0)) return { scale, offset };
  const doubt = `its tags scale heights by ${scale} and add ${offset}, which is ignored in GeoTIFF 1.0, as GDAL does`;
  return {
    warnings: [
      `${doubt}. If they are meant, add them with \`gdal_translate -a_scale ${scale} -a_offset ${offset} IN OUT\`.`,
    ],
  };
}

async function gridOf(tiff: GeoTIFF, file: BinaryFile, options: GridOptions): Promise<StoredGrid> {
  const { path } = file;
  const image = await tiff.getImage();
  const aux = await readAuxXml(path);
  const alpha = (await alphaBandOf(image)) ?? aux?.alphaBand;
  const band = bandOf(image.getSamplesPerPixel(), alpha, options, path);
  const noData = await image.fileDirectory.loadValue('GDAL_NODATA');
  const hasNoData = noData !== undefined || aux?.bands[band]?.noData !== undefined;
  const values = await openBand(image, band, file, hasNoData ? NaN : 0);
  const keys = (image.getGeoKeys() ?? {}) as GeoKeys;
  const crs = crsFromKeys(keys);
  const pixels = keys.GTRasterTypeGeoKey !== PIXEL_IS_POINT;
  const placement = await placementOf(image, pixels, aux, path);
  if (!placement || placement.rotated) {
    const remedy = warpCommand({ path, format: 'geotiff', crs }, options, 'own');
    throw new InputError(
      placement ? 'is rotated' : 'is placed by control points',
      { file: path },
      remedy,
    );
  }
  const x = tidyAxis(image.getWidth(), placement.x, placement.dx);
  const y = tidyAxis(image.getHeight(), placement.y, placement.dy);
  const metadata = ((await image.getGDALMetadata(band)) ?? {}) as Partial<Record<string, string>>;
  const masks = [
    await internalMask(tiff, band, file),
    alpha === undefined || alpha === band ? undefined : await openBand(image, alpha, file, 0),
  ];
  return {
    ...values,
    ...(metadata.SCALE || metadata.OFFSET
      ? { scale: Number(metadata.SCALE ?? 1), offset: Number(metadata.OFFSET ?? 0) }
      : await verticalScaling(image, keys)),
    format: 'geotiff',
    x,
    y,
    pixels,
    coordinates: crs?.coordinates ?? 'unknown',
    crs,
    band,
    chunk: { columns: image.getTileWidth(), rows: image.getTileHeight() },
    missing: [parseFloat((noData ?? '').replace(/inf/i, 'Infinity'))],
    masks: masks.flatMap((mask) => (mask ? [{ x, y, read: mask.read }] : [])),
    units: metadata.UNITTYPE,
    close: file.close,
  };
}

export async function openGeoTiff(file: BinaryFile, options: GridOptions): Promise<StoredGrid> {
  try {
    return await gridOf(await openTiff(file), file, options);
  } catch (error) {
    throw damaged(file.path, 'GeoTIFF', error);
  }
}
