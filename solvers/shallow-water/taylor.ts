/**
 * The fourth-order scheme at one face: the mean over the step of the state's Taylor series in time,
 * with the equations turning time derivatives into differences (Lax and Wendroff's method). All is in
 * the face's own frame, and `nu` is the step over the cell size. docs/method.md has the series.
 */
import type { Flux } from './corrections.js';
import type { NormalFlux } from './face.js';
import type { WaterParameters } from './water.js';

/** The jumps at a face: in surface, in mass flux, and in momentum flux with the bed's push. */
export interface Jumps {
  dEta: number;
  dq: number;
  dPhi: number;
}

/** The water at a face: the depths beside it, and the means of the discharge and the two velocities. */
export interface Middle {
  hLeft: number;
  hRight: number;
  q: number;
  u: number;
  v: number;
}

/** Water is smooth while third differences of its surface are under this share of its depth. */
export const SMOOTH_SHARE = 2e-4;
/**
 * A bed is gentle where neighbouring depths differ by less than this factor. At greater contrasts the
 * two schemes treat the bed too differently, and waves grow where their faces alternate.
 */
export const GENTLE_RATIO = 4 / 3;

/** Of three values in a row. */
const spread = ([before, , after]: number[]): number => after - before;
const bend = ([before, here, after]: number[]): number => before + after - (here + here);

const partOf = (three: Jumps[], name: keyof Jumps): number[] => three.map((jumps) => jumps[name]);

/** Whether the four cells round a face hold no bore. `c` is the celerity. */
export function isSmooth(three: Jumps[], { hLeft, hRight }: Middle, c: number): boolean {
  const roughness = c * Math.abs(bend(partOf(three, 'dEta'))) + Math.abs(bend(partOf(three, 'dq')));
  return roughness < SMOOTH_SHARE * c * Math.min(hLeft, hRight);
}

/** The change in momentum flux for small changes in surface and discharge. */
function momentumFluxAt(
  { hLeft, hRight, u }: Middle,
  p: WaterParameters,
): (eta: number, q: number) => number {
  const stiffness = 0.5 * p.gravity * (hLeft + hRight) - u * u;
  return (eta, q) => stiffness * eta + (u + u) * q;
}

/**
 * The flux of a one-dimensional step, from the jumps at three faces in a row. `second` turns it into
 * the flux whose loss, halved, is the mean loss over the step. `damping` is in seconds a metre.
 */
export function taylorFlux(
  three: Jumps[],
  middle: Middle,
  nu: number,
  damping: number,
  p: WaterParameters,
): NormalFlux & { second: Flux } {
  const { hLeft, hRight, q, u } = middle;
  const { dEta, dq, dPhi } = three[1];
  const [etas, qs, phis] = [partOf(three, 'dEta'), partOf(three, 'dq'), partOf(three, 'dPhi')];
  const flux = momentumFluxAt(middle, p);

  // Each power of nu is one more derivative in time.
  const [first, second] = [0.5 * nu, nu * nu * (1 / 12)];
  const etaSecond = second * spread(phis);
  const qSecond = second * flux(spread(qs), spread(phis));
  const fourth = flux(bend(qs), bend(phis));
  const eta =
    etaSecond -
    (1 / 12) * spread(etas) -
    first * (dq + second * fourth) +
    (nu * (1 / 24) + damping) * bend(qs);
  const discharge =
    qSecond -
    (1 / 12) * spread(qs) -
    first * (dPhi + second * flux(bend(phis), fourth)) +
    nu * (1 / 24) * bend(phis) +
    damping * (0.5 * p.gravity * (hLeft + hRight)) * bend(etas);

  // Each side feels the surface at the face through its own depth. The mean depth would not keep energy.
  const advected = u * (q + (discharge + discharge) - u * eta);
  const pressure = (h: number, rise: number): number => p.gravity * rise * (h + 0.5 * rise);
  // The mean over the step weighs the loss's second and third derivatives by 2/3 and 1/2.
  const etaBack = nu * (1 / 6) * dq - 0.5 * etaSecond;
  const qBack = nu * (1 / 6) * dPhi - 0.5 * qSecond;
  return {
    mass: q + discharge,
    left: advected + pressure(hLeft, eta + 0.5 * dEta),
    right: advected + pressure(hRight, eta - 0.5 * dEta),
    second: { mass: qBack, normal: flux(etaBack, qBack), tangent: 0 },
  };
}

/** What the cross terms at a face are made from. */
export interface Crossing {
  /** What the other direction's sweep carries out of the four cells in a row. */
  carried: Flux[];
  /** The volume that it takes from the middle two. */
  lost: number[];
  /** The jumps at the face and at the faces on either hand. */
  abreast: Jumps[];
  /** The step over the face's length. */
  nuAcross: number;
  /** On a grid that is not square, the cosine of the angle between the two directions' normals. */
  skew?: number;
}

/** What the other direction adds to the flux, and to the mean surface at the face. */
export function crossTerms(
  { carried, lost, abreast, nuAcross, skew }: Crossing,
  middle: Middle,
  nu: number,
  p: WaterParameters,
): Flux & { eta: number } {
  const { hLeft, hRight, u, v } = middle;
  const flux = momentumFluxAt(middle, p);
  const gh = 0.5 * p.gravity * (hLeft + hRight);
  const [farLeft, l, r, farRight] = carried;
  const outer = 1 / 24 - (1 / 48) * nu * nu * gh;
  const atFace = (name: keyof Flux): number =>
    outer * (farLeft[name] + farRight[name]) - (0.25 + outer) * (l[name] + r[name]);

  // The third difference is of higher order. With it the scheme is stable to a Courant number of 1.
  const dMass = r.mass - l.mass;
  const slope = 2.25 * dMass - 0.5 * (lost[1] - lost[0]) - 0.25 * (farRight.mass - farLeft.mass);
  const dNormal = r.normal - l.normal;
  const sixth = nu * (1 / 6);
  const sideways = nu * nuAcross * nuAcross * (1 / 24) * gh * bend(partOf(abreast, 'dq'));
  let eta = atFace('mass') + sixth * dNormal - sideways;
  let q = atFace('normal') + sixth * flux(slope, dNormal);
  if (skew !== undefined) {
    const mixed = 0.5 * sixth * nuAcross * gh * skew;
    eta += mixed * spread(partOf(abreast, 'dEta'));
    q += mixed * spread(partOf(abreast, 'dq'));
  }
  const shear = l.tangent + r.tangent - v * (l.mass + r.mass);
  return { mass: q, normal: flux(eta, q), tangent: v * q - 0.25 * u * shear, eta };
}

/**
 * A current, and a grid that is not square, leave out some cross terms of third order, and short waves
 * would grow slowly. The two remedies are from von Neumann's analysis: a fourth difference, and a
 * shorter step. Both vanish for small waves on a rectangle.
 */
export function dampingFor(
  { u, v }: Middle,
  c: number,
  nu: number,
  { nuAcross, skew }: Pick<Crossing, 'nuAcross' | 'skew'>,
): number {
  const current = 2 * Math.max(Math.abs(u), Math.abs(v));
  return (1 / 12) * nu * nuAcross * (skew === undefined ? current : current + c * Math.abs(skew));
}

/** The speed that the step must allow for, given a wave's and the current's. */
export function allowedSpeed(wave: number, current: number, skew?: number): number {
  return (skew === undefined ? wave : wave * (1 + 0.75 * Math.abs(skew))) + current;
}
