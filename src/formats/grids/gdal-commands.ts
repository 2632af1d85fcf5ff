/** Command lines for GDAL that turn a file which is refused into one which is read. */
import type { Crs } from './crs/types.js';
import { stemOf } from './sidecar-files.js';
import type { GridOptions } from './types.js';

export interface GdalSource {
  path: string;
  format: string;
  crs?: Crs;
  /** The NetCDF variable, and what it says of its values. */
  quantity?: string;
  positive?: 'up' | 'down';
}

/** The remedy that has GDAL place one grid, with any further flags. */
export type Warp = (...flags: string[]) => string;

const OPTION_UNITS = { km: 1000, cm: 0.01, ft: 0.3048 };

function quoted(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  if (process.platform === 'win32') return `"${word.replaceAll('"', '\\"')}"`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}

const notAFlag = (path: string): string => (path.startsWith('-') ? `./${path}` : path);

function inputOf({ path, format, quantity }: GdalSource): string {
  const file = /\.gz$/i.test(path) ? `/vsigzip/${path}` : notAFlag(path);
  return format.startsWith('netcdf') && quantity ? `NETCDF:"${file}":${quantity}` : file;
}

const commandLine = (words: string[]): string => `  ${words.map(quoted).join(' ')}`;

export function translateCommand(path: string): string {
  const files = [inputOf({ path, format: 'geotiff' }), `${notAFlag(stemOf(path))}-deflate.tif`];
  const words = ['gdal_translate', '-ot', 'Float64', '-co', 'COMPRESS=DEFLATE', ...files];
  return `Convert it with GDAL, and use the result:\n${commandLine(words)}`;
}

/** The options that stand for what gdalwarp does not carry over. */
function lostOptions({ crs, positive }: GdalSource, options: GridOptions): string[] {
  const metres = crs?.vertical?.unit?.metres ?? 1;
  const [unit] =
    Object.entries(OPTION_UNITS).find(([, size]) => Math.abs(size / metres - 1) < 1e-5) ?? [];
  const units = options.units ?? unit;
  const isDown = (options.positive ?? positive ?? crs?.vertical?.positive) === 'down';
  return [...(units ? [`units: ${units}`] : []), ...(isDown ? ['positive: down'] : [])];
}

/** Resamples to longitude and latitude on WGS 84, or to a north-up grid in the file's own system. */
export function warpCommand(
  source: GdalSource,
  options: GridOptions,
  target: 'wgs84' | 'own',
  flags: readonly string[] = [],
): string {
  if (/^(npy|geoclaw)/.test(source.format)) {
    return 'Set `crs` to a PROJ string with the projection and `+towgs84`, or save the grid in longitude and latitude.';
  }
  const words = [
    'gdalwarp',
    ...flags,
    ...(options.crs
      ? ['-s_srs', options.crs.replace(/^\d+$/, 'EPSG:$&')]
      : (source.crs?.gdal ?? [])),
    ...(target === 'wgs84' ? ['-t_srs', 'EPSG:4326'] : []),
    // Without this, GDAL may move heights to the ellipsoid.
    ...(source.crs?.vertical?.positive ? ['-novshift'] : []),
    ...(options.noData === undefined ? [] : ['-srcnodata', String(options.noData)]),
    ...['-r', 'bilinear', '-ot', 'Float32', '-dstnodata', 'nan'],
    inputOf(source),
    `${notAFlag(stemOf(source.path))}-${target === 'own' ? 'north-up' : target}.tif`,
  ];
  const lost = lostOptions(source, options).map((option) => `\`${option}\``);
  const how =
    (lost.length > 0 ? ` with ${lost.join(' and ')}` : '') +
    (options.crs && target === 'wgs84' ? ', without `crs`' : '');
  return `Resample it with GDAL, and use the result${how}:\n${commandLine(words)}`;
}
