/** Adds to a grid what the files beside it declare, with the precedence that GDAL gives them. */
import { readAuxXml } from './aux-xml.js';
import type { AuxBand } from './aux-xml.js';
import { crsFromArcInfo } from './crs/arcinfo.js';
import { overriding, parseCrs } from './crs/parse.js';
import type { Crs } from './crs/types.js';
import { isWkt } from './crs/wkt.js';
import { couldBeDegrees } from './longitudes.js';
import { latticeOf } from './normalise.js';
import { fileAfter, fileBeside, readSidecar } from './sidecar-files.js';
import type { StoredGrid } from './types.js';

async function readPrj(stored: StoredGrid, path: string): Promise<Crs | undefined> {
  const file = fileBeside(path, '.prj');
  const text = (await readSidecar(file)).replace(/^\s*#.*/gm, '').trim();
  if (!file) return undefined;
  const crs =
    crsFromArcInfo(text) ?? (isWkt(text) || /^(\+|epsg:)/i.test(text) ? parseCrs(text) : undefined);
  if (!crs) {
    stored.warnings = [
      ...(stored.warnings ?? []),
      `${file} is no coordinate system in a known form, so it is not used`,
    ];
    return undefined;
  }
  const told = isWkt(text) || crsFromArcInfo(text) ? file : text;
  if (/^(esri|geoclaw)/.test(stored.format))
    return told === file && !/\.gz$/i.test(path) ? crs : { ...crs, gdal: ['-s_srs', told] };
  // Beside the other formats, it may belong to an Esri grid or a shapefile of the same name.
  const inDegrees = stored.coordinates === 'geographic' || couldBeDegrees(latticeOf(stored));
  const fits = crs.coordinates === 'unknown' || inDegrees === (crs.coordinates === 'geographic');
  return fits ? { ...crs, gdal: ['-s_srs', told] } : undefined;
}

function packingOf(stored: StoredGrid, band: AuxBand = {}): Partial<StoredGrid> {
  const { noData, scale = stored.scale, offset = stored.offset, units = stored.units } = band;
  const kept = stored.format === 'geotiff' ? [] : stored.missing;
  return {
    missing: noData === undefined ? stored.missing : [...kept, noData],
    scale,
    offset,
    units,
  };
}

/** What the .aux.xml and .prj files say of a grid. */
export async function declaredBeside(
  stored: StoredGrid,
  path: string,
): Promise<Partial<StoredGrid>> {
  const aux = await readAuxXml(path, stored.quantity);
  const inAux = aux?.crs ? parseCrs(aux.crs) : undefined;
  const isPlaced = (crs?: Crs): boolean =>
    Boolean(crs && (crs.definition ?? crs.problem ?? crs.coordinates === 'geographic'));
  let crs = stored.format === 'geotiff' ? overriding(inAux, stored.crs) : stored.crs;
  if (!isPlaced(crs)) crs = overriding(overriding(await readPrj(stored, path), inAux), crs);
  const isKnown = crs && crs.coordinates !== 'unknown';
  return {
    ...packingOf(stored, aux?.bands[stored.band ?? 0]),
    crs,
    coordinates: isKnown ? crs?.coordinates : stored.coordinates,
  };
}

export async function withSidecars(stored: StoredGrid, path: string): Promise<StoredGrid> {
  const declared = await declaredBeside(stored, path);
  const mask = fileAfter(path, '.msk');
  const grid = { ...stored, ...declared };
  return mask ? (await import('./tiff-masks.js')).withMaskFile(grid, mask) : grid;
}
