// What a fault file leaves unsaid: some of it is safe to assume, the rest must come from options.
import { InputError } from '../../errors.js';
import { listColumns } from '../text/header.js';
import { CONSTANT_OPTIONS, type FaultOptions, type Layout, type Segment } from './layout.js';
import type { Quantity } from './quantities.js';
import type { Column } from './records.js';
import { REFERENCES } from './subfault.js';

const isDepth = ({ quantity }: Column): boolean => quantity.startsWith('depth');

/** Gives sizes the unit of the depth, and slip metres, where they have none. Returns warnings. */
export function assumeUnits(columns: Column[]): string[] {
  const depthUnit = columns.find((column) => isDepth(column) && column.unit)?.unit;
  const assumed: string[] = [];
  for (const column of columns) {
    if (column.unit) continue;
    if (column.quantity === 'slip') column.unit = 'm';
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
  return [...shape, 'rake', !has('slip') && has('moment') ? 'rigidity' : 'slip'];
}

/** Refuses the segment, naming at once everything that it lacks. */
export function requireComplete(
  segment: Segment,
  columns: Column[],
  layout: Layout,
  options: FaultOptions,
): void {
  const has = (name: string): boolean =>
    columns.some(({ quantity }) => quantity === name) ||
    segment.constants?.[name as Quantity] !== undefined ||
    options[name as keyof FaultOptions] !== undefined ||
    (name === 'reference' && layout.reference !== undefined) ||
    (name === 'slip' && options.slips !== undefined);
  const lacking = required(has).filter((name) => !has(name));
  const constants = lacking.filter((name) =>
    (CONSTANT_OPTIONS as readonly string[]).includes(name),
  );
  const unnamed = lacking.filter((name) => name !== 'reference' && !constants.includes(name));
  const unitless = columns
    .filter(({ unit, quantity }) => !unit && /^(depth\d?|moment)$/.test(quantity))
    .map(({ quantity }) => quantity);

  const gaps: [what: string, remedy: string][] = [];
  if (unnamed.length > 0) {
    const found = listColumns(segment.table, segment.labels);
    gaps.push([
      `which columns hold ${unnamed.join(', ')}`,
      `\`columns\`, as in {${unnamed[0]}: 1} or [lon, lat, depth, ...]; the file's are ${found}`,
    ]);
  }
  if (constants.length > 0) {
    const options = constants.map((name) => `\`${name}\``).join(', ');
    gaps.push([`the subfaults' ${constants.join(', ')}`, `${options} (SI units and degrees)`]);
  }
  if (unitless.length > 0) {
    const example = unitless.map((name) => `${name}: ${name === 'moment' ? 'Nm' : 'km'}`);
    gaps.push([`the unit of ${unitless.join(', ')}`, `\`units\`, as in {${example.join(', ')}}`]);
  }
  if (lacking.includes('reference')) {
    gaps.push([
      'which point of a subfault its position is',
      `\`reference\`: ${REFERENCES.join(', ')}`,
    ]);
  }
  if (gaps.length === 0) return;
  throw new InputError(
    `does not say ${gaps.map(([what]) => what).join('; nor ')}`,
    { file: segment.table.file },
    gaps.map(([, remedy]) => `Set ${remedy}.`).join('\n'),
  );
}
