/**
 * The water in a ghost cell beyond an `open` or a `wave` side, by the Riemann invariants u ± 2c.
 *
 * The invariant that leaves is the last cell's. The one that enters is the incoming wave's, plus a
 * share R of the one that leaves. Small waves then carry out the energy 4 h c (1 - R²) outgoing²,
 * which is never negative while R ≤ 1. A plane wave that leaves at an angle θ to the normal has
 * R = tan²(θ/2), so it is not reflected if θ is known. R = 0 is Flather's condition.
 */
import type { WaterParameters } from '../../../solvers/shallow-water/water.js';

/** One column of water. The functions here change it in place, from the last cell's to the ghost's. */
export interface SideWater {
  eta: number;
  /** Discharge into the domain, and along the side. */
  inward: number;
  along: number;
}

/** What lies beyond a side at one place and time. */
export interface Outside {
  /** The surface at rest. */
  level: number;
  /** The incoming wave's surface above it; with `isTotal`, that of both waves together. */
  height: number;
  isTotal: boolean;
  /** A plane wave is known to run along the side. */
  isGuiding: boolean;
}

/** R for a wave at 75°. At 1 the side would be a wall to a wave along it, and nothing would damp that. */
const MOST_RETURNED = 0.6;

/**
 * In a plane wave, the speed along the side over the outgoing invariant is tan(θ/2). A ratio
 * above 1 is no wave's but a current's, which says nothing of θ, so the share falls again.
 */
function returnedShare(outgoing: number, speedAlong: number): number {
  const [wave, along] = [16 * outgoing * outgoing, speedAlong * speedAlong];
  if (wave === along) return MOST_RETURNED;
  return Math.min(along < wave ? along / wave : wave / along, MOST_RETURNED);
}

/**
 * A wave along the side may stand, and then its speed there says nothing of θ either. So cos θ is
 * taken from the speed out of the side, and the side is a wall while nothing crosses it. `rise` is
 * 2 (c - c₀), the speed that a plane wave of this height has.
 */
function guidedShare(rise: number, speedOut: number, speedAlong: number): number {
  if (speedOut * rise <= 0) return 1;
  const speed = Math.sqrt(speedOut * speedOut + speedAlong * speedAlong);
  const cosine = Math.abs(speedOut) / Math.max(speed, Math.abs(rise));
  return (1 - cosine) / (1 + cosine);
}

/** Where the sea lies beyond the side. At rest at the outside's level, the ghost is the cell to the bit. */
export function meetSea(
  water: SideWater,
  bed: number,
  { level, height, isTotal, isGuiding }: Outside,
  { gravity, dryDepth }: WaterParameters,
): void {
  if (isGuiding && water.inward === 0) return;
  const depth = water.eta - bed;
  const perDepth = depth > dryDepth ? 1 / depth : 0;
  const celerity = Math.sqrt(gravity * Math.max(depth, 0));
  const atRest = Math.sqrt(gravity * (level - bed));
  const speedOut = -water.inward * perDepth;
  const speedAlong = water.along * perDepth;
  // Nothing can enter against a supercritical stream.
  if (speedOut > celerity && water.eta > level + height) return;

  // Each wave's share of c - c₀. The sea flows in no faster than it would onto a dry bed.
  const outgoing = Math.max(0.5 * (celerity - atRest) + 0.25 * speedOut, -atRest / 3);
  const sent = height === 0 ? 0 : Math.sqrt(gravity * Math.max(level + height - bed, 0)) - atRest;
  const share = isTotal
    ? -1
    : isGuiding
      ? guidedShare(2 * (celerity - atRest), speedOut, speedAlong)
      : returnedShare(outgoing, speedAlong);
  const incoming = sent + share * outgoing;
  const change = Math.max(incoming + outgoing, -atRest);
  const rise = (change * (2 * atRest + change)) / gravity;
  water.eta = Math.max(bed, level + rise);
  const h = water.eta - bed > dryDepth ? water.eta - bed : 0;
  const speedIn = 2 * (incoming - outgoing);
  water.inward = speedIn * h;
  water.along = speedAlong * h;

  // Water from a sea at rest has no more speed than its fall gave it.
  if (speedIn <= 0 || height !== 0 || isTotal || isGuiding) return;
  const spare = Math.max(-2 * gravity * rise - speedIn * speedIn, 0);
  if (speedAlong * speedAlong > spare) water.along = Math.sign(speedAlong) * Math.sqrt(spare) * h;
}

/** Where land lies beyond the side, a flood runs out freely, and nothing comes in. */
export function meetLand(water: SideWater, level: number): void {
  if (water.inward > 0 || water.eta < level) water.inward = -water.inward;
}
