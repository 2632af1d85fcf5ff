/**
 * What wave propagation adds to the waves of one face (LeVeque, George and Berger 2011, §4 and §6).
 * All is in the face's own frame, whatever the mesh, and `nu` is the step over the cell size.
 */
import { halfLimited } from '../toolkit.js';
import type { NormalFlux } from './face.js';
import { DEEP, PLAIN, ROUGH, SMOOTH, WALLED, type Waves } from './riemann.js';
import { shoreFlux, type Column } from './shore.js';
import type { WaterParameters } from './water.js';

export interface Flux {
  mass: number;
  normal: number;
  tangent: number;
}

/** A cell beside a face: its depth, its normal and tangential velocity, and its loss to the other direction. */
export interface Beside {
  h: number;
  u: number;
  v: number;
  carried: Flux;
}

const NO_FLUX: Flux = { mass: 0, normal: 0, tangent: 0 };

/** Water is deep and slow below this Froude number, while its jumps are this share of its depth. */
const SLOW_FROUDE = 0.25;
const SMALL_SHARE = 0.1;
const DEEP_IN_DRY_DEPTHS = 10;
/** In shallow water, no correction may take more than this share of a cell through one face. */
const MOST_TAKEN = 0.125;
/** A face drains a cell if it takes more than this share of it in a step. */
const DRAINING_SHARE = 0.25;

/** See `CellSide.small`. */
export function smallFor(h: number, c: number, speed: number, p: WaterParameters): number {
  const isSlow = speed < SLOW_FROUDE * c;
  const isDeep = h > DEEP_IN_DRY_DEPTHS * p.dryDepth;
  return isSlow && isDeep ? SMALL_SHARE * h : 0;
}

/**
 * The fluxes to second order, and the part that is limited waves (eq. 4.15), from the waves of three
 * faces in a row and the four cells round the middle one.
 */
export function normalFlux(
  [before, here, after]: Waves[],
  columns: () => Column[],
  nu: number,
  p: WaterParameters,
): NormalFlux & { second: Flux } {
  const { kind, s1, s2 } = here;
  const corrected = (k1: number, k2: number): NormalFlux & { second: Flux } => {
    const second = { mass: k1 + k2, normal: s1 * k1 + s2 * k2, tangent: 0 };
    return {
      mass: here.mass + second.mass,
      left: here.left + second.normal,
      right: here.right + second.normal,
      second,
    };
  };
  if (kind === DEEP) {
    return corrected(
      (-1 - nu * s1) * halfLimited(here.beta1, after.beta1),
      (1 - nu * s2) * halfLimited(here.beta2, before.beta2),
    );
  }
  if (kind === PLAIN)
    return { mass: here.mass, left: here.left, right: here.right, second: NO_FLUX };
  if (kind === SMOOTH) {
    const limited = (s: number, beta: 'beta1' | 'beta2'): number =>
      (Math.sign(s) - nu * s) *
      halfLimited(here[beta], s > 0 ? before[beta] : s < 0 ? after[beta] : 0);
    return corrected(limited(s1, 'beta1'), limited(s2, 'beta2'));
  }
  return { ...shoreFlux(columns(), nu, p), second: NO_FLUX };
}

/** The shear wave: the mass flux carries the tangential velocity of four cells from upwind. */
export function shearFlux(
  mass: number,
  [farLeft, left, right, farRight]: number[],
  courant: number,
): number {
  const slope = halfLimited(right - left, mass > 0 ? left - farLeft : farRight - right);
  const upwind = mass * (mass > 0 ? left : right);
  return upwind + Math.abs(mass) * (1 - courant) * slope;
}

/** Scales a correction so that it cannot empty the cell that it draws on, beyond what the flux `beside` it brings. */
function affordable(flux: Flux, l: Beside, r: Beside, nu: number, beside: number): Flux {
  const donor = flux.mass > 0 ? l.h : r.h;
  const most = MOST_TAKEN * donor + nu * Math.max(flux.mass > 0 ? -beside : beside, 0);
  const taken = nu * Math.abs(flux.mass);
  const scale = taken > most ? most / taken : 1;
  return { mass: scale * flux.mass, normal: scale * flux.normal, tangent: scale * flux.tangent };
}

/**
 * The transverse terms (§6). They are linear in what enters a cell, so each cell's total from the
 * other direction is split once, by this face's own waves. `direct` is the face's own mass flux.
 */
export function transverseTerms(
  { kind, s1, s2, perSpread }: Waves,
  sides: Beside[],
  direct: number,
  nu: number,
  p: WaterParameters,
): Flux {
  const half = -0.5 * perSpread;
  const [l, r] = sides.map((side) => {
    const { mass, normal, tangent } = side.carried;
    return {
      ...side,
      slow: s1 * half * (s2 * mass - normal),
      fast: s2 * half * (normal - s1 * mass),
      shear: tangent - side.v * mass,
    };
  });
  const u = -0.25 * (l.u + r.u);
  const shear = u * (u < 0 ? l.shear : r.shear);
  const split = (slow: number, fast: number): Flux => ({
    mass: slow + fast,
    normal: s1 * slow + s2 * fast,
    tangent: slow * r.v + fast * l.v + shear,
  });
  if (kind === DEEP) return split(r.slow, l.fast);
  if (kind === PLAIN) return NO_FLUX;
  const { h, carried } = direct > 0 ? l : r;
  const isDraining = Math.abs(direct) * nu > DRAINING_SHARE * h;
  if (kind === WALLED || (kind === ROUGH && isDraining)) {
    // Carried along with the water that crosses, so that both directions together cannot take more
    // than the cell holds.
    const share = (-0.5 * direct) / Math.max(h, p.dryDepth);
    return {
      mass: share * carried.mass,
      normal: share * carried.normal,
      tangent: share * carried.tangent,
    };
  }
  return affordable(split(s1 < 0 ? r.slow : l.slow, s2 > 0 ? l.fast : r.fast), l, r, nu, direct);
}
