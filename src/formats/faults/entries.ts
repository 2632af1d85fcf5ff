// What the file and the options together say of each subfault.
import { checkSubfaultCount } from './check.js';
import { InputError } from '../../errors.js';
import type { Row } from '../text/table.js';
import {
  CONSTANT_OPTIONS,
  type Entry,
  type FaultOptions,
  type KeyedLayout,
  type Layout,
  type Segment,
} from './layout.js';
import type { Quantity, Values } from './quantities.js';
import { findColumns, labelsOf, ROW_NAME, rowReader } from './records.js';
import { assumeUnits, requireComplete, requireValues } from './unsaid.js';

const replaces = (quantity: string, what: string): string =>
  `the option \`${quantity}\` replaces the file's own ${what}`;

/** The rows to use, each with the slip that the `slips` option gives it. */
function chooseRows(segment: Segment, options: FaultOptions): [Row, Values][] {
  const { file, rows } = segment.table;
  if (!options.slips) return rows.map((row) => [row, {}]);
  const column = labelsOf(segment, options)?.findIndex(({ name }) => ROW_NAME.test(name));
  if (column === undefined || column < 0) {
    const remedy = 'Leave out `slips`, or head a column "name".';
    throw new InputError('has no column of names', { file, key: 'slips' }, remedy);
  }
  const byName = new Map(rows.map((row) => [row.fields[column]?.toLowerCase(), row]));
  return Object.entries(options.slips).map(([name, slip]) => {
    // NOAA writes both kisz24b and kiszb24.
    const lower = name.toLowerCase();
    const row = byName.get(lower) ?? byName.get(lower.replace(/(\d+)([a-z])$/, '$2$1'));
    if (row) return [row, { slip }];
    const remedy = `Its names look like "${rows[0].fields[column]}".`;
    throw new InputError(`has no row named "${name}"`, { file, key: 'slips' }, remedy);
  });
}

function refuseTableOptions(file: string, { format }: KeyedLayout, options: FaultOptions): void {
  const keys = ['columns', 'slips', ...(format === 'geojson' ? [] : ['units'])];
  const key = keys.find((name) => options[name as keyof FaultOptions] !== undefined);
  if (key === undefined) return;
  throw new InputError(`a ${format} file has no columns`, { file }, `Leave out \`${key}\`.`);
}

/** The entries of each segment. What was assumed or replaced is added to `warnings`. */
export function readEntries(
  file: string,
  layout: Layout,
  options: FaultOptions,
  warnings: Set<string>,
): { groups: Entry[][]; geographic: boolean } {
  const overrides: Values = {};
  for (const key of CONSTANT_OPTIONS) if (options[key] !== undefined) overrides[key] = options[key];
  if ('entries' in layout) {
    refuseTableOptions(file, layout, options);
    const entries = layout.entries.map((entry) => {
      for (const [quantity, value] of Object.entries(overrides)) {
        const own = entry.values[quantity as Quantity];
        if (own !== undefined && own !== value) warnings.add(replaces(quantity, 'value'));
      }
      return requireValues({ ...entry, values: { ...entry.values, ...overrides } });
    });
    return { groups: [entries], geographic: true };
  }

  const rowCount = layout.segments.reduce((sum, { table }) => sum + table.rows.length, 0);
  checkSubfaultCount(rowCount, { file });
  let geographic = true;
  const groups = layout.segments.map((segment) => {
    const all = findColumns(segment, layout, options);
    const columns = all.filter(({ quantity }) => !(quantity in overrides));
    for (const { quantity } of all.filter((column) => !columns.includes(column))) {
      warnings.add(replaces(quantity, 'column'));
    }
    for (const warning of assumeUnits(columns)) warnings.add(warning);
    requireComplete(segment, all, layout, options);
    if (layout.format !== 'mudpy' && columns.some(({ quantity }) => quantity === 'strikeSlip')) {
      warnings.add('took positive strike slip as left-lateral, and positive dip slip as a thrust');
    }
    geographic = !columns.some(({ quantity }) => /^x1?$/.test(quantity));
    const readRow = rowReader(segment, columns, layout);
    return chooseRows(segment, options).map(([row, slip]) => ({
      origin: { file, line: row.line },
      values: { ...segment.constants, ...readRow(row), ...overrides, ...slip },
    }));
  });
  return { groups, geographic };
}
