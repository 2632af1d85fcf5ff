/** What is read off the water: where to refine, how fast waves run, and the peaks to record. */
import { along, AXES, faceNeighbours, TAG, tagFor, times, waveletDetail } from '../toolkit.js';
import type { Axis, Vector } from '../toolkit.js';
import type { Basis } from './basis.js';
import { smallFor } from './corrections.js';
import { allowedSpeed } from './taylor.js';
import { depthOf, isWet, perDepth, squaredDischarge } from './water.js';
import type { WaterCell, WaterParameters } from './water.js';

/** Merging cells multiplies the interpolation error by four, so this leaves a margin of two. */
const KEEP_SHARE = 1 / 8;

/** How far the surface is from the line through its two neighbours, along x or along y. */
function interpolationError(cell: WaterCell, p: WaterParameters): number {
  const [west, east, south, north] = faceNeighbours(cell);
  const bend = (a: WaterCell, b: WaterCell): number =>
    isWet(a, p) && isWet(b, p) ? Math.abs(0.5 * (a.state.eta + b.state.eta) - cell.state.eta) : 0;
  return Math.max(bend(west, east), bend(south, north));
}

export function tag(basis: Basis, cell: WaterCell, p: WaterParameters): number {
  const { waveHeight, speed, error, wavelet } = p.refine;
  const { eta } = cell.state;
  const isHigh = waveHeight !== undefined && Math.abs(eta - p.seaLevel) > waveHeight;
  const isFast =
    speed !== undefined && squaredDischarge(basis, cell) > (speed * depthOf(cell)) ** 2;
  const exceeds = (share: number): boolean =>
    error !== undefined && interpolationError(cell, p) > share * error;
  const byThresholds =
    isHigh || isFast || exceeds(1) ? TAG.refine : exceeds(KEEP_SHARE) ? TAG.keep : TAG.coarsen;
  // Dry land is no part of the surface.
  const surfaceOf = (other: WaterCell): number => (isWet(other, p) ? other.state.eta : eta);
  const byDetail =
    wavelet === undefined
      ? byThresholds
      : Math.max(byThresholds, tagFor(waveletDetail(cell, surfaceOf), wavelet, 4));
  return isWet(cell, p) ? byDetail : TAG.coarsen;
}

/** The Courant number per second. Slow water may be stepped to fourth order, which needs a margin. */
export function rateOf(
  basis: Basis,
  cell: WaterCell,
  speeds: Record<Axis, number[]>,
  { velocity, small }: { velocity: Vector; small: number },
  p: WaterParameters,
): number {
  if (p.fourthOrder !== true) return basis.rate(cell, speeds);
  const current = basis.largestPart(velocity);
  const [x, y] = AXES.map((axis) =>
    speeds[axis].map((speed, k) => {
      const { skew } = basis.sideways(along(cell, axis, k), axis);
      return small > 0 ? allowedSpeed(speed, current, skew) : speed;
    }),
  );
  return basis.rate(cell, { x, y });
}

export function rate(basis: Basis, cell: WaterCell, p: WaterParameters): number {
  const h = depthOf(cell);
  const c = isWet(cell, p) ? Math.sqrt(p.gravity * h) : 0;
  const [x, y] = AXES.map((axis) => {
    const q = basis.normal(basis.discharge(cell.state), cell, axis);
    return [Math.abs(q) * perDepth(h, p) + c];
  });
  const velocity = times(perDepth(h, p), basis.discharge(cell.state));
  const small = smallFor(h, c, basis.largestPart(velocity), p);
  return rateOf(basis, cell, { x, y }, { velocity, small }, p);
}

/** Peaks are maxima, so the speed is recorded squared and the arrival time with a minus sign. */
export const PEAKS = ['eta', 'depth', 'speedSquared', 'momentumFlux', 'minusArrival'] as const;

export function measure(basis: Basis, cell: WaterCell, p: WaterParameters): number[] {
  const { eta } = cell.state;
  const { bed, still } = cell.aux;
  const h = depthOf(cell);
  const momentumFlux = squaredDischarge(basis, cell) * perDepth(h, p);
  const hasArrived =
    still - bed <= p.dryDepth ? eta !== still : Math.abs(eta - still) > p.arrivalHeight;
  const values = [
    eta,
    h,
    momentumFlux * perDepth(h, p),
    momentumFlux,
    hasArrived ? -cell.time : -Infinity,
  ];
  return values.map((value) => (isWet(cell, p) ? value : -Infinity));
}
