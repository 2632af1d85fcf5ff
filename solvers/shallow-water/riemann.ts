/**
 * Riemann solvers for one face, in f-wave form (LeVeque, George and Berger 2011, §4.2 and §5;
 * George 2006, ch. 6). Pressure and bed slope always enter together, as g h̄ Δη.
 *
 * Every formula is arranged so that mirroring the data mirrors the result to the bit.
 */
import type { WaterParameters } from './water.js';

/** One side of a face: u and q = hu are normal to it, and c = √(gh). */
export interface FaceSide {
  eta: number;
  bed: number;
  h: number;
  c: number;
  u: number;
  q: number;
  /** The largest disturbance that is still small for this cell, in metres; 0 if it is fast or thin. */
  small: number;
}

/** Which solver a face got. Walls, steps and dry land are `CLOSED` to second-order terms. */
export const DEEP = 2;
export const SHALLOW = 1;
export const CLOSED = 0;

export interface Waves {
  kind: number;
  /** The slow and the fast speed, and 1 / (s2 - s1). */
  s1: number;
  s2: number;
  perSpread: number;
  /** Their jumps in mass flux. Wave p is beta_p (1, s_p). */
  beta1: number;
  beta2: number;
  /** First-order fluxes. Each side's momentum flux leaves out its own hydrostatic pressure. */
  mass: number;
  left: number;
  right: number;
}

/** A face is a step in the bed, not a slope, where one side is this many times deeper. */
const STEEP_RATIO = 8;
/** Flow is smooth while its jumps are under this share of its depth. */
const SMOOTH_SHARE = 0.25;

const NO_WAVES: Waves = {
  kind: CLOSED,
  s1: 0,
  s2: 0,
  perSpread: 0,
  beta1: 0,
  beta2: 0,
  mass: 0,
  left: 0,
  right: 0,
};

export const clamp = (x: number, low: number, high: number): number =>
  Math.min(Math.max(x, low), high);

export function solveFace(l: FaceSide, r: FaceSide, p: WaterParameters): Waves {
  const gh = 0.5 * p.gravity * (l.h + r.h);
  const cHat = Math.sqrt(gh);
  const room = Math.min(l.small, r.small) - Math.abs(r.eta - l.eta);
  const isSmall = Math.abs(r.q - l.q) < room * cHat;
  const isSteep = Math.max(l.h, r.h) > STEEP_RATIO * Math.min(l.h, r.h);
  if (isSmall && !isSteep) return deepWaves(l, r, gh, cHat);
  if (isSmall) return stepWaves(l, r, p);
  if (Math.max(l.h, r.h) <= p.dryDepth) return NO_WAVES;
  const mirror = (side: FaceSide): FaceSide => ({ ...side, u: -side.u, q: -side.q });
  const stepsUp = l.bed < r.bed;
  const low = stepsUp ? l : mirror(r);
  const high = stepsUp ? r : mirror(l);
  if (!isHeldBack(low, high, p)) return augmentedWaves(l, r, gh, cHat, p);
  const wall = wallWaves(low, high, p);
  return stepsUp ? wall : mirrored(wall);
}

/** Deep, slow water: two waves at Einfeldt's speeds carry the whole jump in flux (LGB eq. 4.14). */
function deepWaves(l: FaceSide, r: FaceSide, gh: number, cHat: number): Waves {
  const uMean = 0.5 * (l.u + r.u);
  const s1 = Math.min(l.u - l.c, uMean - cHat);
  const s2 = Math.max(r.u + r.c, uMean + cHat);
  const perSpread = 1 / (s2 - s1);
  const dq = r.q - l.q;
  const dPhi = r.q * r.u - l.q * l.u + gh * (r.eta - l.eta);
  const beta1 = (s2 * dq - dPhi) * perSpread;
  const beta2 = (dPhi - s1 * dq) * perSpread;
  return {
    kind: DEEP,
    s1,
    s2,
    perSpread,
    beta1,
    beta2,
    mass: 0.5 * (l.q + r.q + (beta1 - beta2)),
    left: l.q * l.u + s1 * beta1,
    right: r.q * r.u - s2 * beta2,
  };
}

/**
 * Small waves at a step: the exact linear solution (LGB §3.5), to first order. It can only lose
 * energy, whereas the mean depth in `deepWaves` lets waves grow among reefs and banks.
 */
function stepWaves(l: FaceSide, r: FaceSide, p: WaterParameters): Waves {
  const s1 = l.u - l.c;
  const s2 = r.u + r.c;
  const perSpread = 1 / (s2 - s1);
  const rise1 = (s2 * (r.eta - l.eta) - (r.q - l.q)) * perSpread;
  const rise2 = (r.q - l.q - s1 * (r.eta - l.eta)) * perSpread;
  const [beta1, beta2] = [s1 * rise1, s2 * rise2];
  return {
    kind: CLOSED,
    s1,
    s2,
    perSpread,
    beta1,
    beta2,
    mass: 0.5 * (l.q + r.q + (beta1 - beta2)),
    left: l.q * l.u + p.gravity * l.h * rise1,
    right: r.q * r.u - p.gravity * r.h * rise2,
  };
}

/**
 * The wall test (George §6.8.2): the water cannot pile up to the top of the step. A film on top of
 * a cliff does not change that; only a sheet of like depth on both sides is one flow down a slope.
 */
function isHeldBack(low: FaceSide, high: FaceSide, p: WaterParameters): boolean {
  const climbs = Math.max(low.q, 0) > (high.bed - low.eta) * low.c;
  const isSheet = high.h > p.dryDepth && low.h <= 2 * high.h;
  return low.eta < high.bed && !climbs && !isSheet;
}

/** The low side reflects, and whatever lies on top falls freely over the edge (Ritter's flow). */
function wallWaves(low: FaceSide, high: FaceSide, p: WaterParameters): Waves {
  const edge = high.h > p.dryDepth ? Math.max((2 * high.c - high.u) * (1 / 3), 0) : 0;
  const shoots = high.u < -high.c;
  const fall = shoots ? high.q : (-edge * edge * edge) / p.gravity;
  const thrust = shoots ? high.q * high.u : -1.5 * edge * fall - 0.5 * p.gravity * high.h * high.h;
  // Water that leaves a wall can lose all its pressure there, but cannot be pulled back.
  const push = Math.max(low.q * (low.c + Math.max(low.u, 0)), -0.5 * p.gravity * low.h * low.h);
  return {
    kind: CLOSED,
    s1: -(low.c + Math.abs(low.u)),
    s2: high.c + Math.abs(high.u),
    perSpread: 0,
    beta1: -low.q,
    beta2: 0,
    mass: fall,
    left: push - fall * Math.max(edge, -high.u),
    right: thrust,
  };
}

function mirrored(waves: Waves): Waves {
  const { s1, s2, beta1, beta2, mass, left, right } = waves;
  return {
    ...waves,
    s1: -s2,
    s2: -s1,
    beta1: beta2,
    beta2: beta1,
    mass: -mass,
    left: right,
    right: left,
  };
}

/** Small jumps, and no rarefaction through a sonic point, where f-waves would let a jump stand. */
function isSmooth(l: FaceSide, r: FaceSide): boolean {
  const jump = Math.max(Math.abs(r.h - l.h), Math.abs(r.eta - l.eta));
  const isSonic = (l.u < l.c && r.u > r.c) || (l.u < -l.c && r.u > -r.c);
  return jump < SMOOTH_SHARE * Math.min(l.h, r.h) && !isSonic;
}

/** The augmented solver (George eq. 6.20), for fast water, shores and dry states. */
function augmentedWaves(
  l: FaceSide,
  r: FaceSide,
  gh: number,
  cHat: number,
  p: WaterParameters,
): Waves {
  // Where one surface lies below the other's bed, the drop between them holds no water.
  const rise = Math.max(r.eta, l.bed) - Math.max(l.eta, r.bed);
  const drop = r.eta - l.eta - rise;

  // Einfeldt's speeds are also the entropy fix. Towards a dry bed they are widened to the edge of
  // the rarefaction (eq. 6.59 and 6.61).
  const uHat = (l.c * l.u + r.c * r.u) / (l.c + r.c);
  const cMiddle = Math.max(0.5 * (l.c + r.c) + 0.25 * (l.u - r.u), 0);
  const front = 2 * Math.min(Math.sqrt(p.gravity * Math.abs(rise)), Math.max(l.c, r.c));
  const edge1 = l.h > p.dryDepth ? r.u + (3 * cMiddle - 2 * r.c) : r.u - front;
  const edge2 = r.h > p.dryDepth ? l.u - (3 * cMiddle - 2 * l.c) : l.u + front;
  const s1 = Math.min(l.u - l.c, uHat - cHat, edge1);
  const s2 = Math.max(r.u + r.c, uHat + cHat, edge2);
  const perSpread = 1 / (s2 - s1);

  // A steady flow's surface dips over a rising bed (eq. 6.20b). The dip fades out at the sonic
  // point, where it has no limit (§6.6).
  const subsonic = gh - uHat * uHat;
  const steadyDip = (uHat * uHat * subsonic) / (subsonic * subsonic + 0.01 * gh * gh);
  const isOneBody = Math.min(l.h, r.h) > Math.abs(r.bed - l.bed);
  const dh = rise + (isOneBody ? steadyDip * (r.bed - l.bed) : 0);

  // Over a drop, gravity pulls only on the water that comes from above.
  const upper = p.gravity * (drop > 0 ? r.h : l.h);
  const dPhi = r.q * r.u - l.q * l.u + (gh * rise + Math.min(gh, upper) * drop);
  const dq = r.q - l.q;
  // The third wave has no second-order terms, so in smooth flow the other two carry the whole jump.
  const carried = isSmooth(l, r) ? dPhi : (s1 + s2) * dq - s1 * s2 * dh;
  const free1 = (s2 * dq - carried) * perSpread;
  const free2 = (carried - s1 * dq) * perSpread;
  const between = 0.5 * (l.q + r.q + (free1 - free2));
  // Neither middle depth may be negative (eq. 6.38).
  const bounded = clamp(between, Math.min(r.q - s2 * r.h, 0), Math.max(l.q - s1 * l.h, 0));
  const excess = s1 < 0 && s2 > 0 ? bounded - between : 0;
  const beta1 = free1 + excess;
  const beta2 = free2 - excess;

  const [z1, z2] = [s1 * beta1, s2 * beta2];
  // The third wave moves at the mean speed, and is shared out where that is near zero.
  const z3 = dPhi - (z1 + z2);
  const lean = 4 * (s1 + s2) * perSpread;
  const leftward = (s1 < 0 ? z1 : 0) + (s2 < 0 ? z2 : 0) + clamp(0.5 - lean, 0, 1) * z3;
  const rightward = (s1 > 0 ? z1 : 0) + (s2 > 0 ? z2 : 0) + clamp(0.5 + lean, 0, 1) * z3;
  return {
    kind: SHALLOW,
    s1,
    s2,
    perSpread,
    beta1,
    beta2,
    mass: s1 >= 0 ? l.q : s2 <= 0 ? r.q : bounded,
    left: l.q * l.u + leftward,
    right: r.q * r.u - rightward,
  };
}
