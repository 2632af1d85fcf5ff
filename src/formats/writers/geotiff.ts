/** Deflated GeoTIFF, which the geotiff package can read but not write. */
import { writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { checkLength, placedLattice } from './raster.js';
import type { Raster, RasterVariable } from './raster.js';

export type { Raster } from './raster.js';

type TagValue = string | Uint16Array | Uint32Array | Float64Array;

const TAGS = {
  ImageWidth: 256,
  ImageLength: 257,
  BitsPerSample: 258,
  Compression: 259,
  PhotometricInterpretation: 262,
  StripOffsets: 273,
  SamplesPerPixel: 277,
  RowsPerStrip: 278,
  StripByteCounts: 279,
  SampleFormat: 339,
  ModelPixelScale: 33550,
  ModelTiepoint: 33922,
  GeoKeyDirectory: 34735,
  GdalMetadata: 42112,
  GdalNoData: 42113,
};

/** TIFF's type codes by the width of a value: text, short, long and double. */
const TYPE_CODES: Record<number, number> = { 1: 2, 2: 3, 4: 4, 8: 12 };
const [DEFLATE, BLACK_IS_ZERO, FLOATING_POINT] = [8, 1, 3];
const HEADER_BYTES = 8;
const STRIP_BYTES = 2 ** 18;

/** Version 1.1.0 with three keys: geographic model, pixel is area, EPSG:4326. */
const WGS84_KEYS = Uint16Array.of(1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 1, 2048, 0, 1, 4326);

function evenLength(bytes: Buffer): Buffer {
  return bytes.length % 2 ? Buffer.concat([bytes, Buffer.alloc(1)]) : bytes;
}

/** The tags, which must be in ascending order, and then the values too long to lie inside them. */
function encodeDirectory(
  tags: Partial<Record<keyof typeof TAGS, TagValue>>,
  start: number,
): Buffer {
  const entries = Object.entries(tags) as [keyof typeof TAGS, TagValue][];
  const table = Buffer.alloc(2 + 12 * entries.length + 4);
  table.writeUInt16LE(entries.length);
  const parts: Buffer[] = [table];
  let end = start + table.length;
  entries.forEach(([name, value], index) => {
    const values = typeof value === 'string' ? Buffer.from(`${value}\0`) : value;
    const bytes = evenLength(Buffer.copyBytesFrom(values));
    const entry = table.subarray(2 + 12 * index);
    entry.writeUInt16LE(TAGS[name], 0);
    entry.writeUInt16LE(TYPE_CODES[values.BYTES_PER_ELEMENT], 2);
    entry.writeUInt32LE(values.length, 4);
    if (bytes.length <= 4) {
      bytes.copy(entry, 8);
    } else {
      entry.writeUInt32LE(end, 8);
      parts.push(bytes);
      end += bytes.length;
    }
  });
  return Buffer.concat(parts);
}

function gdalMetadata({ title, attributes }: Raster, { units, longName }: RasterVariable): string {
  const escape = (text: string): string =>
    text.replace(/[<>&"]/g, (c) => `&${{ '<': 'lt', '>': 'gt', '&': 'amp', '"': 'quot' }[c]};`);
  // GDAL unescapes an item's text twice.
  const item = (name: string, value: string | number, more = ''): string =>
    `<Item name="${escape(name)}"${more}>${escape(escape(String(value)))}</Item>`;
  const items = [
    ...Object.entries({ ...(title && { title }), ...attributes }).map(([k, v]) => item(k, v)),
    item('DESCRIPTION', longName, ' sample="0" role="description"'),
    item('UNITTYPE', units, ' sample="0" role="unittype"'),
  ];
  return `<GDALMetadata>${items.join('')}</GDALMetadata>`;
}

/** Writes one variable of a raster, in the precision of its array. */
export function writeGeoTiff(path: string, raster: Raster, variableName: string): void {
  const variable = raster.variables.find(({ name }) => name === variableName);
  if (!variable) throw new RangeError(`the raster has no variable ${variableName}`);
  const { values } = variable;
  checkLength(variableName, values, raster.lattice);
  const { columns, rows, x0, y0, dx, dy } = placedLattice(raster);
  const rowsPerStrip = Math.min(
    rows,
    Math.ceil(STRIP_BYTES / (columns * values.BYTES_PER_ELEMENT)),
  );

  const strips: Buffer[] = [];
  const offsets: number[] = [];
  let end = HEADER_BYTES;
  for (let top = rows; top > 0; top -= rowsPerStrip) {
    const lines = Array.from({ length: Math.min(rowsPerStrip, top) }, (_, k) =>
      Buffer.copyBytesFrom(values, (top - 1 - k) * columns, columns),
    );
    const strip = deflateSync(Buffer.concat(lines), { level: 3 });
    strips.push(strip);
    offsets.push(end);
    end += strip.length;
  }
  const start = end + (end % 2);
  const tags = {
    ImageWidth: Uint32Array.of(columns),
    ImageLength: Uint32Array.of(rows),
    BitsPerSample: Uint16Array.of(8 * values.BYTES_PER_ELEMENT),
    Compression: Uint16Array.of(DEFLATE),
    PhotometricInterpretation: Uint16Array.of(BLACK_IS_ZERO),
    StripOffsets: Uint32Array.from(offsets),
    SamplesPerPixel: Uint16Array.of(1),
    RowsPerStrip: Uint32Array.of(rowsPerStrip),
    StripByteCounts: Uint32Array.from(strips, (strip) => strip.length),
    SampleFormat: Uint16Array.of(FLOATING_POINT),
    ModelPixelScale: Float64Array.of(dx, dy, 0),
    ModelTiepoint: Float64Array.of(0, 0, 0, x0 - dx / 2, y0 + (rows - 0.5) * dy, 0),
    ...(raster.geographic && { GeoKeyDirectory: WGS84_KEYS }),
    GdalMetadata: gdalMetadata(raster, variable),
    GdalNoData: 'nan',
  };
  const header = Buffer.alloc(HEADER_BYTES);
  header.write('II*');
  header.writeUInt32LE(start, 4);
  const image = evenLength(Buffer.concat([header, ...strips]));
  writeFileSync(path, Buffer.concat([image, encodeDirectory(tags, start)]));
}
