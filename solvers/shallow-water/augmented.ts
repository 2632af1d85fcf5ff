/** The augmented Riemann solver with the wall test (George 2006, ch. 6), for bores, shores and films. */
import { clamp } from '../toolkit.js';
import {
  facingUp,
  jumpAcross,
  mirroredFlux,
  STEEP_RATIO,
  type FaceSide,
  type NormalFlux,
} from './face.js';
import type { WaterParameters } from './water.js';

/**
 * The wall test (§6.8.2): the water cannot pile up to the top of the step. A film on top of a cliff
 * does not change that; only a sheet of like depth on both sides is one flow down a slope.
 */
export function isHeldBack(low: FaceSide, high: FaceSide, p: WaterParameters): boolean {
  const climbs = Math.max(low.q, 0) > (high.bed - low.eta) * low.c;
  const isSheet = high.h > p.dryDepth && low.h <= 2 * high.h;
  return low.eta < high.bed && !climbs && !isSheet;
}

/** A wall's push on the water before it. Water that leaves can lose all its pressure, but no more. */
export function wallPush({ q, c, u, h }: FaceSide, p: WaterParameters): number {
  return Math.max(q * (c + Math.max(u, 0)), -0.5 * p.gravity * h * h);
}

/** The low side reflects, and whatever lies on top falls freely over the edge (Ritter's flow). */
function wallFlux(low: FaceSide, high: FaceSide, p: WaterParameters): NormalFlux {
  const edge = high.h > p.dryDepth ? Math.max((2 * high.c - high.u) * (1 / 3), 0) : 0;
  const shoots = high.u < -high.c;
  const fall = shoots ? high.q : -edge * edge * edge * (1 / p.gravity);
  const thrust = shoots ? high.q * high.u : -1.5 * edge * fall - 0.5 * p.gravity * high.h * high.h;
  return { mass: fall, left: wallPush(low, p) - fall * Math.max(edge, -high.u), right: thrust };
}

/** Eq. 6.20: two waves carry the jumps in surface and discharge, and a third the rest. */
function openFlux(l: FaceSide, r: FaceSide, p: WaterParameters): NormalFlux {
  const { s1, s2, perSpread, rise, dq, dPhi } = jumpAcross(l, r, p);
  const free1 = s1 * (s2 * rise - dq) * perSpread;
  const free2 = s2 * (dq - s1 * rise) * perSpread;
  const between = 0.5 * (l.q + r.q + (free1 - free2));
  // Neither middle depth may be negative (eq. 6.38).
  const bounded = clamp(between, Math.min(r.q - s2 * r.h, 0), Math.max(l.q - s1 * l.h, 0));
  const excess = s1 < 0 && s2 > 0 ? bounded - between : 0;
  const [z1, z2] = [s1 * (free1 + excess), s2 * (free2 - excess)];
  // The third wave moves at the mean speed, and is shared out where that is near zero.
  const z3 = dPhi - (z1 + z2);
  const lean = 4 * (s1 + s2) * perSpread;
  const leftward = (s1 < 0 ? z1 : 0) + (s2 < 0 ? z2 : 0) + clamp(0.5 - lean, 0, 1) * z3;
  const rightward = (s1 > 0 ? z1 : 0) + (s2 > 0 ? z2 : 0) + clamp(0.5 + lean, 0, 1) * z3;
  return {
    mass: s1 >= 0 ? l.q : s2 <= 0 ? r.q : bounded,
    left: l.q * l.u + leftward,
    right: r.q * r.u - rightward,
  };
}

/** The depth over the top of the step, once the low side's water has piled up against it. */
function headOver(low: FaceSide, high: FaceSide): number {
  return Math.max(low.eta - high.bed + (low.c > 0 ? low.q / low.c : 0), 0);
}

/** A step that is a wall for nearly all the low side's depth, with a little water on or over it. */
export function isLedge(low: FaceSide, high: FaceSide): boolean {
  const top = Math.max(high.h, headOver(low, high));
  return Math.min(low.h, high.bed - low.bed) > STEEP_RATIO * top;
}

/**
 * The deep water as a ledge meets it: a reservoir, which feeds it by Bernoulli's law up to the rate
 * of a weir. Waves at the mean depth would instead fling the thin water on top at their own speed.
 * Water that leaves the ledge does so at the reservoir's level, and keeps only the head that its
 * momentum gives the deep water (Borda and Carnot).
 */
function reservoir(low: FaceSide, high: FaceSide, p: WaterParameters): FaceSide {
  // Only the discharge that does not go on over the ledge piles up.
  const piled = low.eta + (low.q - high.q) / low.c;
  const regained = Math.min(low.u, 0) * Math.min(high.u - low.u, 0) * (1 / p.gravity);
  const level = piled - regained;
  const head = Math.max(level - high.bed, 0);
  // The speed at that level, by the invariant u - 2c that comes to the edge from the ledge.
  const drawn = high.u + 2 * (Math.sqrt(p.gravity * head) - high.c);
  const u = Math.min(drawn, clamp(high.u, 0, Math.sqrt((2 / 3) * p.gravity * head)));
  const h = head - Math.max(u, 0) * u * (0.5 / p.gravity);
  const eta = Math.max(level - (head - h), high.bed);
  return { eta, bed: high.bed, h, c: Math.sqrt(p.gravity * h), u, q: h * u };
}

export function augmentedFlux(l: FaceSide, r: FaceSide, p: WaterParameters): NormalFlux {
  if (Math.max(l.h, r.h) <= 0) return { mass: 0, left: 0, right: 0 };
  const { stepsUp, low, high } = facingUp(l, r);
  const turnedBack = (flux: NormalFlux): NormalFlux => (stepsUp ? flux : mirroredFlux(flux));
  if (isHeldBack(low, high, p)) return turnedBack(wallFlux(low, high, p));
  if (!isLedge(low, high)) return openFlux(l, r, p);
  const top = reservoir(low, high, p);
  if (Math.max(top.h, high.h) <= 0) return turnedBack(wallFlux(low, high, p));
  const { mass, right } = openFlux(top, high, p);
  return turnedBack({ mass, left: wallPush(low, p) - low.c * mass, right });
}
