/**
 * Unsplit second-order wave propagation (LeVeque, George and Berger 2011, §4 and §6), in stages:
 *
 *   flow (cell) → waves (face) → sweepFlux (face) → sweep (cell) → transverseFlux (face)
 *
 * With `physics.scheme: fourth-order`, faces in smooth water over a gentle bed take both their fluxes
 * from taylor.ts instead.
 *
 * A face goes by the name of the cell after it. Its problem is solved along its own normal and tangent.
 */
import { across, along, times, type Axis, type Vector } from '../toolkit.js';
import type { Basis, Loss } from './basis.js';
import { normalFlux, shearFlux, smallFor, transverseTerms, type Flux } from './corrections.js';
import type { NormalFlux } from './face.js';
import { DEEP, solveFace, type CellSide, type Waves } from './riemann.js';
import type { Column } from './shore.js';
import { halfDrag, halfForce, type Force } from './sources.js';
import { crossTerms, dampingFor, GENTLE_RATIO, isSmooth, taylorFlux } from './taylor.js';
import type { Jumps, Middle } from './taylor.js';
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
  /** `q` is the mean of the two discharges. */
  waves: AlongAxis<Waves & Jumps & { q: number; isGentle: boolean }>;
  sweepFlux: AlongAxis<NormalFlux & { tangent: number; second: Flux; isFourthOrder: boolean }>;
  sweep: AlongAxis<{ loss: Loss; carried: Loss; isFourthOrder: boolean }>;
  /** The cell before the face feels `normal + bedPush`, and the one after it `normal - bedPush`. */
  transverseFlux: AlongAxis<Flux & { bedPush?: number }>;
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
    const [l, r] = [side(along(face, axis, -1)), side(face)];
    const solved = solveFace(l, r, p);
    return {
      ...solved,
      dEta: r.eta - l.eta,
      dq: r.q - l.q,
      dPhi: solved.s1 * solved.beta1 + solved.s2 * solved.beta2,
      q: 0.5 * (l.q + r.q),
      isGentle: solved.kind === DEEP && Math.max(l.h, r.h) < GENTLE_RATIO * Math.min(l.h, r.h),
    };
  };

  function middleOf(face: WaterCell, axis: Axis): Middle {
    const [l, r] = [along(face, axis, -1).once(flow), face.once(flow)];
    const mean = (part: Basis['normal']): number =>
      0.5 * (part(l.velocity, face, axis) + part(r.velocity, face, axis));
    const { q } = face.once(waves, axis);
    return { hLeft: l.h, hRight: r.h, q, u: mean(basis.normal), v: mean(basis.tangent) };
  }

  /** The flux that a one-dimensional step would use. */
  const sweepFlux: Fluxes['sweepFlux'] = (face, p, axis) => {
    const nu = basis.nu(face, axis);
    const cells = [-2, -1, 0, 1].map((k) => along(face, axis, k));
    const u = cells.map((cell) => basis.normal(cell.once(flow).velocity, face, axis));
    const v = cells.map((cell) => basis.tangent(cell.once(flow).velocity, face, axis));
    const columns = (): Column[] =>
      cells.map((cell, k) => ({ eta: cell.state.eta, h: cell.once(flow).h, u: u[k] }));
    const threeWaves = [-1, 0, 1].map((k) => along(face, axis, k).once(waves, axis));
    const middle = middleOf(face, axis);
    const c = 0.5 * (threeWaves[1].s2 - threeWaves[1].s1);
    const isFourthOrder =
      p.fourthOrder === true &&
      threeWaves.every(({ isGentle }) => isGentle) &&
      isSmooth(threeWaves, middle, c);
    const flux = isFourthOrder
      ? taylorFlux(threeWaves, middle, nu, dampingFor(middle, c, nu, basis.sideways(face, axis)), p)
      : normalFlux(threeWaves, columns, nu, p);
    return {
      ...flux,
      isFourthOrder,
      tangent: shearFlux(flux.mass, v, 0.5 * nu * Math.abs(u[1] + u[2])),
    };
  };

  /**
   * What a one-dimensional step would take from the cell, and what is carried sideways. The latter
   * counts the second-order terms twice, which makes the step agree with two split ones. A face
   * of fourth order gives its own `second`.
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
      isFourthOrder: before.isFourthOrder && after.isFourthOrder,
    };
  };

  const transverseFlux: Fluxes['transverseFlux'] = (face, p, axis) => {
    const partsOf = (vector: Vector): number[] => [
      basis.normal(vector, face, axis),
      basis.tangent(vector, face, axis),
    ];
    const sweeps = (offsets: number[]): ReturnType<Fluxes['sweep']>[] =>
      offsets.map((k) => along(face, axis, k).once(sweep, across(axis)));
    const inFrame = ({ carried: { mass, momentum } }: { carried: Loss }): Flux => {
      const [normal, tangent] = partsOf(momentum);
      return { mass, normal, tangent };
    };
    const [l, r] = sweeps([-1, 0]);
    const nu = basis.nu(face, axis);
    const direct = face.once(sweepFlux, axis);

    const split = (): Flux => {
      const sides = [l, r].map((side, k) => {
        const { h, velocity } = along(face, axis, k - 1).once(flow);
        const [u, v] = partsOf(velocity);
        return { h, u, v, carried: inFrame(side) };
      });
      return transverseTerms(face.once(waves, axis), sides, direct.mass, nu, p);
    };
    if (p.fourthOrder !== true) return split();

    const halfRise = 0.5 * p.gravity * (face.aux.bed - along(face, axis, -1).aux.bed);
    if (direct.isFourthOrder && l.isFourthOrder && r.isFourthOrder) {
      const crossing = {
        carried: sweeps([-2, -1, 0, 1]).map(inFrame),
        lost: [l.loss.mass, r.loss.mass],
        abreast: [-1, 0, 1].map((k) => along(face, across(axis), k).once(waves, axis)),
        ...basis.sideways(face, axis),
      };
      const { eta, ...flux } = crossTerms(crossing, middleOf(face, axis), nu, p);
      return { ...flux, bedPush: halfRise * eta };
    }
    const eta = direct.isFourthOrder ? -0.25 * (l.loss.mass + r.loss.mass) : 0;
    return { ...split(), bedPush: halfRise * eta };
  };

  return { dischargeOf, flow, waves, sweepFlux, sweep, transverseFlux };
}
