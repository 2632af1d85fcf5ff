/** Reading a snapshot's cells: one by one, or as the mean of several. */
import type { CellRange } from '../../../amr/geometry.js';
import { compassAt, dot } from '../../../solvers/shallow-water/globe/vectors.js';
import type { VariableDescription } from '../../formats/writers/raster.js';
import type { Snapshot } from '../../records/snapshot.js';

export interface FramePatch extends CellRange {
  /** Name by name, row by row from the south. */
  values: Float64Array;
}

export interface FrameWriter {
  write(snapshot: Snapshot, meaning: CellMeaning): void;
  close?(): void;
}

export function patchesOf({ size, names, patches, values }: Snapshot): FramePatch[] {
  const length = names.length * size * size;
  return Array.from({ length: patches.length / 3 }, (_, k) => ({
    level: patches[3 * k],
    column: patches[3 * k + 1],
    row: patches[3 * k + 2],
    columns: size,
    rows: size,
    values: values.subarray(k * length, (k + 1) * length),
  }));
}

/** Gathers one cell's value of each name. */
export function readCell(patch: FramePatch, cell: number, into: Float64Array): Float64Array {
  const plane = patch.columns * patch.rows;
  for (let k = 0; k < into.length; k++) into[k] = patch.values[k * plane + cell];
  return into;
}

/** What a cell's stored values say. */
export interface CellMeaning {
  /** What frames show. */
  variables: VariableDescription[];
  /** Whether `variable` must be told where the values are from. */
  needsPlace?: boolean;
  variable(index: number, stored: Float64Array, place?: { x: number; y: number }): number;
  isDry(stored: Float64Array): boolean;
}

const WATER_VARIABLES = [
  { name: 'eta', units: 'm', longName: 'water surface, on the datum of the DEM' },
  { name: 'depth', units: 'm', longName: 'water depth' },
  { name: 'u', units: 'm s-1', longName: 'depth-averaged velocity along x, or eastward' },
  { name: 'v', units: 'm s-1', longName: 'depth-averaged velocity along y, or northward' },
  { name: 'bed', units: 'm', longName: 'elevation of the ground' },
];

export const waterIndices = (names: string[]): number[] =>
  ['eta', 'hu', 'hv', 'bed'].map((name) => names.indexOf(name));

/** Without a `dryDepth` there is no water, and the fields stand for themselves. */
export function meaningOf(names: string[], dryDepth?: number): CellMeaning {
  if (dryDepth === undefined) {
    return {
      variables: names.map((name) => ({ name, units: '1', longName: name })),
      variable: (index, stored) => stored[index],
      isDry: () => false,
    };
  }
  const [eta, hu, hv, bed] = waterIndices(names);
  const [hx, hy, hz] = ['hx', 'hy', 'hz'].map((name) => names.indexOf(name));
  const isInSpace = hu < 0;
  const discharge = (stored: Float64Array, axis: number, place = { x: NaN, y: NaN }): number =>
    isInSpace
      ? dot({ x: stored[hx], y: stored[hy], z: stored[hz] }, compassAt(place.x, place.y)[axis])
      : stored[axis === 0 ? hu : hv];
  const isDry = (stored: Float64Array): boolean => stored[eta] - stored[bed] <= dryDepth;
  return {
    variables: WATER_VARIABLES,
    needsPlace: isInSpace,
    isDry,
    variable(index, stored, place) {
      const depth = stored[eta] - stored[bed];
      if (index === 4) return stored[bed];
      if (isDry(stored)) return index === 0 ? NaN : 0;
      return index === 0
        ? stored[eta]
        : index === 1
          ? depth
          : discharge(stored, index - 2, place) / depth;
    },
  };
}

/**
 * The mean of the wet cells or of the dry ones, whichever cover more. Blending them would raise
 * the sea towards the height of the land beside it.
 */
export class CellMean {
  /** The wet cells' sums and then their area, and the same for the dry ones. */
  private readonly sums: Float64Array;

  constructor(
    private readonly count: number,
    private readonly meaning: CellMeaning,
  ) {
    this.sums = new Float64Array(2 * (count + 1));
  }

  add(stored: Float64Array, area: number): void {
    const { sums, count } = this;
    const first = this.meaning.isDry(stored) ? count + 1 : 0;
    for (let k = 0; k < count; k++) sums[first + k] += area * stored[k];
    sums[first + count] += area;
  }

  /** Writes the mean, and starts anew. */
  take(into: Float64Array): Float64Array {
    const { sums, count } = this;
    const first = sums[count] >= sums[2 * count + 1] ? 0 : count + 1;
    for (let k = 0; k < count; k++) into[k] = sums[first + k] / sums[first + count];
    sums.fill(0);
    return into;
  }
}
