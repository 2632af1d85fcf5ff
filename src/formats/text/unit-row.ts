// The row of units that may stand under a table's names.
import { isUnit, unitFactor } from './units.js';
import { isZoneName } from './zone-names.js';

/** Units of quantities that are never converted, and patterns of dates. */
const OTHER_UNIT =
  /^([hk]pa|[dm]?bar?|%|percent|psu|pss|1|1e-3|counts?|knots?|kts|m s-1|(deg(rees?)?|°)[ _]?([cft]|true|celsius)|celsius|unitless|[dmy]{2,4}\W[dmy]{2,3}\W[dmy]{2,4}.*|hh:mm.*|\w+ since .*)$/i;
/** Beside these, h, d or m is a column's name too. */
const COLUMN_NAME = /^(t|time|date|x|y|lon|lat|eta)$/i;

const unbracketed = (cell: string): string => cell.replace(/^[([](.*)[)\]]$/, '$1');

/** Each cell's unit, if most cells hold one. A cell that is empty or a dash has none. */
export function unitsIn(cells: string[]): (string | undefined)[] | undefined {
  const units = cells.map(unbracketed).map((unit) => (/^-*$/.test(unit) ? undefined : unit));
  if (cells.some((cell) => COLUMN_NAME.test(cell))) return undefined;
  const isKnown = (unit: string | undefined, k: number): boolean =>
    unit === undefined ||
    unit !== cells[k] ||
    isUnit(unit) ||
    isZoneName(unit) ||
    OTHER_UNIT.test(unit);
  const known = units.filter(isKnown).length;
  const hasLetters = units.some((unit, k) => unit && /\p{L}|°/u.test(unit) && isKnown(unit, k));
  // One cell in two is enough if it could not be a name.
  const isPlain = (unit = ''): boolean =>
    unit === 'UTC' || (unit.length > 1 && unitFactor('length', unit) !== undefined);
  const isMost = 2 * known > cells.length || (2 * known === cells.length && units.some(isPlain));
  return hasLetters && isMost ? units : undefined;
}
