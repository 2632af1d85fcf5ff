/** What the relaxation adds to shallow water's variables and parameters. */
import type { Cell } from '../toolkit.js';
import type { DispersiveParameters } from '../dispersive/state.js';
import { depthOf, type WaterAux, type Water } from '../shallow-water/index.js';

/** The mean vertical velocity, its spread σ, and the mean and the bed's non-hydrostatic pressure. */
export type Column = { w: number; sigma: number; pressure: number; bedPressure: number };
/** `ax` and `ay` are the acceleration that those pressures give. */
export type RelaxedWater = Water & Column & { ax: number; ay: number };

/** Nothing is solved for, so the `tolerance` of the other models is neither set nor read. */
export type RelaxedParameters = DispersiveParameters & {
  /** The artificial speed of sound, over the speed √(gd) of long waves in the depth at rest. */
  soundRatio: number;
};
export type RelaxedCell = Cell<RelaxedWater, WaterAux, RelaxedParameters>;

export const COLUMN = ['w', 'sigma', 'pressure', 'bedPressure'] as const;
export const ADDED = [...COLUMN, 'ax', 'ay'] as const;

/** c². Flooded land has no depth at rest, so half of the present depth stands in. */
export function soundSquared(cell: RelaxedCell, p: RelaxedParameters): number {
  const depth = Math.max(cell.aux.still - cell.aux.bed, 0.5 * depthOf(cell));
  return p.soundRatio ** 2 * p.gravity * depth;
}

export function columnOf(valueOf: (name: keyof Column) => number): Column {
  const [w, sigma, pressure, bedPressure] = COLUMN.map(valueOf);
  return { w, sigma, pressure, bedPressure };
}
