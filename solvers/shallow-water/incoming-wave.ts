/** A boundary that sends a given wave in and lets others out, by the Riemann invariants u ± 2c. */
import type { WaterParameters } from './water.js';

export interface BoundaryState {
  eta: number;
  /** Momentum into the domain. */
  inward: number;
  along: number;
}

/**
 * A ghost cell's state. `inside` is the last cell of the domain, `still` and `bed` its ground, and
 * `height` the incoming wave's surface above `still`; with `isTotal`, that of both waves together.
 */
export function admitWave(
  inside: BoundaryState,
  still: number,
  bed: number,
  { height, isTotal }: { height: number; isTotal: boolean },
  { gravity, dryDepth }: WaterParameters,
): BoundaryState {
  const depth = inside.eta - bed;
  if (still - bed <= dryDepth) return inside;
  const celerity = (h: number): number => Math.sqrt(gravity * Math.max(h, 0));
  const atRest = celerity(still - bed);
  const perDepth = depth > dryDepth ? 1 / depth : 0;
  // Each wave's share of c - c0. Both are exactly zero at rest.
  const outgoing = 0.5 * (celerity(depth) - atRest) - 0.25 * inside.inward * perDepth;
  const incoming = celerity(still + height - bed) - atRest - (isTotal ? outgoing : 0);
  const change = Math.max(incoming + outgoing, -atRest);
  const eta = Math.max(bed, still + (change * (2 * atRest + change)) / gravity);
  const h = eta - bed > dryDepth ? eta - bed : 0;
  return { eta, inward: 2 * (incoming - outgoing) * h, along: inside.along * perDepth * h };
}
