/** The planes that the multigrid keeps for each node of the forest. */
import { planeWords, type Layout } from '../patch/layout.js';

export const WORK = {
  /** The equation: see `Elliptic`. There are four conductances, in the order of `SIDES`. */
  own: 0,
  conductances: 1,
  /** 0 in a cell that has no equation. */
  perDiagonal: 5,
  residual: 6,
  /** Two planes of corrections, which the sweeps write in turn. A cycle ends in the first. */
  correction: 7,
  // The rest are for leaves alone.
  right: 9,
  perScale: 10,
  /** 1 / (own × scale), which makes a residual a bound on the error. */
  strictness: 11,
  x: 12,
  lastCorrection: 13,
  lastChange: 14,
} as const;
export const EQUATION_PLANES = 6;
const WORK_PLANES = 15;

/** After the planes come the drives along the four sides, and then the fluxes out through them. */
export const driveOffset = (layout: Layout): number => WORK_PLANES * layout.plane;
export const fluxOffset = (layout: Layout): number => driveOffset(layout) + 4 * layout.size;
export const workWords = (layout: Layout): number =>
  planeWords(layout, WORK_PLANES + 1) + 8 * layout.size;

/** The words of `ARGS.settings`: five for `relax`, one for `improve`, and one for `assemble`. */
export const SETTING = {
  keep: 0,
  omega: 1,
  momentum: 2,
  colour: 3,
  history: 4,
  weight: 5,
  leastOwn: 6,
} as const;
