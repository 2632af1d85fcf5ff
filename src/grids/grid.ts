/** In the domain's coordinates. */
export interface Position {
  x: number;
  y: number;
}

/** Closed, ascending ranges: degrees on the sphere, metres on a plane. */
export interface Extent {
  x: readonly [number, number];
  y: readonly [number, number];
}

/** Evenly spaced sample positions: sample (i, j) lies at (x0 + i dx, y0 + j dy), dx, dy > 0. */
export interface Lattice {
  columns: number;
  rows: number;
  x0: number;
  y0: number;
  dx: number;
  dy: number;
}

/**
 * Samples of a surface that is bilinear between them: x fastest, south row first, NaN where
 * missing. `values` lies in a SharedArrayBuffer, so threads read it without a copy.
 */
export interface Grid extends Lattice {
  values: Float32Array | Float64Array;
  /**
   * The samples stand for pixels (Esri corner header, pixel-is-area), so the data covers half a
   * spacing beyond the outermost ones.
   */
  pixels: boolean;
  /** Of a grid that was averaged as it was read. */
  averaged?: Averaging;
}

export interface Averaging {
  /** Along an axis that is true, each sample is the mean over its pixel, and is integrated as such. */
  x: boolean;
  y: boolean;
  /** The file's own edges, which may cut through the outermost pixels. */
  covers: Extent;
}

/** Vertical seabed displacement in metres: zero outside the lattice and before the first time. */
export interface Deformation extends Lattice {
  /** Ascending seconds. The displacement is linear in time between them, then stays. */
  times: number[];
  /** The total displacement at each time, laid out like a grid's values, in shared memory. */
  snapshots: (Float32Array | Float64Array)[];
  /** Of the file that it was read from. */
  format?: string;
}

/** Values at strictly ascending times, in seconds. */
export interface Series {
  times: Float64Array;
  values: Float64Array;
}

export function sharedFloat64(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

export function sharedFloat32(length: number): Float32Array {
  return new Float32Array(new SharedArrayBuffer(4 * length));
}

export function extentOf({ x0, y0, dx, dy, columns, rows }: Lattice): Extent {
  return { x: [x0, x0 + (columns - 1) * dx], y: [y0, y0 + (rows - 1) * dy] };
}

/** The bilinear value, held constant beyond the outermost samples. */
export function sampleGrid(grid: Lattice & Pick<Grid, 'values'>, x: number, y: number): number {
  const { columns, rows, values } = grid;
  const u = Math.min(Math.max((x - grid.x0) / grid.dx, 0), columns - 1);
  const v = Math.min(Math.max((y - grid.y0) / grid.dy, 0), rows - 1);
  const i = Math.floor(u);
  const j = Math.floor(v);
  // A sample with no weight is not read, so a gap beside a sample does not spoil it.
  const along = (k: number): number =>
    u === i ? values[k] : values[k] + (u - i) * (values[k + 1] - values[k]);
  const south = along(j * columns + i);
  return v === j ? south : south + (v - j) * (along((j + 1) * columns + i) - south);
}
