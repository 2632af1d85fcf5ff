/**
 * Unsplit second-order wave propagation (LeVeque, George and Berger 2011, §4 and §6), in stages:
 *
 *   flow (cell) → waves (face) → sweepFlux (face) → sweep (cell) → transverseFlux (face)
 *
 * A face goes by the name of the cell after it. Its problem is solved along its own normal and tangent.
 */
import { across, along, times, type Axis, type Vector } from '../toolkit.js';
import type { Basis, Loss } from './basis.js';
import { normalFlux, shearFlux, smallFor, transverseTerms, type Flux } from './corrections.js';
import type { NormalFlux } from './face.js';
import { solveFace, type CellSide, type Waves } from './riemann.js';
import type { Column } from './shore.js';
import { halfDrag, halfForce, type Force } from './sources.js';
import { depthOf, perDepth, type WaterCell, type WaterParameters } from './water.js';

/** A cell's water after the first half step of sources, which is what the fluxes act on. */
interface Flow {
  h: number;
  c: number;
  discharge: Vector;
  velocity: Vector;
  small: number;
}

type AlongAxis<R> = (cell: WaterCell, p: WaterParameters, axis: Axis) => R;

export interface Fluxes {
  dischargeOf(cell: WaterCell, p: WaterParameters): Vector;
  flow(cell: WaterCell, p: WaterParameters): Flow;
  waves: AlongAxis<Waves>;
  sweepFlux: AlongAxis<NormalFlux & { tangent: number; second: Flux }>;
  sweep: AlongAxis<{ loss: Loss; carried: Loss }>;
  transverseFlux: AlongAxis<Flux>;
}

export function fluxesOver(basis: Basis, force?: Force): Fluxes {
  /** The first half step of each source (Strang). */
  function afterSources(cell: WaterCell, p: WaterParameters): Vector {
    const own = basis.discharge(cell.state);
    const forced = halfForce(own, depthOf(cell), cell.dt, force?.(cell, p, 'start'));
    return halfDrag(basis.turnBefore(forced, cell, p), cell.dt, p);
  }

  function flow(cell: WaterCell, p: WaterParameters): Flow {
    const h = depthOf(cell);
    const c = Math.sqrt(p.gravity * h);
    const discharge = afterSources(cell, p);
    const velocity = times(perDepth(h, p), discharge);
    return { h, c, discharge, velocity, small: smallFor(h, c, basis.largestPart(velocity), p) };
  }

  const dischargeOf = (cell: WaterCell, p: WaterParameters): Vector =>
    basis.storesDischarge ? cell.once(flow).discharge : afterSources(cell, p);

  const waves: Fluxes['waves'] = (face, p, axis) => {
    const side = (cell: WaterCell): CellSide => {
      const { h, c, velocity, small } = cell.once(flow);
      const u = basis.normal(velocity, face, axis);
      const q =
        basis.widening(cell, face, axis, p) * basis.normal(dischargeOf(cell, p), face, axis);
      return { eta: cell.state.eta, bed: cell.aux.bed, h, c, u, q, small };
    };
    return solveFace(side(along(face, axis, -1)), side(face), p);
  };

  /** The flux that a one-dimensional step would use. */
  const sweepFlux: Fluxes['sweepFlux'] = (face, p, axis) => {
    const nu = basis.nu(face, axis);
    const cells = [-2, -1, 0, 1].map((k) => along(face, axis, k));
    const u = cells.map((cell) => basis.normal(cell.once(flow).velocity, face, axis));
    const v = cells.map((cell) => basis.tangent(cell.once(flow).velocity, face, axis));
    const columns = (): Column[] =>
      cells.map((cell, k) => ({ eta: cell.state.eta, h: cell.once(flow).h, u: u[k] }));
    const threeWaves = [-1, 0, 1].map((k) => along(face, axis, k).once(waves, axis));
    const flux = normalFlux(threeWaves, columns, nu, p);
    return { ...flux, tangent: shearFlux(flux.mass, v, 0.5 * nu * Math.abs(u[1] + u[2])) };
  };

  /**
   * What a one-dimensional step would take from the cell, and what is carried sideways. The latter
   * counts the second-order terms twice, which makes the step agree with two split ones.
   */
  const sweep: Fluxes['sweep'] = (cell, p, axis) => {
    const [before, after] = [0, 1].map((k) => along(cell, axis, k).once(sweepFlux, axis));
    const fluxes = [
      { mass: before.mass, normal: before.right, tangent: before.tangent },
      { mass: after.mass, normal: after.left, tangent: after.tangent },
    ];
    const loss = basis.loss(cell, axis, fluxes, p);
    const second = [before.second, after.second];
    return {
      loss,
      carried: basis.carried(cell, axis, { fluxes, second, loss }, cell.once(flow), p),
    };
  };

  const transverseFlux: Fluxes['transverseFlux'] = (face, p, axis) => {
    const partsOf = (vector: Vector): number[] => [
      basis.normal(vector, face, axis),
      basis.tangent(vector, face, axis),
    ];
    const sides = [along(face, axis, -1), face].map((cell) => {
      const { mass, momentum } = cell.once(sweep, across(axis)).carried;
      const { h, velocity } = cell.once(flow);
      const [[u, v], [normal, tangent]] = [partsOf(velocity), partsOf(momentum)];
      return { h, u, v, carried: { mass, normal, tangent } };
    });
    const direct = face.once(sweepFlux, axis).mass;
    return transverseTerms(face.once(waves, axis), sides, direct, basis.nu(face, axis), p);
  };

  return { dischargeOf, flow, waves, sweepFlux, sweep, transverseFlux };
}
