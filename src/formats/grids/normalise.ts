import { InputError } from '../../errors.js';
import type { Lattice } from '../../grids/grid.js';
import { Extremes, shortestSingle } from './extremes.js';
import { checkShape } from './limits.js';
import type { Box, GridOptions, NumberArray, StoredGrid, StoredSamples, Surface } from './types.js';
import { metresIn } from './units.js';

/** No measurement is this large: such a value is some program's mark for missing data. */
const ABSURD = 1e20;

const sameLength = (a: number, b: number): boolean => Math.abs(a / b - 1) < 1e-5;

/** An option wins over the variable's own word, and that over its vertical coordinate system. */
function signOf(stored: StoredGrid, options: GridOptions, file: string, notes: string[]): number {
  const system = stored.crs?.vertical?.positive;
  const isCalledDepth = /^(water[ _]?)?depth/i.test(stored.quantity ?? '');
  const stated = stored.positive ?? (isCalledDepth && system === 'up' ? undefined : system);
  const positive = options.positive ?? stated;
  if (!positive && isCalledDepth) {
    throw new InputError(
      `the values are called "${stored.quantity}", but the file does not say which way is positive`,
      { file },
      'Set `positive: down` if the sea floor is positive, or `positive: up` if it is negative.',
    );
  }
  // Files of depths often carry the system of heights above the same datum.
  if (positive !== stated && (stored.positive || stated === 'down')) {
    notes.push(`the file says positive ${stated}; the option says ${positive} and wins`);
  } else if (!options.positive && stated === 'up' && system === 'down') {
    notes.push(
      'the values are said to be positive up, which wins over a coordinate system of depths',
    );
  }
  return positive === 'down' ? -1 : 1;
}

/** The metres in one unit of the values, with the same order of precedence. */
function unitOf(stored: StoredGrid, options: GridOptions, notes: string[]): number {
  const system = stored.crs?.vertical?.unit;
  const own = stored.units ? metresIn(stored.units) : undefined;
  const [name, stated] = own ? [stored.units, own] : [system?.name, system?.metres];
  const metres = options.units ? metresIn(options.units) : stated;
  if (stated && metres && !sameLength(metres, stated)) {
    notes.push(`the file's unit is ${name}; the option says ${options.units} and wins`);
  } else if (!options.units && own && system && !sameLength(own, system.metres)) {
    notes.push(
      `the values' unit is ${name}, which wins over the ${system.name} of their coordinate system; \`units\` settles it`,
    );
  }
  if (stored.units && !metres) {
    notes.push(`the unit "${stored.units}" is no known length, so values are taken as they are`);
  }
  if (!metres && stored.coordinates === 'projected' && sameLength(stored.crs?.unit ?? 1, 0.3048)) {
    notes.push('positions are in feet; if heights are too, set `units: ft`');
  }
  return metres ?? 1;
}

/** Copies a stored block to ascending axes, x fastest. */
function oriented(raw: NumberArray, { columns, rows }: Box, stored: StoredSamples): Float64Array {
  const values = new Float64Array(columns * rows);
  const [alongX, alongY] = stored.transposed ? [rows, 1] : [1, columns];
  for (let j = 0; j < rows; j++) {
    const start = (stored.y.descending ? rows - 1 - j : j) * alongY;
    const row = values.subarray(j * columns, (j + 1) * columns);
    if (alongX === 1) row.set(raw.subarray(start, start + columns));
    else for (let i = 0; i < columns; i++) row[i] = raw[start + i * alongX];
    if (stored.x.descending) row.reverse();
  }
  return values;
}

/** The box along the stored axes that holds a box along ascending ones. */
function storedBox(box: Box, { x, y }: StoredSamples): Box {
  return {
    ...box,
    column: x.descending ? x.count - box.column - box.columns : box.column,
    row: y.descending ? y.count - box.row - box.rows : box.row,
  };
}

async function blankMasked(values: Float64Array, box: Box, mask: StoredSamples): Promise<void> {
  const valid = oriented(await mask.read(storedBox(box, mask)), box, mask);
  for (let k = 0; k < values.length; k++) if (!valid[k]) values[k] = NaN;
}

function blankMarks(values: Float64Array, mark: number): void {
  // Huge marks are often printed with fewer digits in the data than in the header.
  const reach = Math.abs(mark) >= ABSURD && Number.isFinite(mark) ? 1e-4 * Math.abs(mark) : 0;
  for (let k = 0; k < values.length; k++) {
    if (values[k] === mark || Math.abs(values[k] - mark) < reach) values[k] = NaN;
  }
}

function blankOutside(values: Float64Array, [low, high]: readonly [number, number]): void {
  for (let k = 0; k < values.length; k++) if (values[k] < low || values[k] > high) values[k] = NaN;
}

function refuseAbsurd(
  values: Float64Array,
  box: Box,
  { x, y, double }: StoredGrid,
  file: string,
): void {
  for (let k = 0; k < values.length; k++) {
    if (!(Math.abs(values[k]) >= ABSURD)) continue;
    // No option could name an infinity, and it can only be a gap.
    if (!Number.isFinite(values[k])) {
      values[k] = NaN;
      continue;
    }
    const value = double ? values[k] : shortestSingle(values[k]);
    const at = [
      x.first + (box.column + (k % box.columns)) * x.step,
      y.first + (box.row + Math.floor(k / box.columns)) * y.step,
    ];
    throw new InputError(
      `holds the value ${value} at (${at.map((v) => +v.toPrecision(9)).join(', ')}), which it does not declare as missing data`,
      { file },
      `Set \`noData: ${value}\` if it marks missing data.`,
    );
  }
}

export function latticeOf({ x, y }: StoredSamples): Lattice {
  return { columns: x.count, rows: y.count, x0: x.first, y0: y.first, dx: x.step, dy: y.step };
}

/** Settles order, packing, units, sign and missing data, the same way for every format. */
export function normalise(
  stored: StoredGrid,
  options: GridOptions,
  file: string,
): { surface: Surface; warnings: string[]; extremes: Extremes } {
  const { x, y } = stored;
  checkShape(x.count, y.count, file);
  const notes = [...(stored.warnings ?? [])];
  const described = options.areHeights === false ? { ...stored, crs: undefined } : stored;
  const factor = signOf(described, options, file, notes) * unitOf(described, options, notes);
  const scale = factor * (stored.scale ?? 1);
  const offset = factor * (stored.offset ?? 0) + 0;
  const marks = [...stored.missing, options.noData ?? NaN].filter((mark) => !Number.isNaN(mark));
  const wholeLines = stored.transposed
    ? { columns: 1, rows: y.count }
    : { columns: x.count, rows: 1 };
  const chunk = stored.chunk ?? wholeLines;
  const warnings = notes.map((note) => `${file}: ${note}`);
  const lattice = latticeOf(stored);
  const extremes = new Extremes(lattice, scale, offset, !stored.double);
  let { doubtful } = stored;
  const surface: Surface = {
    lattice,
    pixels: stored.pixels,
    double: stored.double,
    chunk: { ...chunk, row: y.descending ? y.count % chunk.rows : 0 },
    async read(box) {
      const raw = await stored.read(storedBox(box, stored));
      const values = oriented(raw, box, stored);
      for (const mark of new Set(marks)) {
        blankMarks(values, raw instanceof Float32Array ? Math.fround(mark) : mark);
      }
      if (stored.validRange) blankOutside(values, stored.validRange);
      for (const mask of stored.masks ?? []) await blankMasked(values, box, mask);
      refuseAbsurd(values, box, stored, file);
      extremes.note(values, box);
      if (doubtful !== undefined && values.includes(doubtful)) {
        warnings.push(
          `${file}: holds ${doubtful}, which NetCDF leaves in bytes that were never written. If it marks missing data, set \`noData: ${doubtful}\`.`,
        );
        doubtful = undefined;
      }
      for (let k = 0; k < values.length; k++) values[k] = values[k] * scale + offset;
      return values;
    },
  };
  return { surface, warnings, extremes };
}
