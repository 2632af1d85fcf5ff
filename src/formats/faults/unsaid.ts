// What a fault file leaves unsaid: some of it is safe to assume, the rest must come from options.
import { REFERENCES } from './subfault.js';
import { InputError } from '../../errors.js';
import { listColumns } from '../text/header.js';
import { parseNumber } from '../text/number.js';
import { widthOf } from '../text/table.js';
import {
  CONSTANT_OPTIONS,
  type Entry,
  type FaultOptions,
  type TableLayout,
  type Segment,
} from './layout.js';
import type { Quantity } from './quantities.js';
import { ROW_NAME, type Column } from './records.js';

const LABEL_NAME = /^(fault|subfault|segment|patch)?(label|index|number|num|no|id|name)?$/;

const isConstant = (name: string): boolean =>
  (CONSTANT_OPTIONS as readonly string[]).includes(name);
const isDepth = ({ quantity }: Column): boolean => quantity.startsWith('depth');

/** Gives sizes the unit of the depth, and slip metres, where they have none. Returns warnings. */
export function assumeUnits(columns: Column[]): string[] {
  const depthUnit = columns.find((column) => isDepth(column) && column.unit)?.unit;
  const assumed: string[] = [];
  for (const column of columns) {
    if (column.unit) continue;
    if (/slip$/i.test(column.quantity)) column.unit = 'm';
    else if (isDepth(column) || /^(length|width|[xy]\d?)$/.test(column.quantity)) {
      column.unit = depthUnit;
    }
    if (column.unit) assumed.push(`${column.quantity} in ${column.unit}`);
  }
  if (assumed.length === 0) return [];
  return [`the header gives no unit for some columns; took ${assumed.join(', ')} (see \`units\`)`];
}

function required(has: (quantity: string) => boolean): string[] {
  const triangles = has('lon1') || has('x1');
  const axes = has('x') || has('x1') ? ['x', 'y', 'depth'] : ['lon', 'lat', 'depth'];
  const shape = triangles
    ? [1, 2, 3].flatMap((vertex) => axes.map((axis) => axis + vertex))
    : [...axes, 'length', 'width', 'strike', 'dip', 'reference'];
  if (has('strikeSlip') && has('dipSlip')) return shape;
  return [...shape, 'rake', !has('slip') && has('moment') ? 'rigidity' : 'slip'];
}

/** Refuses an entry that lacks a value. */
export function requireValues(entry: Entry): Entry {
  const has = (name: string): boolean =>
    name === 'reference' || entry.values[name as Quantity] !== undefined;
  const lacking = required(has).filter((name) => !has(name));
  if (lacking.length === 0) return entry;
  const remedy = lacking.every(isConstant)
    ? `Set ${lacking.map((name) => `\`${name}\``).join(', ')} (SI units and degrees), or complete the file.`
    : 'Complete the file.';
  throw new InputError(`gives no ${lacking.join(', ')} for this subfault`, entry.origin, remedy);
}

/** The columns that are not in use and hold measurements, not the rows' names or numbers. */
function spareColumns({ table, labels }: Segment, used: Column[]): number[] {
  return Array.from({ length: widthOf(table) }, (_, index) => index).filter((index) => {
    const name = labels?.[index]?.name ?? '';
    if (used.some((column) => column.index === index)) return false;
    if (ROW_NAME.test(name) || (name && LABEL_NAME.test(name))) return false;
    const numbers = table.rows.map(
      ({ fields }) => parseNumber(fields[index] ?? '', table.dialect.decimal) ?? NaN,
    );
    const counts = numbers.length > 1 && numbers.every((number, k) => number === numbers[0] + k);
    return !numbers.some(Number.isNaN) && !(counts && Number.isInteger(numbers[0]));
  });
}

/** How to supply quantities that no column is known to hold. */
function columnsRemedy(segment: Segment, used: Column[], unnamed: string[]): string {
  const { table, labels } = segment;
  const found = listColumns(table, labels);
  const spare = spareColumns(segment, used);
  const [quantity] = unnamed;
  if (spare.length > 0) {
    const alike = spare.find((index) => labels?.[index]?.name.includes(quantity));
    const example = alike ?? (spare.length === 1 ? spare[0] : undefined);
    const choice = example === undefined ? 'NUMBER' : example + 1;
    return `Set \`columns\`, as in {${quantity}: ${choice}} or [lon, lat, depth, ...]; the file's are ${found}.`;
  }
  const isNamed = quantity === 'slip' && labels?.some(({ name }) => ROW_NAME.test(name));
  const slips = isNamed ? ', or set `slips` to the metres of slip on named rows' : '';
  return `Add a column of ${unnamed.join(', ')}${slips}; the file's are ${found}.`;
}

/** Refuses the segment, naming at once everything that it lacks. */
export function requireComplete(
  segment: Segment,
  columns: Column[],
  layout: TableLayout,
  options: FaultOptions,
): void {
  const has = (name: string): boolean =>
    columns.some(({ quantity }) => quantity === name) ||
    segment.constants?.[name as Quantity] !== undefined ||
    options[name as keyof FaultOptions] !== undefined ||
    (name === 'reference' && layout.reference !== undefined) ||
    (name === 'slip' && options.slips !== undefined);
  const lacking = required(has).filter((name) => !has(name));
  const constants = lacking.filter(isConstant);
  const unnamed = lacking.filter((name) => name !== 'reference' && !constants.includes(name));
  const unitless = columns
    .filter(({ unit, quantity }) => !unit && /^(depth\d?|moment)$/.test(quantity))
    .map(({ quantity }) => quantity);

  const gaps: [what: string, remedy: string][] = [];
  if (unnamed.length > 0) {
    gaps.push([
      `which columns hold ${unnamed.join(', ')}`,
      columnsRemedy(segment, columns, unnamed),
    ]);
  }
  if (constants.length > 0) {
    const options = constants.map((name) => `\`${name}\``).join(', ');
    gaps.push([`the subfaults' ${constants.join(', ')}`, `Set ${options} (SI units and degrees).`]);
  }
  if (unitless.length > 0) {
    const example = unitless.map((name) => `${name}: ${name === 'moment' ? 'Nm' : 'km'}`);
    gaps.push([
      `the unit of ${unitless.join(', ')}`,
      `Set \`units\`, as in {${example.join(', ')}}.`,
    ]);
  }
  if (lacking.includes('reference')) {
    gaps.push([
      'which point of a subfault its position is',
      `Set \`reference\`: ${REFERENCES.join(', ')}.`,
    ]);
  }
  if (gaps.length === 0) return;
  throw new InputError(
    `does not say ${gaps.map(([what]) => what).join('; nor ')}`,
    { file: segment.table.file },
    gaps.map(([, remedy]) => remedy).join('\n'),
  );
}
