import { InputError } from '../../errors.js';
import { extentOf, sampleGrid, type Extent, type Grid, type Lattice } from '../../grids/grid.js';
import { withoutNoise } from './axis.js';
import { averageOver } from './averaging.js';
import { wholeBox } from './blocks.js';
import { coarsen } from './coarsen.js';
import type { GridRequest, Surface } from './types.js';
import { boxFor, coverageOf, emptyGrid, ON_SAMPLE, readBox } from './window.js';

function within([low, high]: readonly [number, number], limit: number): boolean {
  return low >= -limit - ON_SAMPLE && high <= limit + ON_SAMPLE;
}

export function couldBeDegrees(lattice: Lattice): boolean {
  const { x, y } = extentOf(lattice);
  return within(y, 90 + Math.min(lattice.dy, 1) / 2) && within(x, 540) && x[1] - x[0] <= 370;
}

export function checkDegrees(lattice: Lattice, file: string): void {
  if (couldBeDegrees(lattice)) return;
  const { x, y } = extentOf(lattice);
  const [across, up] = [x, y].map((range) => range.map((v) => +v.toPrecision(9)).join(' to '));
  throw new InputError(
    `x runs from ${across} and y from ${up}, which cannot be longitude and latitude`,
    { file },
    within(x, 90) && within(y, 360)
      ? 'Latitude seems to come first. For a table, set `columns: [y, x, z]`.'
      : 'If these are projected coordinates, name the projection, as in `crs: EPSG:32654`.',
  );
}

/** A surface that circles the globe, cut to one turn; `undefined` for a regional one. */
function oneTurn(surface: Surface): Surface | undefined {
  const { dx, columns } = surface.lattice;
  const period = Math.round(360 / dx);
  if (columns < period || Math.abs(period * dx - 360) > 1e-3 * dx) return undefined;
  return { ...surface, lattice: { ...surface.lattice, columns: period } };
}

function shifted(surface: Surface, turns: number): Surface {
  const x0 = turns === 0 ? surface.lattice.x0 : withoutNoise(surface.lattice.x0 + 360 * turns);
  return { ...surface, lattice: { ...surface.lattice, x0 } };
}

/** The copies of a regional surface, whole turns apart, that meet a window: west to east. */
function copiesMeeting(surface: Surface, window: Extent): Surface[] {
  const [west, east] = coverageOf(surface).x;
  // Copies that only touch the window count when there is nothing better.
  for (const margin of [ON_SAMPLE, -ON_SAMPLE].map((cells) => cells * surface.lattice.dx)) {
    const first = Math.ceil((window.x[0] + margin - east) / 360);
    const length = Math.floor((window.x[1] - margin - west) / 360) - first + 1;
    if (length > 0) return Array.from({ length }, (_, k) => shifted(surface, first + k));
  }
  return [surface];
}

/** Lays pieces with the same rows on the first one's lattice, with NaN between them. */
function stitch(pieces: Grid[], like: Surface, file: string): Grid {
  const { x0, y0, dx, dy, rows } = pieces[0];
  const east = extentOf(pieces[pieces.length - 1]).x[1];
  const columns = Math.ceil((east - x0) / dx - ON_SAMPLE) + 1;
  const grid = emptyGrid({ columns, rows, x0, y0, dx, dy }, like, file);
  grid.values.fill(NaN);
  for (const piece of pieces) {
    const exact = (piece.x0 - x0) / dx;
    const start = Math.abs(exact - Math.round(exact)) < ON_SAMPLE ? Math.round(exact) : exact;
    const inCells = { ...piece, x0: start, y0: 0, dx: 1, dy: 1 };
    const last = Math.min(Math.ceil(start + piece.columns - 1), columns - 1);
    for (let j = 0; j < rows; j++) {
      for (let i = Math.floor(start); i <= last; i++) {
        grid.values[j * columns + i] = sampleGrid(inCells, i, j);
      }
    }
  }
  return grid;
}

/** A surface of one turn, repeated so that it reaches well past both ends of a window. */
function unrolled(surface: Surface, window: Extent, file: string): Surface {
  const { x0, columns } = surface.lattice;
  const first = Math.floor((window.x[0] - x0) / 360) - 1;
  const turns = Math.ceil((window.x[1] - x0) / 360) + 1 - first;
  const { lattice } = shifted(surface, first);
  return {
    ...surface,
    lattice: { ...lattice, columns: turns * columns },
    read: async (box) => new Float64Array((await readBox(surface, box, file)).values),
  };
}

/** Reads a longitude-latitude surface in the window's own longitudes. */
export async function readOnSphere(
  fine: Surface,
  { window, spacing, cells }: GridRequest,
  file: string,
): Promise<Grid> {
  const global = window && oneTurn(fine);
  const surface = spacing ? coarsen(global ?? fine, spacing) : (global ?? fine);
  const averaged = (part: Surface): Surface => (cells ? averageOver(part, cells, true) : part);
  if (!window) return readBox(averaged(surface), wholeBox(averaged(surface).lattice), file);
  if (global) {
    const means = averaged(unrolled(surface, window, file));
    return means.averaged
      ? readBox(means, boxFor(means, window), file)
      : readBox(surface, boxFor(surface, window, true), file);
  }
  const copies = copiesMeeting(surface, window).map(averaged);
  const pieces: Grid[] = [];
  for (const copy of copies) pieces.push(await readBox(copy, boxFor(copy, window), file));
  if (pieces.length === 1 || pieces[0].rows === 0) return pieces[0];
  const whole = stitch(pieces, copies[0], file);
  if (!whole.averaged) return whole;
  const { x, y } = whole.averaged.covers;
  const covers = { x: [x[0], x[1] + 360 * (pieces.length - 1)], y } as const;
  return { ...whole, averaged: { ...whole.averaged, covers } };
}
