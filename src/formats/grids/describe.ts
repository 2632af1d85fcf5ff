import { InputError } from '../../errors.js';
import { extentOf, sampleGrid, type Grid } from '../../grids/grid.js';
import { withoutNoise } from './axis.js';
import { blocksOf, wholeBox } from './blocks.js';
import type { OpenGrid } from './grid-file.js';
import { couldBeDegrees } from './longitudes.js';
import { openGrid } from './open.js';
import type { Coordinates, GridFile, GridOptions, Surface } from './types.js';
import { coverageOf, ON_SAMPLE } from './window.js';

export interface GridDescription {
  kind: 'grid';
  format: string;
  columns: number;
  rows: number;
  /** The first and the last sample position. */
  x: number[];
  y: number[];
  spacing: number[];
  pixels: boolean;
  coordinates: Coordinates;
  /** `null` if every sample is missing. */
  min: number | null;
  max: number | null;
  missing: number;
  /** The bilinear value at the point asked for; `null` in a gap. */
  value?: number | null;
  warnings: string[];
}

async function statisticsOf(
  surface: Surface,
): Promise<Pick<GridDescription, 'min' | 'max' | 'missing'>> {
  let [min, max, missing] = [Infinity, -Infinity, 0];
  for (const block of blocksOf(surface, wholeBox(surface.lattice))) {
    const values = await surface.read(block);
    for (let k = 0; k < values.length; k++) {
      if (values[k] < min) min = values[k];
      if (values[k] > max) max = values[k];
      if (Number.isNaN(values[k])) missing++;
    }
  }
  return min <= max ? { min, max, missing } : { min: null, max: null, missing };
}

/** A point that is on a sample but for rounding takes no part of a missing neighbour. */
function sampleNear(grid: Grid, x: number, y: number): number {
  const [u, v] = [(x - grid.x0) / grid.dx, (y - grid.y0) / grid.dy].map((index) =>
    Math.abs(index - Math.round(index)) < ON_SAMPLE ? Math.round(index) : index,
  );
  return sampleGrid({ ...grid, x0: 0, y0: 0, dx: 1, dy: 1 }, u, v);
}

/** The point is in the file's own coordinates or, failing that, in degrees. */
async function valueAt(file: GridFile, [x, y]: readonly [number, number]): Promise<number | null> {
  const window = { x: [x, x], y: [y, y] } as const;
  const { coordinates, lattice } = file;
  const mayBeDegrees =
    Math.abs(x) <= 540 &&
    Math.abs(y) <= 90 &&
    (coordinates === 'projected' || couldBeDegrees(lattice));
  let grid = await file.read({ window });
  if (grid.columns === 0 && mayBeDegrees) grid = await file.read({ window, geographic: true });
  if (grid.columns === 0) {
    const covered = coverageOf(file);
    const [across, up] = [covered.x, covered.y].map((range) =>
      range.map(withoutNoise).join(' to '),
    );
    const remedy = `It covers x from ${across} and y from ${up}.`;
    throw new InputError(`(${x}, ${y}) lies outside the grid`, { file: file.path }, remedy);
  }
  const value = sampleNear(grid, x, y);
  return Number.isNaN(value) ? null : value;
}

/** Why a run on the sphere would refuse a file that claims a place on it. */
async function placementRefusal(file: OpenGrid): Promise<string[]> {
  try {
    if (file.namesSystem) await file.place();
    return [];
  } catch (error) {
    if (error instanceof InputError) return [error.message];
    throw error;
  }
}

/** What `info` shows of a grid. The file is streamed, so it may be of any size. */
export async function describeGrid(
  path: string,
  options: GridOptions = {},
  at?: readonly [number, number],
): Promise<GridDescription> {
  const file = await openGrid(path, options);
  try {
    const { format, lattice, pixels, coordinates, warnings } = file;
    const sample = at && { value: await valueAt(file, at) };
    const { x, y } = extentOf(lattice);
    const statistics = await statisticsOf(file.surface);
    const marks = file.extremes.warnings(false).map((note) => `${path}: ${note}`);
    const unplaced = await placementRefusal(file);
    return {
      kind: 'grid',
      format,
      columns: lattice.columns,
      rows: lattice.rows,
      x: x.map(withoutNoise),
      y: y.map(withoutNoise),
      spacing: [lattice.dx, lattice.dy],
      pixels,
      coordinates,
      ...statistics,
      ...sample,
      warnings: [...warnings, ...marks, ...unplaced],
    };
  } finally {
    file.close();
  }
}
