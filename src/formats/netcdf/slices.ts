import { InputError } from '../../errors.js';
import type { Grid, Lattice } from '../../grids/grid.js';
import { openBinary } from '../grids/binary-file.js';
import { gridFileOf } from '../grids/grid-file.js';
import { checkFitsInMemory } from '../grids/limits.js';
import { declaredBeside } from '../grids/sidecars.js';
import type { Coordinates, GridFile, GridOptions, GridRequest } from '../grids/types.js';
import { textOf, valuesOf } from './dataset.js';
import type { Dimension } from './dimensions.js';
import { fieldOf } from './field.js';
import { openDataset } from './open.js';

export interface NetcdfSlices {
  format: string;
  lattice: Lattice;
  coordinates: Coordinates;
  /** Ascending seconds; `undefined` if the variable has no time axis. */
  times: number[] | undefined;
  /** One for each time, laid out like a grid's values. */
  slices: Grid['values'][];
  warnings: string[];
}

const DISPLACEMENT_NAMES = /^(dz|z|dtopo|uplift|deformation|displacement|uz)$/i;

const SECONDS: [RegExp, number][] = [
  [/^(s|secs?|seconds?|)$/i, 1],
  [/^(ms|milliseconds?)$/i, 1e-3],
  [/^(mins?|minutes?)$/i, 60],
  [/^(h|hrs?|hours?)$/i, 3600],
  [/^(d|days?)$/i, 86400],
];

/** Calendar times this far from their epoch cannot be counted from the earthquake. */
const LATEST_START = 86400;

function timesAlong(
  { name, coordinate, role }: Dimension,
  file: string,
  warnings: string[],
): number[] {
  const units = textOf(coordinate, 'units');
  const [unit, epoch] = units.split(/\s+since\s+/i);
  const seconds = SECONDS.find(([names]) => names.test(unit))?.[1];
  if (!coordinate || !seconds || (!units && role !== 'time')) {
    throw new InputError(
      coordinate
        ? `"${name}" is in "${units}", which is no unit of time`
        : `"${name}" has no times`,
      { file },
      `Give the file a variable "${name}" with the units "seconds".`,
    );
  }
  const times = Array.from(valuesOf(coordinate), (time) => time * seconds);
  if (!times.length || !times.every((time, k) => time > (times[k - 1] ?? -Infinity))) {
    const remedy = 'Write one or more grids, in order of time.';
    throw new InputError(`the times in "${name}" do not ascend`, { file }, remedy);
  }
  if (!epoch || Math.abs(times[0]) < LATEST_START) return times;
  warnings.push(`${file}: times are in ${units}; the first one is taken as t = 0`);
  return times.map((time) => time - times[0]);
}

/** Every step of a NetCDF variable, in metres and positive up. */
export async function readNetcdfSlices(
  path: string,
  options: GridOptions = {},
  request: GridRequest = {},
): Promise<NetcdfSlices> {
  const file = await openBinary(path);
  let close = file.close;
  try {
    const dataset = await openDataset(file);
    close = dataset.close;
    const { steps, gridAt } = fieldOf(dataset, options, DISPLACEMENT_NAMES);
    const declared = await declaredBeside(gridAt(0), path);
    const fileAt = (step: number): GridFile =>
      gridFileOf({ ...gridAt(step), ...declared }, options, path);
    const first = fileAt(0);
    const { format, coordinates, warnings } = first;
    const times = steps && timesAlong(steps, path, warnings);
    const { values, columns, rows, x0, y0, dx, dy } = await first.read(request);
    checkFitsInMemory(values.length * (times?.length ?? 1), path);
    const slices = [values];
    for (let step = 1; step < (times?.length ?? 1); step++) {
      slices.push((await fileAt(step).read(request)).values);
    }
    const lattice = { columns, rows, x0, y0, dx, dy };
    return { format, lattice, coordinates, times, slices, warnings };
  } finally {
    close();
  }
}
