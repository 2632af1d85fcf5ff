/**
 * The stages of ../fluxes.ts, with each face's problem solved along its own normal and tangent:
 *
 *   flow (cell), frame (face) → waves (face) → sweepFlux (face) → sweep (cell) → transverseFlux (face)
 */
import type { Point } from '../../../amr/api/index.js';
import { across, along, faceOf, type Axis } from '../../axes.js';
import { normalFlux, shearFlux, smallFor, transverseTerms, type Flux } from '../corrections.js';
import type { NormalFlux } from '../face.js';
import { solveFace, type CellSide, type Waves } from '../riemann.js';
import type { Column } from '../shore.js';
import { perDepth } from '../water.js';
import { halfSources } from './sources.js';
import { cross, dot, minus, plus, sizeOf, times } from './vectors.js';
import { dischargeOf, type GlobeCell, type GlobeParameters } from './water.js';

interface Flow {
  h: number;
  c: number;
  discharge: Point;
  velocity: Point;
  speed: number;
  small: number;
}

/** What a cell loses in a step, per unit area. */
export interface Loss {
  mass: number;
  momentum: Point;
}

export function flow(cell: GlobeCell, p: GlobeParameters): Flow {
  const h = cell.state.eta - cell.aux.bed;
  const c = Math.sqrt(p.gravity * h);
  const discharge = halfSources(dischargeOf(cell), cell, p);
  const velocity = times(perDepth(h, p), discharge);
  const speed = sizeOf(velocity);
  return { h, c, discharge, velocity, speed, small: smallFor(h, c, speed, p) };
}

/** Both are the same from either side of a seam, but for the sign of the tangent. */
function frame(face: GlobeCell, _: GlobeParameters, axis: Axis): { tangent: Point; nu: number } {
  const { normal, length } = faceOf(face, axis);
  const before = along(face, axis, -1);
  const tangent = cross(plus(before.up, face.up), normal);
  return {
    tangent: times(1 / sizeOf(tangent), tangent),
    nu: face.dt * length * Math.max(before.perArea, face.perArea),
  };
}

export function waves(face: GlobeCell, p: GlobeParameters, axis: Axis): Waves {
  const { normal } = faceOf(face, axis);
  const side = (cell: GlobeCell): CellSide => {
    const { h, c, discharge, velocity, small } = cell.once(flow);
    const [u, q] = [dot(velocity, normal), dot(discharge, normal)];
    return { eta: cell.state.eta, bed: cell.aux.bed, h, c, u, q, small };
  };
  return solveFace(side(along(face, axis, -1)), side(face), p);
}

/** The flux that a one-dimensional step would use. */
export function sweepFlux(
  face: GlobeCell,
  p: GlobeParameters,
  axis: Axis,
): NormalFlux & { tangent: number; second: Flux } {
  const { tangent, nu } = face.once(frame, axis);
  const cells = [-2, -1, 0, 1].map((k) => along(face, axis, k));
  const velocities = cells.map((cell) => cell.once(flow).velocity);
  const u = velocities.map((velocity) => dot(velocity, faceOf(face, axis).normal));
  const columns = (): Column[] =>
    cells.map((cell, k) => ({ eta: cell.state.eta, h: cell.once(flow).h, u: u[k] }));
  const threeWaves = [-1, 0, 1].map((k) => along(face, axis, k).once(waves, axis));
  const flux = normalFlux(threeWaves, columns, nu, p);
  const v = velocities.map((velocity) => dot(velocity, tangent));
  return { ...flux, tangent: shearFlux(flux.mass, v, 0.5 * nu * Math.abs(u[1] + u[2])) };
}

/** What a cell loses to the fluxes through the faces before and after it. */
export function lossTo(cell: GlobeCell, axis: Axis, fluxes: Flux[]): Loss {
  const [into, out] = fluxes.map(({ mass, normal, tangent }, k) => {
    const face = along(cell, axis, k);
    const weight = cell.dt * cell.perArea * faceOf(face, axis).length;
    const momentum = plus(
      times(weight * normal, faceOf(face, axis).normal),
      times(weight * tangent, face.once(frame, axis).tangent),
    );
    return { mass: weight * mass, momentum };
  });
  return { mass: out.mass - into.mass, momentum: minus(out.momentum, into.momentum) };
}

/**
 * What a one-dimensional step would take from the cell, and what is carried sideways. Opposite faces
 * are not parallel, so even a uniform stream flows out of one pair and into the other. That is no
 * wave, and is not carried.
 */
export function sweep(
  cell: GlobeCell,
  _: GlobeParameters,
  axis: Axis,
): { loss: Loss; carried: Loss } {
  const { discharge, velocity } = cell.once(flow);
  const faces = [cell, along(cell, axis, 1)];
  const direct = faces.map((face, k) => {
    const { mass, left, right, tangent } = face.once(sweepFlux, axis);
    return { mass, normal: k === 0 ? right : left, tangent };
  });
  const carried = faces.map((face, k) => {
    const { second } = face.once(sweepFlux, axis);
    const { normal } = faceOf(face, axis);
    const q = dot(discharge, normal);
    return {
      mass: direct[k].mass + second.mass - q,
      normal: direct[k].normal + second.normal - q * dot(velocity, normal),
      tangent: direct[k].tangent - q * dot(velocity, face.once(frame, axis).tangent),
    };
  });
  return { loss: lossTo(cell, axis, direct), carried: lossTo(cell, axis, carried) };
}

export function transverseFlux(face: GlobeCell, p: GlobeParameters, axis: Axis): Flux {
  const { normal } = faceOf(face, axis);
  const { tangent, nu } = face.once(frame, axis);
  const sides = [along(face, axis, -1), face].map((cell) => {
    const { mass, momentum } = cell.once(sweep, across(axis)).carried;
    const { h, velocity } = cell.once(flow);
    const carried = { mass, normal: dot(momentum, normal), tangent: dot(momentum, tangent) };
    return { h, u: dot(velocity, normal), v: dot(velocity, tangent), carried };
  });
  return transverseTerms(face.once(waves, axis), sides, face.once(sweepFlux, axis).mass, nu, p);
}
