/**
 * Unsplit second-order wave propagation (LeVeque, George and Berger 2011, §4 and §6), in stages:
 *
 *   flow (cell) → waves (face) → sweepFlux (face) → sweep (cell) → transverseFlux (face)
 *
 * A face goes by the name of the cell after it. `normal` and `tangent` are momentum along and
 * across the axis at hand.
 */
import { halfLimited } from '../../amr/index.js';
import { across, along, divergence, stepPerSize, type Axis } from '../axes.js';
import type { NormalFlux } from './face.js';
import {
  DEEP,
  PLAIN,
  ROUGH,
  SMOOTH,
  solveFace,
  WALLED,
  type CellSide,
  type Waves,
} from './riemann.js';
import { shoreFlux } from './shore.js';
import { draggedMomentum } from './sources.js';
import { depthOf, perDepth, type WaterCell, type WaterParameters } from './water.js';

export interface Flow {
  h: number;
  c: number;
  velocity: Record<Axis, number>;
  small: number;
}

export interface Flux {
  mass: number;
  normal: number;
  tangent: number;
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

export function flow(cell: WaterCell, p: WaterParameters): Flow {
  const h = depthOf(cell);
  const c = Math.sqrt(p.gravity * h);
  const momentum = draggedMomentum(cell, p);
  const velocity = { x: momentum.x * perDepth(h, p), y: momentum.y * perDepth(h, p) };
  const isSlow = Math.max(Math.abs(velocity.x), Math.abs(velocity.y)) < SLOW_FROUDE * c;
  const isDeep = h > DEEP_IN_DRY_DEPTHS * p.dryDepth;
  return { h, c, velocity, small: isSlow && isDeep ? SMALL_SHARE * h : 0 };
}

export function waves(face: WaterCell, p: WaterParameters, axis: Axis): Waves {
  const side = (cell: WaterCell): CellSide => {
    const { h, c, velocity, small } = cell.once(flow);
    // Meridians converge, so a steady northward discharge is not a constant hv.
    const spread = axis === 'y' && p.spherical ? cell.width * face.perSouthLength : 1;
    const q = spread * draggedMomentum(cell, p)[axis];
    return { eta: cell.state.eta, bed: cell.aux.bed, h, c, u: velocity[axis], q, small };
  };
  return solveFace(side(along(face, axis, -1)), side(face), p);
}

/** Scales a correction so that it cannot empty the cell that it draws on, beyond what the flux `beside` it brings. */
function affordable(face: WaterCell, axis: Axis, flux: Flux, beside: number): Flux {
  const donor = flux.mass > 0 ? along(face, axis, -1).once(flow).h : face.once(flow).h;
  const nu = stepPerSize(face, axis);
  const most = MOST_TAKEN * donor + nu * Math.max(flux.mass > 0 ? -beside : beside, 0);
  const taken = nu * Math.abs(flux.mass);
  const scale = taken > most ? most / taken : 1;
  return { mass: scale * flux.mass, normal: scale * flux.normal, tangent: scale * flux.tangent };
}

/** The fluxes along an axis to second order, and the part that is limited waves (eq. 4.15). */
function normalFlux(
  face: WaterCell,
  p: WaterParameters,
  axis: Axis,
): NormalFlux & { second: Flux } {
  const [before, here, after] = [-1, 0, 1].map((k) => along(face, axis, k).once(waves, axis));
  const { kind, s1, s2 } = here;
  const nu = stepPerSize(face, axis);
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
  const columns = [-2, -1, 0, 1].map((k) => {
    const cell = along(face, axis, k);
    return { eta: cell.state.eta, h: cell.once(flow).h, u: cell.once(flow).velocity[axis] };
  });
  return { ...shoreFlux(columns, nu, p), second: NO_FLUX };
}

/** The flux that a one-dimensional step would use. */
export function sweepFlux(
  face: WaterCell,
  p: WaterParameters,
  axis: Axis,
): NormalFlux & { tangent: number; second: Flux } {
  const normal = normalFlux(face, p, axis);
  const { mass } = normal;

  // The shear wave: the mass flux carries the tangential velocity from upwind.
  const cells = [-2, -1, 0, 1].map((k) => along(face, axis, k).once(flow).velocity);
  const [farLeft, left, right, farRight] = cells.map((velocity) => velocity[across(axis)]);
  const courant = 0.5 * stepPerSize(face, axis) * Math.abs(cells[1][axis] + cells[2][axis]);
  const slope = halfLimited(right - left, mass > 0 ? left - farLeft : farRight - right);
  const upwind = mass * (mass > 0 ? left : right);
  return { ...normal, tangent: upwind + Math.abs(mass) * (1 - courant) * slope };
}

/**
 * What a one-dimensional step would take from the cell, and what is carried sideways. The latter
 * counts the second-order terms twice, which makes the step agree with two split ones.
 */
export function sweep(
  cell: WaterCell,
  p: WaterParameters,
  axis: Axis,
): { loss: Flux; carried: Flux } {
  const before = cell.once(sweepFlux, axis);
  const after = along(cell, axis, 1).once(sweepFlux, axis);
  const net = (a: number, b: number): number => divergence(cell, axis, p.spherical, a, b);
  const mass = net(before.mass, after.mass);
  const normal = net(before.right, after.left);
  const tangent = net(before.tangent, after.tangent);
  return {
    loss: { mass, normal, tangent },
    carried: {
      mass: mass + net(before.second.mass, after.second.mass),
      normal: normal + net(before.second.normal, after.second.normal),
      tangent,
    },
  };
}

/**
 * The transverse terms (§6). They are linear in what enters a cell, so each cell's total from the
 * other direction is split once, by this face's own waves.
 */
export function transverseFlux(face: WaterCell, p: WaterParameters, axis: Axis): Flux {
  const { kind, s1, s2, perSpread } = face.once(waves, axis);
  const [l, r] = [along(face, axis, -1), face].map((cell) => {
    const { mass, normal, tangent } = cell.once(sweep, across(axis)).carried;
    const { h, velocity } = cell.once(flow);
    const v = velocity[across(axis)];
    const half = -0.5 * perSpread;
    return {
      h,
      mass,
      normal,
      tangent,
      u: velocity[axis],
      v,
      slow: s1 * half * (s2 * mass - tangent),
      fast: s2 * half * (tangent - s1 * mass),
      shear: normal - v * mass,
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
  const direct = face.once(sweepFlux, axis).mass;
  const donor = direct > 0 ? l : r;
  const isDraining = Math.abs(direct) * stepPerSize(face, axis) > DRAINING_SHARE * donor.h;
  if (kind === WALLED || (kind === ROUGH && isDraining)) {
    // Carried along with the water that crosses, so that both directions together cannot take more
    // than the cell holds.
    const half = (-0.5 * direct) / Math.max(donor.h, p.dryDepth);
    return { mass: half * donor.mass, normal: half * donor.tangent, tangent: half * donor.normal };
  }
  return affordable(face, axis, split(s1 < 0 ? r.slow : l.slow, s2 > 0 ? l.fast : r.fast), direct);
}
