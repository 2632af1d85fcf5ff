import type { NumberArray, StoredGrid } from '../grids/types.js';
import { unitsInLabel } from '../grids/units.js';
import { numbersOf, textOf } from './dataset.js';
import type { Variable } from './dataset.js';

/** What the NetCDF library leaves where nothing was written, unless `_FillValue` says otherwise. */
const DEFAULT_FILLS: Record<string, number[]> = {
  i2: [-32767],
  i4: [-2147483647],
  f4: [9.969209968386869e36],
  f8: [9.969209968386869e36],
};

/** NetCDF-3 has no unsigned types, so an attribute marks the signed ones that stand for them. */
function isUnsigned(variable: Variable): boolean {
  return /^i[124]$/.test(variable.type) && /^true$/i.test(textOf(variable, '_Unsigned'));
}

function asUnsigned(variable: Variable, value: number): number {
  return value < 0 && isUnsigned(variable) ? value + 256 ** Number(variable.type[1]) : value;
}

export function withDeclaredSign(variable: Variable, values: NumberArray): NumberArray {
  if (!isUnsigned(variable)) return values;
  const span = 256 ** values.BYTES_PER_ELEMENT;
  return Float64Array.from(values, (value) => (value < 0 ? value + span : value));
}

function positiveOf(variable: Variable): StoredGrid['positive'] {
  const stated = textOf(variable, 'positive').toLowerCase();
  if (stated === 'up' || stated === 'down') return stated;
  return /^(sea_floor_)?depth/.test(textOf(variable, 'standard_name')) ? 'down' : undefined;
}

/** How a variable's stored numbers are to be understood, by the CF conventions. */
export function packingOf(
  variable: Variable,
): Omit<StoredGrid, 'format' | 'x' | 'y' | 'pixels' | 'coordinates' | 'read'> {
  const numbers = (name: string): number[] => numbersOf(variable, name);
  const [scale] = numbers('scale_factor');
  const [offset] = numbers('add_offset');
  const fills = numbers('_FillValue');
  if (fills.length === 0 && !isUnsigned(variable))
    fills.push(...(DEFAULT_FILLS[variable.type] ?? []));
  const [low = numbers('valid_min')[0] ?? -Infinity, high = numbers('valid_max')[0] ?? Infinity] =
    numbers('valid_range');
  // Writers disagree on whether the valid range of packed data is packed too.
  const plain = (scale ?? 1) === 1 && !offset && !isUnsigned(variable);
  const round = variable.type === 'f4' ? Math.fround : Number;
  return {
    double: !['f4', 'i1', 'i2', 'u1', 'u2'].includes(variable.type),
    missing: [...fills, ...numbers('missing_value')].map((mark) => asUnsigned(variable, mark)),
    validRange:
      plain && (low > -Infinity || high < Infinity) ? [round(low), round(high)] : undefined,
    scale,
    offset,
    quantity: variable.name,
    units: textOf(variable, 'units') || unitsInLabel(textOf(variable, 'long_name')),
    positive: positiveOf(variable),
  };
}
