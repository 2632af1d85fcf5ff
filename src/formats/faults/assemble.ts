// From a layout and the user's options to checked subfaults.
import { InputError } from '../../errors.js';
import type { Row } from '../text/table.js';
import { checkSubfault, checkSubfaultCount } from './check.js';
import { CONSTANT_OPTIONS, type FaultOptions, type Layout, type Segment } from './layout.js';
import type { Quantity, Values } from './quantities.js';
import { findColumns, labelsOf, rowReader } from './records.js';
import {
  areaOf,
  DEFAULT_RIGIDITY,
  seismicMoment,
  type Ground,
  type Point,
  type Reference,
  type Subfault,
} from './subfault.js';
import { assumeUnits, requireComplete } from './unsaid.js';

export interface Fault {
  format: Layout['format'];
  subfaults: Subfault[];
  /** False if the file gives x and y on a plane. */
  geographic: boolean;
  warnings: string[];
}

const isRock = (rigidity: number): boolean => rigidity >= 1e9 && rigidity <= 2e11;

/** `values` holds all that `requireComplete` asks for. */
function toSubfault(given: Values, reference: Reference, ground: Ground): Subfault {
  const values = given as Required<Values>;
  const point = (vertex: string): Point => ({
    x: values[`${ground.geographic ? 'lon' : 'x'}${vertex}` as Quantity],
    y: values[`${ground.geographic ? 'lat' : 'y'}${vertex}` as Quantity],
    depth: values[`depth${vertex}` as Quantity],
  });
  const { strike, dip, rake, length, width, slip } = values;
  const subfault: Subfault =
    given.depth1 === undefined
      ? { ...point(''), strike, dip, rake, length, width, slip, reference }
      : { vertices: [point('1'), point('2'), point('3')], strike, rake, slip };
  for (const key of ['rigidity', 'ruptureTime', 'riseTime', 'accelerationTime'] as const) {
    if (given[key] !== undefined) subfault[key] = given[key];
  }
  if (given.decelerationTime !== undefined) {
    subfault.riseTime ??= (given.accelerationTime ?? 0) + given.decelerationTime;
  }
  if (given.moment !== undefined) {
    const stiffSlip = given.moment / areaOf(subfault, ground);
    if (given.slip === undefined) subfault.slip = stiffSlip / values.rigidity;
    // The ratio is rounding noise where a subfault barely slips.
    else if (isRock(stiffSlip / slip)) subfault.rigidity ??= stiffSlip / slip;
  }
  return subfault;
}

/** The rows to use, each with the slip that the `slips` option gives it. */
function chooseRows(segment: Segment, options: FaultOptions): [Row, Values][] {
  const { file, rows } = segment.table;
  if (!options.slips) return rows.map((row) => [row, {}]);
  const column = labelsOf(segment, options)?.findIndex(({ name }) =>
    /^(name|unitsrc|id|no)$/.test(name),
  );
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

/** Gives subfaults the one rigidity that makes their moment the file's total. */
function matchMoment(subfaults: Subfault[], moment: number, ground: Ground): void {
  if (subfaults.some(({ rigidity }) => rigidity !== undefined)) return;
  const rigidity = (DEFAULT_RIGIDITY * moment) / seismicMoment(subfaults, ground);
  if (isRock(rigidity)) for (const subfault of subfaults) subfault.rigidity = rigidity;
}

export function assembleFault(file: string, layout: Layout, options: FaultOptions): Fault {
  const rowCount = layout.segments.reduce((sum, { table }) => sum + table.rows.length, 0);
  checkSubfaultCount(rowCount, { file });
  const warnings = new Set(layout.warnings);
  const overrides: Values = {};
  for (const key of CONSTANT_OPTIONS) if (options[key] !== undefined) overrides[key] = options[key];
  const reference = (options.reference ?? layout.reference) as Reference;
  const ground = { geographic: true };

  const subfaults = layout.segments.flatMap((segment) => {
    const all = findColumns(segment, layout, options);
    const columns = all.filter(({ quantity }) => !(quantity in overrides));
    for (const { quantity } of all.filter((column) => !columns.includes(column))) {
      warnings.add(`the option \`${quantity}\` replaces the file's own column`);
    }
    for (const warning of assumeUnits(columns)) warnings.add(warning);
    requireComplete(segment, columns, layout, options);
    ground.geographic = !columns.some(({ quantity }) => /^x1?$/.test(quantity));
    const readRow = rowReader(segment, columns, layout);
    return chooseRows(segment, options).map(([row, slip]) => {
      const values = { ...segment.constants, ...readRow(row), ...overrides, ...slip };
      const subfault = toSubfault(values, reference, ground);
      checkSubfault(subfault, ground, { file, line: row.line });
      return subfault;
    });
  });
  checkSubfaultCount(subfaults.length, { file, key: 'slips' });
  if (layout.moment) matchMoment(subfaults, layout.moment, ground);
  const named = [...warnings].map((warning) => `${file}: ${warning}`);
  return { format: layout.format, subfaults, ...ground, warnings: named };
}
