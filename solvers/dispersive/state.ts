/** What the dispersive models add to shallow water's variables and parameters. */
import type { Axis, Cell, Elliptic, Fields } from '../toolkit.js';
import type { WaterAux, Water, WaterParameters } from '../shallow-water/index.js';

/**
 * `ax` and `ay` are the dispersive acceleration at the last solve, and `lag` is for how long it has
 * been used past that solve's half step. Each unknown has a field, and another for its rate of change.
 */
export type DispersiveWater = Water & { ax: number; ay: number; lag: number } & Fields;

export type Switches = {
  /** Dispersion is off in shallower water. */
  minDepth: number;
  /** It fades where the surface is steeper than this. */
  breakingSlope: number;
  /** Of each solve, as a share of its largest value. */
  tolerance: number;
};

export const USUAL_SWITCHES: Switches = { minDepth: 10, breakingSlope: 1, tolerance: 1e-4 };
/** It fits the phase speed of linear waves up to kh = 3 (Lannes and Marche 2015, §2.4). */
export const TUNED_ALPHA = 1.159;

/** Along each axis, where the domain's open sides lie, if it has any; and the metres in a unit of y. */
export type OpenSides = Record<Axis, { from?: number; to?: number; extent: number }> & {
  metres: number;
};

export type DispersiveParameters<Own = object> = WaterParameters &
  Switches &
  Own & { openSides: OpenSides };
export type DispersiveCell<Own = object> = Cell<
  DispersiveWater,
  WaterAux,
  DispersiveParameters<Own>
>;
export type Equation<Own> = Elliptic<DispersiveWater, WaterAux, DispersiveParameters<Own>>;

export const trendOf = (unknown: string): string => unknown + 'Trend';

/** Smaller values become 0. Dispersion spreads a faint tail, which would keep the whole ocean from rest. */
export const NEGLIGIBLE = 1e-24;
