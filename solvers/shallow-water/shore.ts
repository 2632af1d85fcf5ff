/**
 * Second order where the water is not smooth: at bores, shorelines and films. Limiting waves would
 * leave the bed a staircase there, which a thin front must climb step by step. So depth, surface and
 * velocity are taken as linear in each cell, and carried half a step on (MUSCL-Hancock). On an even
 * slope the two sides' beds then meet at the face.
 */
import { clamp, halfLimited } from '../toolkit.js';
import { augmentedFlux, wallPush } from './augmented.js';
import { mirror, STEEP_RATIO, type FaceSide, type NormalFlux } from './face.js';
import type { WaterParameters } from './water.js';

export interface Column {
  eta: number;
  h: number;
  u: number;
}

/** A bed is even while it bends by less than this share of its rise, or of the depth on it. */
const MOST_BEND = 0.5;

/** Over steps, depth and velocity jump, and profiles drawn through them feed the waves. */
function isEvenBed(before: Column, own: Column, after: Column): boolean {
  const [first, middle, last] = [before, own, after].map(({ eta, h }) => eta - h);
  const [behind, ahead] = [middle - first, last - middle];
  const size = Math.max(Math.abs(behind), Math.abs(ahead), own.h);
  return Math.abs(ahead - behind) <= MOST_BEND * size;
}

/** A cell's state at its face, which lies on the side `toward` (±1), and the push within that half. */
function atFace(
  [before, own, after]: Column[],
  toward: number,
  nu: number,
  p: WaterParameters,
): FaceSide & { push: number } {
  const isSloped = isEvenBed(before, own, after);
  const half = (name: keyof Column): number =>
    isSloped ? halfLimited(own[name] - before[name], after[name] - own[name]) : 0;
  const isWet = own.h > p.dryDepth;
  // Dry ground has no velocity to compare with, and a film's says nothing of the deep beside it.
  const isAlike = Math.min(before.h, own.h, after.h) > Math.max(p.dryDepth, own.h / STEEP_RATIO);
  const du = isAlike ? half('u') : 0;
  const [dh, dEta] = [half('h'), half('eta')];
  const lift = -nu * (own.u * dh + own.h * du);
  const h = Math.max(own.h + toward * dh + lift, 0);
  const u = isWet ? own.u + toward * du - nu * (own.u * du + p.gravity * dEta) : 0;
  // The clamp undoes rounding, which could let resting water onto the land beside it.
  const other = (toward > 0 ? after : before).eta;
  const level = clamp(own.eta + toward * dEta, Math.min(own.eta, other), Math.max(own.eta, other));
  const eta = level + (h - (own.h + toward * dh));
  // Counted from the cell's pressure at the start of the step, as at its other face, which may be
  // of another kind. Otherwise momentum is lost, and bores run at the wrong speed.
  const middle = Math.max(own.h + lift, 0);
  const push =
    0.5 * p.gravity * (toward * dEta * (middle + h) + (middle - own.h) * (middle + own.h));
  return { eta, bed: eta - h, h, c: Math.sqrt(p.gravity * h), u, q: h * u, push };
}

/** The highest ground that a cell's water can get onto, by piling up or by its own speed. */
function highestClimb({ eta, h, u }: Column, toward: number, p: WaterParameters): number {
  const speed = Math.max(toward * u, 0);
  return eta + speed * (Math.sqrt(p.gravity * h) + 0.5 * speed) * (1 / p.gravity);
}

/** The flux between the middle two of four cells. `nu` is the step over the cell size. */
export function shoreFlux(cells: Column[], nu: number, p: WaterParameters): NormalFlux {
  const l = atFace(cells.slice(0, 3), 1, nu, p);
  const r = atFace(cells.slice(1), -1, nu, p);
  const { mass, left, right } = augmentedFlux(l, r, p);
  // The face lies lower than the cell beyond it, but water that enters is lifted to that cell's bed.
  const [donor, taker] = mass > 0 ? [cells[1], cells[2]] : [cells[2], cells[1]];
  if (mass !== 0 && highestClimb(donor, Math.sign(mass), p) < taker.eta - taker.h) {
    return { mass: 0, left: wallPush(l, p) + l.push, right: wallPush(mirror(r), p) + r.push };
  }
  // No cell gives more than it holds.
  const given = clamp(mass, -cells[2].h * (1 / nu), cells[1].h * (1 / nu));
  const withheld = (mass - given) * (mass > 0 ? l.u : r.u);
  return { mass: given, left: left + l.push - withheld, right: right + r.push - withheld };
}
