/** The coarse sea on which the adjoint is solved: one raster over the domain's chart. */
import { boxIntersection, type Box, type Domain } from '../../../amr/index.js';
import type { Places } from '../../case/places.js';
import type { Position } from '../../grids/grid.js';
import { holds, valueAt, type Layer } from '../../grids/layered.js';
import type { TsunamiInputs } from '../data.js';
import { isOpenSide } from '../sides/open.js';

/** The side, in cells, of the tiles over which the adjoint is stored. */
export const TILE = 4;
const MOST_CELLS = 2 ** 17;
const FEWEST_CELLS = 2 ** 10;
/** With cells this many times the mesh's finest, the adjoint takes 1/64 of a fine mesh's updates. */
const COARSENESS = 4;
/**
 * No water is taken as shallower than this share of the deepest. Coarse cells would hold a wave back
 * in a harbour or on a shelf, and the adjoint may be early but must not be late.
 */
const LEAST_DEPTH_SHARE = 0.04;

/** Equal cells that fill a box, row by row from the south. */
export interface Raster {
  box: Box;
  columns: number;
  rows: number;
  dx: number;
  dy: number;
  /** Whether x and y are periodic. */
  wraps: [boolean, boolean];
}

export interface CoarseSea extends Raster {
  /** 0 on land. */
  depth: Float64Array;
  /** Of each row's cells, and of all cells, in metres. */
  widths: number[];
  height: number;
  /** The length of each row's northern faces. */
  northLengths: number[];
  /** By side, whether waves leave there. */
  isOpen: boolean[];
}

/** An index along an axis, wrapped or kept within it. */
export function within(index: number, count: number, wraps: boolean): number {
  return wraps ? ((index % count) + count) % count : Math.min(Math.max(index, 0), count - 1);
}

export function cellAt(
  { box, columns, rows, dx, dy, wraps }: Raster,
  x: number,
  y: number,
): number {
  const i = within(Math.floor((x - box.x[0]) / dx), columns, wraps[0]);
  return within(Math.floor((y - box.y[0]) / dy), rows, false) * columns + i;
}

export const centreOfCell = ({ box, columns, dx, dy }: Raster, cell: number): Position => ({
  x: box.x[0] + ((cell % columns) + 0.5) * dx,
  y: box.y[0] + (Math.floor(cell / columns) + 0.5) * dy,
});

function rasterOver({ x, y, shape, boundaries }: Domain, finestCell: number): Raster {
  const [width, height] = [x[1] - x[0], y[1] - y[0]];
  const sideFor = (cells: number): number => Math.sqrt((width * height) / cells);
  const side = Math.max(
    Math.min(COARSENESS * finestCell, sideFor(FEWEST_CELLS)),
    sideFor(MOST_CELLS),
    // A channel narrower than a tile still has one across it.
    (Math.max(width, height) * TILE) / MOST_CELLS,
  );
  const [columns, rows] = [width, height].map(
    (extent) => TILE * Math.max(Math.floor(extent / side / TILE + 1e-6), 1),
  );
  return {
    box: { x, y },
    columns,
    rows,
    dx: width / columns,
    dy: height / rows,
    wraps: shape ? [true, false] : [boundaries[0] === 'periodic', boundaries[2] === 'periodic'],
  };
}

/** Marks each cell that holds a sample below sea level, so that no strait or harbour is closed. */
function markWater(
  raster: Raster,
  { grid, box }: Layer,
  seaLevel: number,
  isWet: Uint8Array,
): void {
  const { columns, rows, x0, y0, dx, dy, values } = grid;
  if (values.length === 1) return;
  const held = boxIntersection(box, raster.box);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      if (values[j * columns + i] < seaLevel && holds(held, x0 + i * dx, y0 + j * dy))
        isWet[cellAt(raster, x0 + i * dx, y0 + j * dy)] = 1;
    }
  }
}

/** The mean of four samples in each cell. */
function depthsOn(raster: Raster, { dems, parameters }: TsunamiInputs): Float64Array {
  const { box, columns, rows, dx, dy } = raster;
  const depth = new Float64Array(columns * rows);
  for (let j = 0; j < 2 * rows; j++) {
    for (let i = 0; i < 2 * columns; i++) {
      const bed = valueAt(dems, box.x[0] + (i + 0.5) * (dx / 2), box.y[0] + (j + 0.5) * (dy / 2));
      if (bed < parameters.seaLevel)
        depth[(j >> 1) * columns + (i >> 1)] += 0.25 * (parameters.seaLevel - bed);
    }
  }
  const isWet = new Uint8Array(depth.length);
  for (const dem of dems) markWater(raster, dem, parameters.seaLevel, isWet);
  const least = LEAST_DEPTH_SHARE * depth.reduce((a, b) => Math.max(a, b));
  return depth.map((own, k) => (own > 0 || isWet[k] ? Math.max(own, least) : 0));
}

export function coarseSea(data: TsunamiInputs, finestLevel: number, places: Places): CoarseSea {
  const { geometry } = places;
  const { domain } = geometry;
  const raster = rasterOver(domain, Math.sqrt(geometry.dx(finestLevel) * geometry.dy(finestLevel)));
  const { rows, dx, dy } = raster;
  const lengthsAt = (share: number): number[] =>
    Array.from({ length: rows }, (_, j) => dx * places.scaleAt(domain.y[0] + (j + share) * dy).x);
  return {
    ...raster,
    depth: depthsOn(raster, data),
    widths: lengthsAt(0.5),
    height: dy * places.scaleAt(0).y,
    northLengths: lengthsAt(1),
    isOpen: domain.boundaries.map((_, side) => isOpenSide(domain, side)),
  };
}
