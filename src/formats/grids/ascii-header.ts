/** The header of Esri ASCII and GeoClaw grids: a keyword and its value a line, in either order. */
import { InputError } from '../../errors.js';
import { isComment } from '../text/lines.js';
import type { Line } from '../text/lines.js';
import { parseNumber } from '../text/number.js';

export type HeaderKey =
  'ncols' | 'nrows' | 'xll' | 'yll' | 'cellsize' | 'dx' | 'dy' | 'nodata_value';

const KEYWORDS: [HeaderKey, RegExp][] = [
  ['ncols', /^(ncols?|ncolumns|mx|nx)$/],
  ['nrows', /^(nrows?|my|ny)$/],
  ['xll', /^(xll(corner|center|centre)?|xlow(er)?)$/],
  ['yll', /^(yll(corner|center|centre)?|ylow(er)?)$/],
  ['cellsize', /^cellsize$/],
  ['dx', /^dx$/],
  ['dy', /^dy$/],
  ['nodata_value', /^nodata(value)?$/],
];

/** GeoClaw goes by position alone, so its files may have no keywords at all. */
const GEOCLAW_ORDER: HeaderKey[] = ['ncols', 'nrows', 'xll', 'yll', 'cellsize', 'nodata_value'];

const LONGEST_HEADER_LINE = 400;

export interface HeaderEntry {
  line: number;
  keyword: string;
  /** Not yet parsed, since the decimal mark is not yet known. */
  fields: string[];
}

export interface AsciiHeader {
  entries: Map<HeaderKey, HeaderEntry>;
  /** Keywords come first, as Esri has them. */
  esri: boolean;
  body: Line[];
}

function isNumber(field: string): boolean {
  return (parseNumber(field, 'point') ?? parseNumber(field, 'comma')) !== undefined;
}

/** A comma between two digits may be a decimal mark; any other separates fields. */
function tokensOf(text: string): string[] {
  return text
    .slice(0, LONGEST_HEADER_LINE)
    .replace(/\b(no)[ _-]?(data)([ _-]?value)?|\b(cell)[ _-](size)/i, '$1$2$4$5')
    .split(/[ \t;|=:"#!]+|(?<![\d.]),|,(?![\d.])/)
    .flatMap((token) => (isNumber(token) ? [token] : token.split(',')))
    .filter(Boolean);
}

function leadingNumbers(tokens: string[]): string[] {
  const end = tokens.findIndex((token) => !isNumber(token));
  return end < 0 ? tokens : tokens.slice(0, end);
}

function labelled({ line, text }: Line): [HeaderKey, HeaderEntry, boolean] | undefined {
  const tokens = tokensOf(text);
  const before = leadingNumbers(tokens);
  const keyword = tokens[before.length]?.toLowerCase().replace(/[_-]/g, '') ?? '';
  const key = KEYWORDS.find(([, pattern]) => pattern.test(keyword))?.[0];
  const fields = before.length > 0 ? before : leadingNumbers(tokens.slice(1));
  return key && [key, { line, keyword, fields }, before.length === 0];
}

function unlabelledHeader(lines: Line[]): AsciiHeader | undefined {
  const start = lines.findIndex(({ text }) => isNumber(tokensOf(text)[0] ?? ''));
  const entries = lines.slice(start, start + GEOCLAW_ORDER.length).map(({ line, text }, k) => ({
    line,
    keyword: GEOCLAW_ORDER[k],
    fields: leadingNumbers(tokensOf(text)),
  }));
  const fits = ({ keyword, fields }: HeaderEntry): boolean =>
    keyword === 'ncols' || keyword === 'nrows'
      ? /^([2-9]|[1-9]\d+)$/.test(fields.join(' '))
      : fields.length === 1 || (keyword === 'cellsize' && fields.length === 2);
  const body = lines.slice(start + GEOCLAW_ORDER.length);
  // A deformation file starts alike, but its header goes on for three lines more.
  const [first, , , fourth] = body.slice(0, 4).map(({ text }) => tokensOf(text));
  if (start < 0 || !first?.every(isNumber) || (first.length === 1 && fourth?.length > 1)) return;
  if (!entries.every(fits) || entries.some(({ fields }) => /,\d*[.,]|\.\d*,/.test(fields[0])))
    return;
  return { entries: new Map(entries.map((entry) => [entry.keyword, entry])), esri: false, body };
}

function labelledHeader(file: string, lines: Line[], start: number): AsciiHeader {
  const entries = new Map<HeaderKey, HeaderEntry>();
  let end = start;
  for (let found; end < lines.length && (found = labelled(lines[end])); end++) {
    const [key, entry] = found;
    if (entries.has(key)) {
      const origin = { file, line: entry.line };
      throw new InputError(`the header gives ${key} twice`, origin, 'Remove one of the two.');
    }
    entries.set(key, entry);
  }
  return { entries, esri: labelled(lines[start])![2], body: lines.slice(end) };
}

export function findAsciiHeader(file: string, head: Line[]): AsciiHeader | undefined {
  const lines = head.filter(({ text }) => !isComment(text));
  const start = lines.slice(0, 30).findIndex((line) => labelled(line)?.[1].fields.length);
  const header = start < 0 ? undefined : labelledHeader(file, lines, start);
  if (!header || header.entries.size < 2) return unlabelledHeader(lines);
  // GeoClaw's deformation, fault and frame files use mx, my and dx too, but not these.
  const ownKeyword = /^(ncol|nrow|cellsize|nodata|[xy]ll)/;
  return [...header.entries.values()].some(({ keyword }) => ownKeyword.test(keyword))
    ? header
    : undefined;
}
