import type { NumberArray, StoredGrid } from '../grids/types.js';
import { unitsInLabel } from '../grids/units.js';
import { numbersOf, textOf } from './dataset.js';
import type { Variable } from './dataset.js';

/** What the NetCDF library leaves where nothing was written, unless `_FillValue` says otherwise. */
const DEFAULT_FILLS: Record<string, number> = {
  i1: -127,
  u1: 255,
  i2: -32767,
  u2: 65535,
  i4: -2147483647,
  u4: 4294967295,
  i8: -(2 ** 63),
  u8: 2 ** 64,
  f4: 9.969209968386869e36,
  f8: 9.969209968386869e36,
};

/**
 * Turns a stored integer into the one that is meant. NetCDF-3 has no unsigned types, so `_Unsigned`,
 * or a valid range that only unsigned bytes can hold, marks the signed ones that stand for them.
 */
function signOf(variable: Variable): ((value: number) => number) | undefined {
  const { type } = variable;
  const stated = textOf(variable, '_Unsigned').toLowerCase();
  const span = 256 ** Number(type[1]);
  const isImplied =
    type === 'i1' && !stated && numbersOf(variable, 'valid_range').join() === '0,255';
  if (/^i[124]$/.test(type) && (stated === 'true' || isImplied)) {
    return (value) => (value < 0 ? value + span : value);
  }
  if (/^u[124]$/.test(type) && stated === 'false') {
    return (value) => (value >= span / 2 ? value - span : value);
  }
  return undefined;
}

export function withDeclaredSign(variable: Variable, values: NumberArray): NumberArray {
  const meant = signOf(variable);
  return meant ? Float64Array.from(values, meant) : values;
}

function positiveOf(variable: Variable): StoredGrid['positive'] {
  const stated = textOf(variable, 'positive').toLowerCase();
  if (stated === 'up' || stated === 'down') return stated;
  return /^(sea_floor_)?depth/.test(textOf(variable, 'standard_name')) ? 'down' : undefined;
}

/** The range of stored values that are valid. */
function validRangeOf(variable: Variable, scale = 1, offset = 0): StoredGrid['validRange'] {
  const [
    low = numbersOf(variable, 'valid_min')[0] ?? -Infinity,
    high = numbersOf(variable, 'valid_max')[0] ?? Infinity,
  ] = numbersOf(variable, 'valid_range');
  if (low === -Infinity && high === Infinity) return undefined;
  const types = ['valid_range', 'valid_min', 'valid_max'].flatMap(
    (name) => variable.attributeTypes[name] ?? [],
  );
  const isStoredType = types.every(
    (type) => type === variable.type || /^[iu].[iu].$/.test(type + variable.type),
  );
  const meant = (types.every((type) => type === variable.type) && signOf(variable)) || Number;
  const round = variable.type === 'f4' ? Math.fround : Number;
  const stored = [low, high].map((end) => round(Number.isFinite(end) ? meant(end) : end));
  if (!(stored[0] <= stored[1])) return undefined;
  if (isStoredType || (scale === 1 && offset === 0)) return [stored[0], stored[1]];
  // CF wants the range packed, but one in another type is as often unpacked: either reading may hold.
  const ends = [low, high].map((end) => (end - offset) / scale).sort((a, b) => a - b);
  return [Math.min(stored[0], Math.floor(ends[0])), Math.max(stored[1], Math.ceil(ends[1]))];
}

/** How a variable's stored numbers are to be understood, by the CF conventions. */
export function packingOf(
  variable: Variable,
): Omit<StoredGrid, 'format' | 'x' | 'y' | 'pixels' | 'coordinates' | 'read'> {
  const numbers = (name: string): number[] => numbersOf(variable, name);
  const [scale] = numbers('scale_factor');
  const [offset] = numbers('add_offset');
  const meant = signOf(variable) ?? Number;
  const declared = numbers('_FillValue');
  const defaults = declared.length === 0 ? [meant(DEFAULT_FILLS[variable.type])] : [];
  // Bytes have too few values to spare one, so the NetCDF guide and GDAL take their default as data.
  const isByte = variable.type[1] === '1';
  return {
    double: !['f4', 'i1', 'i2', 'u1', 'u2'].includes(variable.type),
    missing: [
      ...[...declared, ...numbers('missing_value')].map(meant),
      ...(isByte ? [] : defaults),
    ],
    doubtful: isByte ? defaults[0] : undefined,
    validRange: validRangeOf(variable, scale, offset),
    scale,
    offset,
    quantity: variable.name,
    units: textOf(variable, 'units') || unitsInLabel(textOf(variable, 'long_name')),
    positive: positiveOf(variable),
  };
}
