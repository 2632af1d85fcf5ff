import type { Lattice } from '../../grids/grid.js';

export interface VariableDescription {
  name: string;
  units: string;
  longName: string;
}

export interface RasterVariable extends VariableDescription {
  /** South row first, NaN where missing. */
  values: Float32Array | Float64Array;
}

export interface RasterDescription {
  /** The centres of the pixels. */
  lattice: Lattice;
  geographic: boolean;
  variables: VariableDescription[];
  title?: string;
  attributes?: Record<string, string | number>;
}

export interface Raster extends RasterDescription {
  variables: RasterVariable[];
}

/** Longitudes start in -180 to 180, so only a raster that crosses the date line passes 180. */
export function placedLattice({ lattice, geographic }: RasterDescription): Lattice {
  if (!geographic) return lattice;
  return { ...lattice, x0: lattice.x0 - 360 * Math.floor((lattice.x0 + 180) / 360) };
}

export function checkLength(name: string, values: ArrayLike<number>, lattice: Lattice): void {
  const { columns, rows } = lattice;
  if (values.length === columns * rows) return;
  throw new RangeError(`${name} has ${values.length} values for ${columns} by ${rows} pixels`);
}
