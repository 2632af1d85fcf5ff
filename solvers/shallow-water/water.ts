/** The variables and parameters of shallow water. */
import type { Cell, Sample } from '../../amr/api/index.js';

/** The surface is stored, not the depth, so that rest is exact. Dry land has eta = bed. */
export type Water = { eta: number; hu: number; hv: number };

export type Ground = {
  bed: number;
  /**
   * Sea level, lifted with the ground by any earthquake. In low land that the sea cannot reach, it
   * is the bed itself. So a cell's surface at rest is always max(still, bed).
   */
  still: number;
  /** Only with `friction: 'field'`. */
  manning: number;
};

export type WaterParameters = {
  gravity: number;
  seaLevel: number;
  dryDepth: number;
  /** No thin water moves faster than this, in m/s. */
  maxSpeed: number;
  spherical: boolean;
  /** Twice the planet's rate of turning, if the Coriolis force acts. */
  coriolis?: number;
  friction: 'none' | 'constant' | 'field';
  manning: number;
  /** A drag in 1/s, if there is one. */
  linearDrag?: number;
  /** The thresholds for refinement that are in use. */
  refine: { waveHeight?: number; speed?: number; error?: number; wavelet?: number };
  /** A wave has arrived once the surface is this far from rest. */
  arrivalHeight: number;
};

export type WaterCell = Cell<Water, Ground, WaterParameters>;
export type WaterSample = Sample<Water, Ground>;

export const depthOf = ({ state, aux }: WaterSample): number => state.eta - aux.bed;
export const isWet = (cell: WaterSample, p: WaterParameters): boolean => depthOf(cell) > p.dryDepth;

/** 1 / depth, or 0 where the water is too thin to move. */
export function perDepth(depth: number, p: WaterParameters): number {
  return (depth > p.dryDepth ? 1 : 0) / Math.max(depth, p.dryDepth);
}
