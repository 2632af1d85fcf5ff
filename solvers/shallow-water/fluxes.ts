/**
 * Unsplit second-order wave propagation (LeVeque, George and Berger 2011, §4 and §6), in stages:
 *
 *   flow (cell) → waves (face) → sweepFlux (face) → sweep (cell) → transverseFlux (face)
 *
 * A face goes by the name of the cell after it. `normal` and `tangent` are momentum along and
 * across the axis at hand.
 */
import { across, along, divergence, stepPerSize, type Axis } from '../axes.js';
import { normalFlux, shearFlux, smallFor, transverseTerms, type Flux } from './corrections.js';
import type { NormalFlux } from './face.js';
import { solveFace, type CellSide, type Waves } from './riemann.js';
import type { Column } from './shore.js';
import { draggedMomentum } from './sources.js';
import { depthOf, perDepth, type WaterCell, type WaterParameters } from './water.js';

export interface Flow {
  h: number;
  c: number;
  velocity: Record<Axis, number>;
  small: number;
}

export function flow(cell: WaterCell, p: WaterParameters): Flow {
  const h = depthOf(cell);
  const c = Math.sqrt(p.gravity * h);
  const momentum = draggedMomentum(cell, p);
  const velocity = { x: momentum.x * perDepth(h, p), y: momentum.y * perDepth(h, p) };
  const speed = Math.max(Math.abs(velocity.x), Math.abs(velocity.y));
  return { h, c, velocity, small: smallFor(h, c, speed, p) };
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

/** The flux that a one-dimensional step would use. */
export function sweepFlux(
  face: WaterCell,
  p: WaterParameters,
  axis: Axis,
): NormalFlux & { tangent: number; second: Flux } {
  const nu = stepPerSize(face, axis);
  const cells = [-2, -1, 0, 1].map((k) => along(face, axis, k));
  const [u, v] = [axis, across(axis)].map((way) =>
    cells.map((cell) => cell.once(flow).velocity[way]),
  );
  const columns = (): Column[] =>
    cells.map((cell, k) => ({ eta: cell.state.eta, h: cell.once(flow).h, u: u[k] }));
  const threeWaves = [-1, 0, 1].map((k) => along(face, axis, k).once(waves, axis));
  const flux = normalFlux(threeWaves, columns, nu, p);
  return { ...flux, tangent: shearFlux(flux.mass, v, 0.5 * nu * Math.abs(u[1] + u[2])) };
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

export function transverseFlux(face: WaterCell, p: WaterParameters, axis: Axis): Flux {
  const sides = [along(face, axis, -1), face].map((cell) => {
    const { mass, normal, tangent } = cell.once(sweep, across(axis)).carried;
    const { h, velocity } = cell.once(flow);
    const carried = { mass, normal: tangent, tangent: normal };
    return { h, u: velocity[axis], v: velocity[across(axis)], carried };
  });
  const direct = face.once(sweepFlux, axis).mass;
  return transverseTerms(face.once(waves, axis), sides, direct, stepPerSize(face, axis), p);
}
