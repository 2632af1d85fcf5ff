// How a file separates its fields and writes its decimals.
import { InputError } from '../../errors.js';
import { isComment, type Line } from './lines.js';
import { parseNumber, type DecimalMark } from './number.js';

export interface Dialect {
  /** A space stands for any run of spaces and tabs. */
  delimiter: ' ' | '\t' | ',' | ';' | '|';
  decimal: DecimalMark;
}

export interface DialectOptions {
  /** Settles whether 1,234 is about one or about a thousand. */
  decimal?: DecimalMark;
}

const DELIMITERS = [';', '|', '\t', ',', ' '] as const;
const DATE_OR_CLOCK =
  /^(\d+[-/.:]\d+[-/.:]\d+([T ]+\d+:[\d:.]+)?|\d+:\d+)( ?[AP]M)?( ?[A-Z]{1,4})?( ?[+-]\d\d:?\d\d)?$/i;
const SAMPLE_LINES = 40;
const SAMPLE_CHARACTERS = 400;

/** The fields of a line, trimmed and unquoted. */
export function splitFields(text: string, delimiter: Dialect['delimiter']): string[] {
  if (!/["']/.test(text)) {
    if (delimiter === ' ') return text.trim().split(/[ \t]+|\s{2,}/);
    return text.split(delimiter).map((field) => field.trim());
  }
  const pattern =
    delimiter === ' '
      ? /"((?:[^"]|"")*)"|'([^']*)'|([^ \t]+)/g
      : new RegExp(
          `(?<=^|[${delimiter}])(?: *(?:"((?:[^"]|"")*)"|'([^']*)') *(?=[${delimiter}]|$)|([^${delimiter}]*))`,
          'g',
        );
  const fields: string[] = [];
  let end = -1;
  for (const match of text.matchAll(pattern)) {
    if (match.index === end && delimiter !== ' ') continue;
    fields.push((match[1]?.replaceAll('""', '"') ?? match[2] ?? match[3]).trim());
    end = match.index + match[0].length;
  }
  return fields;
}

/** Lines from all through the file, since titles crowd its start. */
function sampleOf(lines: readonly Line[]): Line[] {
  const numeric = lines.filter(
    ({ text }) => !isComment(text) && /\d/.test(text) && !/ since \d/i.test(text),
  );
  const stride = Math.ceil(numeric.length / SAMPLE_LINES);
  return numeric
    .filter((_, index) => index < 12 || index % stride === 0)
    .map(({ line, text }) => ({ line, text: text.slice(0, SAMPLE_CHARACTERS) }));
}

function digitsUnderstood(sample: Line[], { delimiter, decimal }: Dialect): number {
  let digits = 0;
  for (const { text } of sample) {
    if (delimiter !== ' ' && !text.includes(delimiter)) continue;
    for (const field of splitFields(text, delimiter)) {
      const isDate = DATE_OR_CLOCK.test(field);
      // A plain space inside a field is more likely a delimiter than a mark of thousands.
      const isNumber = !field.includes(' ') && parseNumber(field, decimal) !== undefined;
      if (isDate || isNumber) digits += field.replace(/\D/g, '').length;
    }
  }
  return digits;
}

/** Tabs that only align columns come in varying numbers; tabs around empty cells do not. */
function tabsOnlyAlign(sample: Line[]): boolean {
  const widths = (delimiter: ' ' | '\t'): number =>
    new Set(sample.slice(-SAMPLE_LINES / 2).map(({ text }) => splitFields(text, delimiter).length))
      .size;
  return widths(' ') < widths('\t');
}

/** The mark that the numbers prove, looking as far as needed. */
function provenDecimal(
  file: string,
  lines: readonly Line[],
  delimiter: Dialect['delimiter'],
): DecimalMark {
  let doubtful: { line: number; field: string } | undefined;
  let points = false;
  for (const { line, text } of lines) {
    if (isComment(text) || (delimiter === ',' && !text.includes('"'))) continue;
    if (!text.includes(',')) {
      points ||= /^[^a-z]*\d\.\d/i.test(text);
      continue;
    }
    const fields = splitFields(text, delimiter);
    if (fields.filter((field) => /\d/.test(field)).length < fields.filter(Boolean).length / 2) {
      continue;
    }
    for (const field of fields) {
      const asPoint = parseNumber(field, 'point') !== undefined;
      const asComma = parseNumber(field, 'comma') !== undefined;
      if (!field.includes(',')) points ||= asPoint && field.includes('.');
      else if (asPoint && asComma) doubtful ??= { line, field };
      else if (asComma || asPoint) return asComma ? 'comma' : 'point';
    }
  }
  if (!doubtful || points) return 'point';
  throw new InputError(
    `the comma in "${doubtful.field}" may mark decimals or thousands`,
    { file, line: doubtful.line },
    'Set `decimal` to comma or point, or save the file with decimal points.',
  );
}

/**
 * The dialect under which most digits belong to numbers. Lines such as `1,5` count as two fields
 * unless `decimal` is comma, so a reader that expects one value a line passes what its header shows.
 */
export function detectDialect(
  file: string,
  lines: readonly Line[],
  options: DialectOptions = {},
): Dialect {
  const sample = sampleOf(lines);
  let delimiter: Dialect['delimiter'] = ' ';
  let best = 0;
  for (const candidate of DELIMITERS) {
    const commaIsTaken = candidate === ',' && options.decimal === 'comma';
    if (commaIsTaken && !sample.some(({ text }) => text.includes('"'))) continue;
    for (const decimal of options.decimal ? [options.decimal] : (['point', 'comma'] as const)) {
      const digits = digitsUnderstood(sample, { delimiter: candidate, decimal });
      // Spaces must win clearly: they also find the numbers in a title.
      if (digits > best * (candidate === ' ' ? 1.25 : 1)) [best, delimiter] = [digits, candidate];
    }
  }
  if (delimiter === '\t' && tabsOnlyAlign(sample)) delimiter = ' ';
  return { delimiter, decimal: options.decimal ?? provenDecimal(file, lines, delimiter) };
}
