// From a segment's rows to named numbers in SI units.
import { InputError } from '../../errors.js';
import { findColumn, parseLabel, type Label } from '../text/header.js';
import { numberAt, type Row } from '../text/table.js';
import { requireUnit } from '../text/units.js';
import type { FaultOptions, TableLayout, Segment } from './layout.js';
import {
  columnsNamed,
  countsBackwards,
  QUANTITIES,
  QUANTITY_NAMES,
  type Quantity,
  type Values,
} from './quantities.js';

export interface Column {
  quantity: Quantity;
  index: number;
  /** Undefined if neither the file, its format nor an option gives one. */
  unit?: string;
  sign: number;
}

/** The header of a column that names or numbers the rows. */
export const ROW_NAME = /^(name|unitsrc|id|no)$/;

function checkNames(file: string, key: string, names: string[]): void {
  const unknown = names.find((name) => !Object.hasOwn(QUANTITIES, name));
  if (unknown === undefined) return;
  const remedy = `Use one of ${QUANTITY_NAMES.join(', ')}.`;
  throw new InputError(`"${unknown}" is not a quantity of a subfault`, { file, key }, remedy);
}

/** Beside the USGS's t_fal, t_ris is only the part of the rise time in which slip speeds up. */
function withFallTime(labels: Label[] | undefined): Label[] | undefined {
  if (!labels?.some(({ name }) => /^tfall?$/.test(name))) return labels;
  return labels.map((label) =>
    /^trise?$/.test(label.name) ? { ...label, name: 'accelerationtime' } : label,
  );
}

/** The header's labels, or those that the `columns` option lists in their place. */
export function labelsOf({ labels }: Segment, { columns }: FaultOptions): Label[] | undefined {
  if (!Array.isArray(columns)) return withFallTime(labels);
  return columns.map(parseLabel).map((label, k) => ({ unit: labels?.[k]?.unit, ...label }));
}

export function findColumns(
  segment: Segment,
  layout: TableLayout,
  options: FaultOptions,
): Column[] {
  const { table } = segment;
  const labels = labelsOf(segment, options) ?? [];
  const chosen: Values | Record<string, string | number> = Array.isArray(options.columns)
    ? {}
    : ({ ...options.columns } as Record<string, string | number>);
  checkNames(table.file, 'columns', Object.keys(chosen));
  checkNames(table.file, 'units', Object.keys(options.units ?? {}));
  const picked = new Map(
    Object.entries(chosen).map(([quantity, choice]) => [
      quantity,
      findColumn(table, segment.labels, choice, `columns.${quantity}`),
    ]),
  );
  const taken = new Set(picked.values());
  const columns = QUANTITY_NAMES.flatMap((quantity): Column[] => {
    const named = columnsNamed(labels, quantity).filter((index) => !taken.has(index));
    // SRCMOD repeats RAKE for every time window, after the overall one.
    if (named.length > 1 && !picked.has(quantity) && layout.format !== 'srcmod') {
      throw new InputError(
        `columns ${named.map((index) => index + 1).join(' and ')} both hold ${quantity}`,
        { file: table.file },
        `Choose one with \`columns: {${quantity}: ${named[0] + 1}}\`.`,
      );
    }
    const index = picked.get(quantity) ?? named[0];
    if (index === undefined) return [];
    const label = labels[index];
    const backwards = label !== undefined && countsBackwards(label);
    const stated = backwards ? undefined : label?.unit;
    const unit = options.units?.[quantity] ?? stated ?? layout.units?.[quantity];
    return [{ quantity, index, unit, sign: backwards ? -1 : 1 }];
  });
  // Local coordinates beside longitude and latitude add nothing.
  const geographic = columns.some(({ quantity }) => quantity.startsWith('lon'));
  // Nor do the parts of a slip beside its size.
  const sized = options.slips || columns.some(({ quantity }) => /^(slip|moment)$/.test(quantity));
  return columns.filter(
    ({ quantity }) =>
      !(geographic && /^[xy]\d?$/.test(quantity)) && !(sized && quantity.endsWith('Slip')),
  );
}

/** Makes the function that reads one row. A column with no unit is taken as SI, or as degrees. */
export function rowReader(
  { table }: Segment,
  columns: Column[],
  { momentScale = 1 }: TableLayout,
): (row: Row) => Values {
  const { file } = table;
  const factors = columns.map(({ quantity, unit, sign }) => {
    const kind = QUANTITIES[quantity][0];
    const factor = unit ? requireUnit(kind, unit, { file, key: quantity }, `units.${quantity}`) : 1;
    return sign * factor * (quantity === 'moment' ? momentScale : 1);
  });
  return (row) => {
    const values: Values = {};
    columns.forEach(({ quantity, index }, k) => {
      values[quantity] = factors[k] * numberAt(table, row, index);
      if (Number.isNaN(values[quantity])) {
        const problem = `no ${quantity} in column ${index + 1}`;
        throw new InputError(problem, { file, line: row.line }, 'Complete the row or remove it.');
      }
    });
    return values;
  };
}
