import { InputError } from '../../errors.js';
import { sampleGrid, type Extent, type Lattice } from '../../grids/grid.js';
import { rangeOf } from '../../../amr/index.js';
import { coarsen } from './coarsen.js';
import type { Mapping, Transformation } from './crs/transformation.js';
import type { Box, GridRequest, Surface } from './types.js';
import { boxFor, coverageOf, readBox } from './window.js';

/** Over this many degrees (1 km), a projection is a straight line to within centimetres. */
const STRAIGHT = 0.01;

/** The longitudes and latitudes that a projected area spans, and the degrees in one of its units. */
function footprintOf(
  { x, y }: Extent,
  inverse: Mapping,
): { extent: Extent; perUnit: { x: number; y: number } } {
  const at = (u: number, v: number): number[] =>
    inverse([x[0] + u * (x[1] - x[0]), y[0] + v * (y[1] - y[0])]);
  const [lon, lat] = at(0.5, 0.5);
  const nearCentre = (other: number): number => other - 360 * Math.round((other - lon) / 360);
  const steps = Array.from({ length: 65 }, (_, k) => k / 64);
  const points = steps.flatMap((t) => [at(t, 0), at(t, 1), at(0, t), at(1, t)]);
  const cosine = Math.cos((lat * Math.PI) / 180);
  const [lonBeside, latBeside] = at(0.5, 0.501);
  const arc = Math.hypot((nearCentre(lonBeside) - lon) * cosine, latBeside - lat);
  const perUnit = arc / (0.001 * (y[1] - y[0]));
  return {
    extent: {
      x: rangeOf(points.map((point) => nearCentre(point[0]))),
      y: rangeOf(points.map((point) => point[1])),
    },
    perUnit: { x: perUnit / cosine, y: perUnit },
  };
}

/** The projected position of every sample of a box, exact at intervals and linear between. */
function project(box: Box, { x0, y0, dx, dy }: Lattice, forward: Mapping): Float64Array[] {
  const xs = new Float64Array(box.columns * box.rows);
  const ys = new Float64Array(xs.length);
  const stride = Math.min(Math.ceil(STRAIGHT / dx), 64);
  for (let j = 0; j < box.rows; j++) {
    const at = (i: number): number[] =>
      forward([x0 + (box.column + i) * dx, y0 + (box.row + j) * dy]);
    for (let start = 0, from = at(0); start < box.columns; start += stride) {
      const to = at(start + stride);
      for (let i = 0; i < Math.min(stride, box.columns - start); i++) {
        xs[j * box.columns + start + i] = from[0] + ((to[0] - from[0]) * i) / stride;
        ys[j * box.columns + start + i] = from[1] + ((to[1] - from[1]) * i) / stride;
      }
      from = to;
    }
  }
  return [xs, ys];
}

/** Resamples a projected surface bilinearly to longitude and latitude, at its own resolution. */
export function reproject(
  fine: Surface,
  { forward, inverse }: Transformation,
  spacing: GridRequest['spacing'],
  file: string,
): Surface {
  const covered = coverageOf(fine);
  const { extent, perUnit } = footprintOf(covered, inverse);
  if (![...extent.x, ...extent.y, perUnit.x].every(Number.isFinite) || !(perUnit.x > 0)) {
    const remedy = 'Check that `crs` names the system of these coordinates.';
    throw new InputError('its edges lie outside its coordinate system', { file }, remedy);
  }
  const needed = spacing && Math.min(spacing.x / perUnit.x, spacing.y / perUnit.y);
  const source = needed ? coarsen(fine, { x: needed, y: needed }) : fine;
  const cell = Math.min(source.lattice.dx, source.lattice.dy);
  const [width, height] = [extent.x[1] - extent.x[0], extent.y[1] - extent.y[0]];
  const columns = Math.ceil(width / (cell * perUnit.x));
  const rows = Math.ceil(height / (cell * perUnit.y));
  const [dx, dy] = [width / columns, height / rows];
  const lattice = { columns, rows, x0: extent.x[0] + dx / 2, y0: extent.y[0] + dy / 2, dx, dy };
  return {
    lattice,
    pixels: true,
    double: source.double,
    // Square blocks keep the projected box around each of them small.
    chunk: { columns: 1024, rows: 1024, row: 0 },
    async read(box) {
      const [xs, ys] = project(box, lattice, forward);
      const grid = await readBox(source, boxFor(source, { x: rangeOf(xs), y: rangeOf(ys) }), file);
      return xs.map((x, k) => {
        const y = ys[k];
        const inside =
          x >= covered.x[0] && x <= covered.x[1] && y >= covered.y[0] && y <= covered.y[1];
        return inside ? sampleGrid(grid, x, y) : NaN;
      });
    },
  };
}
