/**
 * The two sides of a face, and what the Riemann solvers share. Pressure and bed slope always enter
 * together, as g h̄ Δη, and every formula is arranged so that mirrored data gives the mirrored
 * result to the bit.
 */
import type { WaterParameters } from './water.js';

/** u and q = hu are normal to the face, and c = √(gh). */
export interface FaceSide {
  eta: number;
  bed: number;
  h: number;
  c: number;
  u: number;
  q: number;
}

/** Each side's flux of momentum leaves out its own hydrostatic pressure. */
export interface NormalFlux {
  mass: number;
  left: number;
  right: number;
}

/** A face is a step in the bed, not a slope, where one side is this many times deeper. */
export const STEEP_RATIO = 8;

export function mirror<S extends FaceSide>(side: S): S {
  return { ...side, u: -side.u, q: -side.q };
}

/** The face as seen with the bed stepping up to the right. */
export function facingUp<S extends FaceSide>(l: S, r: S): { stepsUp: boolean; low: S; high: S } {
  const stepsUp = l.bed < r.bed;
  return { stepsUp, low: stepsUp ? l : mirror(r), high: stepsUp ? r : mirror(l) };
}

export function mirroredFlux({ mass, left, right }: NormalFlux): NormalFlux {
  return { mass: -mass, left: right, right: left };
}

export interface Jump {
  /** The speeds of the slowest and the fastest wave, and 1 / (s2 - s1). */
  s1: number;
  s2: number;
  perSpread: number;
  /** The jumps in surface, in mass flux, and in momentum flux with the bed's push. */
  rise: number;
  dq: number;
  dPhi: number;
}

/** For any depths, dry states included. */
export function jumpAcross(l: FaceSide, r: FaceSide, p: WaterParameters): Jump {
  const gh = 0.5 * p.gravity * (l.h + r.h);
  const cHat = Math.sqrt(gh);
  // Where one surface lies below the other's bed, the drop between them holds no water, and gravity
  // pulls only on what comes from above.
  const rise = Math.max(r.eta, l.bed) - Math.max(l.eta, r.bed);
  const drop = r.eta - l.eta - rise;
  const upper = p.gravity * (drop > 0 ? r.h : l.h);
  const dPhi = r.q * r.u - l.q * l.u + (gh * rise + Math.min(gh, upper) * drop);

  // Einfeldt's speeds are also the entropy fix. Towards a dry bed they are widened to the edge of
  // the rarefaction (George eq. 6.59 and 6.61).
  const uHat = (l.c * l.u + r.c * r.u) / (l.c + r.c);
  const cMiddle = Math.max(0.5 * (l.c + r.c) + 0.25 * (l.u - r.u), 0);
  const front = 2 * Math.min(Math.sqrt(p.gravity * Math.abs(rise)), Math.max(l.c, r.c));
  const edge1 = l.h > p.dryDepth ? r.u + (3 * cMiddle - 2 * r.c) : r.u - front;
  const edge2 = r.h > p.dryDepth ? l.u - (3 * cMiddle - 2 * l.c) : l.u + front;
  const s1 = Math.min(l.u - l.c, uHat - cHat, edge1);
  const s2 = Math.max(r.u + r.c, uHat + cHat, edge2);
  return { s1, s2, perSpread: 1 / (s2 - s1), rise, dq: r.q - l.q, dPhi };
}
