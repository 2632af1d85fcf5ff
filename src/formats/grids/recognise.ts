/** Formats by content. Each reader is loaded only when a file needs it. */
import { InputError } from '../../errors.js';
import { readHead } from '../text/bytes.js';
import { readHeadLines } from '../text/lines.js';
import type { Line } from '../text/lines.js';
import { parseTable } from '../text/table.js';
import { asciiFormat, openAsciiGrid } from './ascii-grid.js';
import { findAsciiHeader } from './ascii-header.js';
import { openBinary } from './binary-file.js';
import type { BinaryFile } from './binary-file.js';
import { refuseLateCommas } from './late-commas.js';
import { findSurferLines, openSurfer } from './surfer.js';
import { widthOf } from './table-columns.js';
import type { GridOptions, StoredGrid } from './types.js';

export interface Recognised {
  /** `undefined` for a table that may be something else than a grid. */
  format: string | undefined;
  open(): Promise<StoredGrid>;
}

type BinaryReader = (file: BinaryFile, options: GridOptions) => StoredGrid | Promise<StoredGrid>;

const netcdf = async (): Promise<BinaryReader> =>
  (await import('../netcdf/grid.js')).openNetcdfGrid;

const BINARY_FORMATS: { format: string; marks: string[]; load(): Promise<BinaryReader> }[] = [
  { format: 'netcdf-3', marks: ['CDF\x01', 'CDF\x02', 'CDF\x05'], load: netcdf },
  { format: 'netcdf-4', marks: ['\x89HDF'], load: netcdf },
  {
    format: 'geotiff',
    marks: ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'],
    load: async () => (await import('./geotiff.js')).openGeoTiff,
  },
  { format: 'npy', marks: ['\x93NUM'], load: async () => (await import('./npy.js')).openNpy },
];

const UNREAD_FORMATS = new Map([
  ['DSBB', ['a binary Surfer grid', 'Convert it with `gdal_translate IN OUT.tif`.']],
  ['DSRB', ['a binary Surfer grid', 'Convert it with `gdal_translate IN OUT.tif`.']],
  ['PK\x03\x04', ['a zip archive or a spreadsheet', 'Unpack it, or save it as CSV.']],
]);

async function recogniseHead(
  path: string,
  head: Line[],
  options: GridOptions,
): Promise<Recognised> {
  const surfer = findSurferLines(head);
  if (surfer) return { format: 'surfer-ascii', open: () => openSurfer(path, surfer, options) };
  const header = findAsciiHeader(path, head);
  if (header) {
    const onePerLine = !/\d[\s;|]+[-+.\d]|,.*,/.test(header.body[0]?.text ?? '');
    return {
      format: asciiFormat(header, onePerLine),
      open: () => openAsciiGrid(path, header, options),
    };
  }
  const table = parseTable(path, head, options);
  if (widthOf(table) < 3) {
    throw new InputError(
      'is not a grid in any known format',
      { file: path },
      'Grids are NetCDF, GeoTIFF, Esri ASCII, GeoClaw types 1-3, Surfer ASCII, or x y z columns.',
    );
  }
  const { looksLikeXyz, openXyz } = await import('./xyz.js');
  return { format: looksLikeXyz(table) ? 'xyz' : undefined, open: () => openXyz(table, options) };
}

async function recogniseText(path: string, options: GridOptions): Promise<Recognised> {
  const head = await readHeadLines(path, 2 ** 15);
  const { format, open } = await recogniseHead(path, head, options);
  return {
    format,
    async open() {
      if (!options.decimal) await refuseLateCommas(path, head);
      return open();
    },
  };
}

export async function recognise(path: string, options: GridOptions): Promise<Recognised> {
  if (path === 'etopo5') {
    return { format: 'etopo5', open: async () => (await import('./etopo5.js')).openEtopo5() };
  }
  const mark = (await readHead(path, 4)).toString('latin1');
  const [unread, remedy] = UNREAD_FORMATS.get(mark) ?? [];
  if (unread) throw new InputError(`is ${unread}`, { file: path }, remedy);
  const binary = BINARY_FORMATS.find(({ marks }) => marks.includes(mark));
  if (!binary) return recogniseText(path, options);
  return {
    format: binary.format,
    async open() {
      const [reader, file] = await Promise.all([binary.load(), openBinary(path)]);
      try {
        return await reader(file, options);
      } catch (error) {
        file.close();
        throw error;
      }
    },
  };
}
