// The model of the crust in the header of an .fsp file.
import type { Line } from '../text/lines.js';
import { parseNumber } from '../text/number.js';
import { isRock } from './moment.js';
import { joinLines } from './segments.js';

/** Metres. Layers that begin deeper than any seabed have lost their first rows. */
const DEEPEST_START = 11e3;

/** The rigidity at a depth in metres, if the header gives the author's layers or one modulus. */
export function crustOf(header: Line[]): ((depth: number) => number) | undefined {
  const start = header.findIndex(({ text }) => /velocity\W+density/i.test(text));
  const end = header.findIndex(({ text }) => /source\W+model\W+parameters/i.test(text));
  const block = start < 0 ? [] : header.slice(start, end < 0 ? undefined : end);
  // Where the model is unknown, SRCMOD puts in a modulus of its own.
  if (/unknown/i.test(joinLines(block))) return undefined;
  const rows = block
    .map(({ text }) => text.split(/[\s%#;"]+/).filter(Boolean))
    .map((fields) => fields.map((field) => parseNumber(field.replace(',', '.')) ?? NaN))
    .filter((numbers) => numbers.length > 0 && !numbers.some(Number.isNaN));
  if (rows.length === 1 && rows[0].length === 1) {
    const modulus = 1e10 * rows[0][0];
    return isRock(modulus) ? () => modulus : undefined;
  }
  // Depth in km, the speeds of P and S waves in km/s, and density in g/cm³.
  const layers = rows
    .map(([top, , speed, density]) => ({ top: 1000 * top, rigidity: 1e9 * density * speed ** 2 }))
    .filter(({ rigidity }) => isRock(rigidity));
  if (layers.length === 0 || layers[0].top > DEEPEST_START) return undefined;
  return (depth) => (layers.findLast(({ top }) => top <= depth) ?? layers[0]).rigidity;
}
