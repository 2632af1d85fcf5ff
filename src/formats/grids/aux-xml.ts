/** The .aux.xml file, where GDAL and ArcGIS keep what they do not write into the grid's own file. */
import { InputError } from '../../errors.js';
import { parseNumber } from '../text/number.js';
import { fileAfter, readSidecar } from './sidecar-files.js';

export interface AuxBand {
  noData?: number;
  scale?: number;
  offset?: number;
  units?: string;
}

export interface AuxXml {
  crs?: string;
  /** The first pixel's outer corner and the steps: x, dx, 0, y, 0, dy, unless it is rotated. */
  geoTransform?: number[];
  hasControlPoints: boolean;
  /** Bands count from 0. */
  alphaBand?: number;
  bands: (AuxBand | undefined)[];
}

const ENTITIES: Record<string, string> = { quot: '"', apos: "'", lt: '<', gt: '>', amp: '&' };

/** Matches the elements of one name, with their attributes and content. None that is read nests in itself. */
const elements = (tag: string): RegExp =>
  new RegExp(`<${tag}(\\s[^>]*)?(?<!/)>([^]*?)</${tag}>`, 'g');

const attributeOf = (attributes = '', name: string): string | undefined =>
  new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(attributes)?.[1];

function textOf(xml: string, tag: string): string | undefined {
  const text = elements(tag).exec(xml)?.[2].trim();
  return text?.replace(/&(\w+);/g, (whole, name) => ENTITIES[name] ?? whole) || undefined;
}

function numberIn(text: string, tag: string, file: string): number {
  if (/^[-+]?nan$/i.test(text)) return NaN;
  if (/^[-+]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const number = parseNumber(text, 'point') ?? parseNumber(text, 'comma');
  if (number !== undefined) return number;
  throw new InputError(
    `${tag} holds "${text}", which is no number`,
    { file },
    'Correct it, or remove the file.',
  );
}

function bandOf(xml: string, file: string): AuxBand {
  const [noData, scale, offset] = ['NoDataValue', 'Scale', 'Offset'].map((tag) => {
    const text = textOf(xml, tag);
    return text === undefined ? undefined : numberIn(text, tag, file);
  });
  // The bytes are given where the printed digits fall short.
  const exact = /le_hex_equiv="([\da-f]{16})"/i.exec(xml)?.[1];
  return {
    noData: exact ? Buffer.from(exact, 'hex').readDoubleLE() : noData,
    scale,
    offset,
    units: textOf(xml, 'UnitType'),
  };
}

/** `variable` picks the part for one variable of a NetCDF file. */
export async function readAuxXml(path: string, variable?: string): Promise<AuxXml | undefined> {
  const file = fileAfter(path, '.aux.xml');
  const whole = (await readSidecar(file)).replace(/<!--[^]*?-->/g, '');
  if (!file || !whole || /<PAMDataset\s*\/>\s*$/.test(whole)) return undefined;
  if (!/<\/PAMDataset>\s*$/.test(whole)) {
    const remedy = 'It may declare missing data, units or a position: restore it, or remove it.';
    throw new InputError('is cut short, or is not a file of GDAL metadata', { file }, remedy);
  }
  const part = [...whole.matchAll(elements('Subdataset'))].find(
    ([, attributes]) => attributeOf(attributes, 'name') === variable,
  );
  const xml = part?.[2] ?? whole.replace(elements('Subdataset'), '');
  const geoTransform = textOf(xml, 'GeoTransform')?.split(',');
  if (geoTransform && geoTransform.length !== 6) {
    throw new InputError(
      'GeoTransform does not hold six numbers',
      { file },
      'Correct it, or remove the file.',
    );
  }
  const aux: AuxXml = {
    crs: textOf(xml, 'SRS') ?? textOf(xml, 'WKT'),
    geoTransform: geoTransform?.map((text) => numberIn(text.trim(), 'GeoTransform', file)),
    hasControlPoints: /<(GCPList|SourceGCPs)/.test(xml),
    bands: [],
  };
  for (const [, attributes, content] of xml.matchAll(elements('PAMRasterBand'))) {
    const band = Number(attributeOf(attributes, 'band') ?? 1) - 1;
    aux.bands[band] = bandOf(content, file);
    if (textOf(content, 'ColorInterp') === 'Alpha') aux.alphaBand = band;
  }
  return aux;
}
