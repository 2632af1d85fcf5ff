/** Frames of a mapped domain, sampled at the pixels of its chart. */
import type { BlockPoint, CellRange, Geometry, Mapping, Snapshot } from '../../../amr/index.js';
import { filePixels, pointOf } from '../../grids/chart.js';
import type { Variables } from '../../model/variables.js';
import { patchesOf, readCell, type FramePatch } from './cells.js';

/** A point of a patch, in cells from its lower left corner. */
interface Spot {
  patch: FramePatch;
  u: number;
  v: number;
}

const within = (index: number, last: number): number => Math.min(Math.max(index, 0), last);

/** Reads a snapshot anywhere. Every value is a mean of cells nearby, so none overshoots. */
class Reader {
  private readonly levels: Map<number, FramePatch>[] = [];
  private readonly ghosts = new Map<FramePatch, Float64Array[]>();
  private readonly corners: Float64Array[];

  constructor(
    private readonly snapshot: Snapshot,
    private readonly variables: Variables,
    private readonly geometry: Geometry,
  ) {
    this.corners = [0, 1, 2, 3].map(() => new Float64Array(snapshot.names.length));
    for (const patch of patchesOf(snapshot)) {
      const { level, column, row } = patch;
      (this.levels[level] ??= new Map()).set(this.keyOf(level, column, row), patch);
    }
  }

  /** `column` and `row` are those of level 0. */
  spotAt(column: number, row: number): Spot {
    for (let level = this.levels.length - 1; ; level--) {
      const [u, v] = [column * 2 ** level, row * 2 ** level];
      const patch = this.levels[level]?.get(this.keyOf(level, u, v));
      if (patch) return { patch, u: u - patch.column, v: v - patch.row };
    }
  }

  /** Bilinear where all four cells are unmasked, and else the cell's own value. */
  read({ patch, u, v }: Spot, into: Float64Array, withGhosts = true): Float64Array {
    const last = patch.columns - 1;
    const own = (i: number, j: number, values: Float64Array): Float64Array =>
      readCell(patch, within(j, last) * patch.columns + within(i, last), values);
    const [west, south] = [Math.floor(u - 0.5), Math.floor(v - 0.5)];
    const corners = this.corners.map((scratch, k) => {
      const [i, j] = [west + (k & 1), south + (k >> 1)];
      if (!withGhosts) return own(i, j, scratch.slice());
      const isInside = within(i, last) === i && within(j, last) === j;
      return isInside ? own(i, j, scratch) : this.ghost(patch, i, j);
    });
    if (corners.some(this.variables.isMasked)) return own(Math.floor(u), Math.floor(v), into);
    const [east, north] = [u - 0.5 - west, v - 0.5 - south];
    const [a, b, c, d] = corners;
    for (let k = 0; k < into.length; k++) {
      const below = a[k] + east * (b[k] - a[k]);
      into[k] = below + north * (c[k] + east * (d[k] - c[k]) - below);
    }
    return into;
  }

  /** Grid lines bend at a seam, so a cell beyond the patch is read where its own lines would put it. */
  private ghost(patch: FramePatch, i: number, j: number): Float64Array {
    if (!this.ghosts.has(patch)) this.ghosts.set(patch, []);
    const known = this.ghosts.get(patch) as Float64Array[];
    return (known[(j + 1) * (patch.columns + 2) + i + 1] ??= this.read(
      this.spotOf(pointOf(patch, i + 0.5, j + 0.5, this.geometry)),
      new Float64Array(this.snapshot.names.length),
      false,
    ));
  }

  private spotOf({ block, u, v }: BlockPoint): Spot {
    const { geometry } = this;
    const mapping = geometry.mapping as Mapping;
    return this.spotAt(...geometry.indexOf(0, ...mapping.coordinates(mapping.point(block, u, v))));
  }

  private keyOf(level: number, column: number, row: number): number {
    const { size } = this.snapshot;
    return (
      (Math.floor(row / size) * this.geometry.columns(level)) / size + Math.floor(column / size)
    );
  }
}

/** A pixel takes the value at its centre, and is missing beyond the domain. */
export function chartSampler(
  grid: CellRange,
  geometry: Geometry,
): (snapshot: Snapshot, variables: Variables) => Float32Array[] {
  const filed = filePixels(grid, geometry);
  return (snapshot, variables) => {
    const reader = new Reader(snapshot, variables, geometry);
    const planes = variables.list.map(() => new Float32Array(filed.length / 2).fill(NaN));
    const stored = new Float64Array(snapshot.names.length);
    for (let j = 0, pixel = 0; j < grid.rows; j++) {
      const y = geometry.y(grid.level, grid.row + j + 0.5);
      for (let i = 0; i < grid.columns; i++, pixel++) {
        if (Number.isNaN(filed[2 * pixel])) continue;
        const place = { x: geometry.x(grid.level, grid.column + i + 0.5), y };
        reader.read(reader.spotAt(filed[2 * pixel], filed[2 * pixel + 1]), stored);
        for (let k = 0; k < planes.length; k++)
          planes[k][pixel] = variables.list[k].value(stored, place);
      }
    }
    return planes;
  };
}
