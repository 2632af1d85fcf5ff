/** The variables and parameters of shallow water. */
import type { Cell, Fields, Sample } from '../toolkit.js';
import type { Basis } from './basis.js';

/** The surface is stored, not the depth, so that rest is exact. Dry land has eta = bed. */
export type Water = { eta: number; hu: number; hv: number };
/** The same in either basis, with any further fields. */
export type WaterState = { eta: number } & Fields;

export type WaterAux = {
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
  /** `physics.scheme` is `fourth-order`. Absent for `classic`. */
  fourthOrder?: true;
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

export type WaterCell = Cell<WaterState, WaterAux, WaterParameters>;
export type WaterSample = Sample<WaterState, WaterAux>;

export const depthOf = ({ state, aux }: WaterSample): number => state.eta - aux.bed;
export const isWet = (cell: WaterSample, p: WaterParameters): boolean => depthOf(cell) > p.dryDepth;

export function isWetAtRest({ bed, still }: WaterAux, p: WaterParameters): boolean {
  return still - bed > p.dryDepth && p.seaLevel - bed > p.dryDepth;
}

export const isStagnant = (basis: Basis, { state }: WaterSample): boolean =>
  basis.components.every((name) => state[name] === 0);

/** |hu|². */
export const squaredDischarge = (basis: Basis, { state }: WaterSample): number =>
  basis.squaredNorm(basis.discharge(state));

/** 1 / depth, or 0 where the water is too thin to move. */
export function perDepth(depth: number, p: WaterParameters): number {
  return (depth > p.dryDepth ? 1 : 0) / Math.max(depth, p.dryDepth);
}
