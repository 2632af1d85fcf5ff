// One number, as programs and people write it.

export type DecimalMark = 'point' | 'comma';

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MISSING = /^([+-]?nan(\(\w*\))?|#?n\/?a|null|none|-{1,3})$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(([.]\d{3})+,\d*|(['’\s]\d{3})+(,\d*)?)$/,
};

/** The value of a field: NaN if it is a mark for "missing", undefined if it is not a number. */
export function parseNumber(field: string, decimal: DecimalMark = 'point'): number | undefined {
  if (decimal === 'point' && PLAIN.test(field)) return finite(field);
  let text = field
    .normalize('NFKC')
    .trim()
    .replace(/[−‐-–]/g, '-');
  if (MISSING.test(text)) return NaN;
  if (GROUPED[decimal].test(text)) {
    text = text.replace(decimal === 'point' ? /[,'’\s]/g : /[.'’\s]/g, '');
  }
  if (decimal === 'comma') {
    // Beside decimal commas, 1.234 may be a thousand and more.
    if (/^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(text)) return undefined;
    text = text.replace(',', '.');
  }
  // Fortran writes 1.0D+03, and drops the letter before a three-digit exponent: 0.1-100.
  text = text.replace(/d/i, 'e').replace(/(\.\d+)([+-]\d{3})$/, '$1e$2');
  return PLAIN.test(text) ? finite(text) : undefined;
}

function finite(text: string): number | undefined {
  const value = Number(text);
  return Number.isFinite(value) ? value : undefined;
}
