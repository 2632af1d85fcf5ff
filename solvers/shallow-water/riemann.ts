/**
 * The waves at one face, in f-wave form (LeVeque, George and Berger 2011, §4.2). Each face is
 * classed by its own data, so the two patches that share it compute one flux.
 */
import { isHeldBack, isLedge, wallPush } from './augmented.js';
import { facingUp, jumpAcross, STEEP_RATIO, type FaceSide, type NormalFlux } from './face.js';
import type { WaterParameters } from './water.js';

export interface CellSide extends FaceSide {
  /** The largest disturbance that is still small for this cell, in metres; 0 if it is fast or thin. */
  small: number;
}

/** Deep, slow water, and smooth flow at any speed: their waves are limited to second order. */
export const DEEP = 4;
export const SMOOTH = 3;
/** Their fluxes come from shore.ts instead; at the second, a step holds most water back. */
export const ROUGH = 2;
export const WALLED = 1;
/** Dry land, and slow water at a wall or a step: first order is final. */
export const PLAIN = 0;

export interface Waves extends NormalFlux {
  kind: number;
  /** The slow and the fast speed, and 1 / (s2 - s1). */
  s1: number;
  s2: number;
  perSpread: number;
  /** Their jumps in mass flux. Wave p is beta_p (1, s_p). */
  beta1: number;
  beta2: number;
}

/** Flow is smooth while its jumps are under this share of its depth and its celerity. */
const SMOOTH_SHARE = 0.25;
/** Up to this ratio of depths, `suction` is under 2 % of a velocity head, and is left out for speed. */
const GENTLE_RATIO = 1.5;

const NO_WAVES: Waves = {
  kind: PLAIN,
  s1: 0,
  s2: 0,
  perSpread: 0,
  beta1: 0,
  beta2: 0,
  mass: 0,
  left: 0,
  right: 0,
};

export function solveFace(l: CellSide, r: CellSide, p: WaterParameters): Waves {
  const gh = 0.5 * p.gravity * (l.h + r.h);
  const cHat = Math.sqrt(gh);
  const room = Math.min(l.small, r.small) - Math.abs(r.eta - l.eta);
  const isSmall = Math.abs(r.q - l.q) < room * cHat;
  const [shallower, deeper] = [Math.min(l.h, r.h), Math.max(l.h, r.h)];
  const push = gh * (r.eta - l.eta);
  if (isSmall && deeper <= GENTLE_RATIO * shallower) return deepWaves(l, r, push, cHat);
  if (deeper <= p.dryDepth) return NO_WAVES;
  if (isSmall && deeper <= STEEP_RATIO * shallower)
    return deepWaves(l, r, push + suction(l, r), cHat);
  if (isSmall) return stepWaves(l, r, p);
  const { stepsUp, low, high } = facingUp(l, r);
  const isWalled = isHeldBack(low, high, p);
  if (isWalled && low.small > 0 && high.h <= p.dryDepth) return wallWaves(low, stepsUp, p);
  const kind = isWalled || isLedge(low, high) ? WALLED : isSmooth(l, r, p) ? SMOOTH : ROUGH;
  return fastWaves(l, r, kind, p);
}

/**
 * Water that runs onto a higher bed pays for its speed with height, by Bernoulli's law. Otherwise a
 * current gains head at every step, and grows over a rough bed. Off a step it rightly loses some.
 */
const climbs = (l: FaceSide, r: FaceSide): boolean => (r.bed - l.bed) * (l.u + r.u) > 0;

/** Added to the push g h̄ Δη, it gives a steady flow g Δη = -ū Δu. */
const suction = (l: FaceSide, r: FaceSide): number =>
  climbs(l, r) ? 0.25 * (r.bed - l.bed) * ((r.u - l.u) * (r.u - l.u)) : 0;

/** Two waves at Einfeldt's speeds carry the whole jump in flux (eq. 4.14). */
function deepWaves(l: FaceSide, r: FaceSide, push: number, cHat: number): Waves {
  const uMean = 0.5 * (l.u + r.u);
  const s1 = Math.min(l.u - l.c, uMean - cHat);
  const s2 = Math.max(r.u + r.c, uMean + cHat);
  const perSpread = 1 / (s2 - s1);
  const dq = r.q - l.q;
  const dPhi = r.q * r.u - l.q * l.u + push;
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
 * Small waves at a step: the exact linear solution (§3.5). It can only lose energy, whereas the
 * mean depth in `deepWaves` lets waves grow among reefs and banks.
 */
function stepWaves(l: FaceSide, r: FaceSide, p: WaterParameters): Waves {
  const s1 = l.u - l.c;
  const s2 = r.u + r.c;
  const perSpread = 1 / (s2 - s1);
  const gained = climbs(l, r) ? (r.u * r.u - l.u * l.u) * (0.5 / p.gravity) : 0;
  const rise = r.eta - l.eta + gained;
  const rise1 = (s2 * rise - (r.q - l.q)) * perSpread;
  const rise2 = (r.q - l.q - s1 * rise) * perSpread;
  const [beta1, beta2] = [s1 * rise1, s2 * rise2];
  return {
    kind: PLAIN,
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

/** Slow water against dry ground that it cannot climb. */
function wallWaves(low: FaceSide, stepsUp: boolean, p: WaterParameters): Waves {
  const speed = low.c + Math.abs(low.u);
  const push = wallPush(low, p);
  return stepsUp
    ? { ...NO_WAVES, s1: -speed, beta1: -low.q, left: push }
    : { ...NO_WAVES, s2: speed, beta2: -low.q, right: push };
}

/** Small jumps, and no rarefaction through a sonic point, where f-waves would let a jump stand. */
function isSmooth(l: FaceSide, r: FaceSide, p: WaterParameters): boolean {
  const shallower = Math.min(l.h, r.h);
  const jump = Math.max(Math.abs(r.h - l.h), Math.abs(r.eta - l.eta));
  const isEven =
    jump < SMOOTH_SHARE * shallower && Math.abs(r.u - l.u) < SMOOTH_SHARE * Math.min(l.c, r.c);
  const isSonic = (l.u < l.c && r.u > r.c) || (l.u < -l.c && r.u > -r.c);
  return isEven && !isSonic && shallower > p.dryDepth;
}

/** The two waves of `deepWaves`, which here may both run the same way. */
function fastWaves(l: FaceSide, r: FaceSide, kind: number, p: WaterParameters): Waves {
  const { s1, s2, perSpread, dq, dPhi } = jumpAcross(l, r, p);
  const beta1 = (s2 * dq - dPhi) * perSpread;
  const beta2 = (dPhi - s1 * dq) * perSpread;
  return {
    kind,
    s1,
    s2,
    perSpread,
    beta1,
    beta2,
    mass: s1 >= 0 ? l.q : s2 <= 0 ? r.q : 0.5 * (l.q + r.q + (beta1 - beta2)),
    left: l.q * l.u + (Math.min(s1, 0) * beta1 + Math.min(s2, 0) * beta2),
    right: r.q * r.u - (Math.max(s1, 0) * beta1 + Math.max(s2, 0) * beta2),
  };
}
