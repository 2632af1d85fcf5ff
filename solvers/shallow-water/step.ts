/** One time step of one cell. */
import { along, AXES, clamp, dot, faceNeighbours, flushed, outflowThrough } from '../toolkit.js';
import { plus, times, type Axis, type Side, type StepResult, type Vector } from '../toolkit.js';
import type { Basis, Loss } from './basis.js';
import { fluxesOver } from './fluxes.js';
import { rateOf } from './measures.js';
import { flowsFreely, halfDrag, restraint, type Force } from './sources.js';
import type { WaterCell, WaterParameters, WaterState } from './water.js';

/** Smaller departures from rest become none, or denormal numbers would run ahead of each front. */
const NEGLIGIBLE = 1e-30;

export interface Scheme {
  /** It takes the first half of the force. The second half is left to the caller. */
  step(cell: WaterCell, p: WaterParameters): StepResult<WaterState>;
  outflow(cell: WaterCell, p: WaterParameters, side: Side): number[];
  /** The velocity that the fluxes act on, after the first half step of sources. */
  velocityOf(cell: WaterCell): Vector;
}

export function schemeOver(basis: Basis, force?: Force): Scheme {
  const { dischargeOf, flow, waves, sweepFlux, sweep, transverseFlux } = fluxesOver(basis, force);
  const velocityOf = (cell: WaterCell): Vector => cell.once(flow).velocity;

  function loss(cell: WaterCell, p: WaterParameters, axis: Axis): Loss {
    const direct = cell.once(sweep, axis).loss;
    const fluxes = [0, 1].map((k) => {
      const flux = along(cell, axis, k).once(transverseFlux, axis);
      const { normal, bedPush } = flux;
      if (bedPush === undefined) return flux;
      return { ...flux, normal: k === 0 ? normal - bedPush : normal + bedPush };
    });
    const { mass, momentum } = basis.loss(cell, axis, fluxes, p);
    return { mass: direct.mass + mass, momentum: plus(direct.momentum, momentum) };
  }

  /**
   * The waves take the bed's push, -g h ∇b, at the start of the step. This moves it to the middle,
   * when the depth has fallen by half of `fall`. Without it the scheme is first order on a slope.
   * A face of fourth order has done so for its own part of the slope.
   */
  function slopePush(cell: WaterCell, p: WaterParameters, fall: number): Vector {
    if (AXES.every((axis) => cell.once(sweep, axis).isFourthOrder)) return basis.zero;
    const { h } = cell.once(flow);
    const beyond = (axis: Axis, k: number): number =>
      along(cell, axis, k).once(sweepFlux, axis).isFourthOrder
        ? cell.aux.bed
        : along(cell, axis, 2 * k - 1).aux.bed;
    const rise = (axis: Axis): number => clamp(beyond(axis, 1) - beyond(axis, 0), -h, h);
    return basis.bedPush(cell, fall, { x: rise('x'), y: rise('y') }, p);
  }

  /** The speeds of the waves that enter the cell through the faces before and after it. */
  const incoming = (cell: WaterCell, axis: Axis): number[] => [
    cell.once(waves, axis).s2,
    -along(cell, axis, 1).once(waves, axis).s1,
  ];

  /** The speed of the fastest water in the cell or beside it, before the step. */
  function fastestFlow(cell: WaterCell): number {
    const velocities = [cell, ...faceNeighbours(cell)].map(velocityOf);
    return Math.sqrt(Math.max(...velocities.map((velocity) => dot(velocity, velocity))));
  }

  /** The tallies are the volume made by raising a negative depth to zero, and the speeds capped. */
  function restrain(
    eta: number,
    discharge: Vector,
    fastestWave: number,
    cell: WaterCell,
    p: WaterParameters,
  ): { surface: number; kept: Vector; tallies: number[] } {
    const h = eta - cell.aux.bed;
    if (flowsFreely(h, discharge, cell, p))
      return { surface: eta, kept: discharge, tallies: [0, 0] };
    if (h <= p.dryDepth) {
      const made = Math.max(-h, 0) * cell.area;
      return { surface: Math.max(cell.aux.bed, eta), kept: basis.zero, tallies: [made, 0] };
    }
    const { scale, capped } = restraint(h, discharge, fastestWave, fastestFlow(cell), cell, p);
    return { surface: eta, kept: times(scale, discharge), tallies: [0, capped] };
  }

  function step(cell: WaterCell, p: WaterParameters): StepResult<WaterState> {
    const [x, y] = [loss(cell, p, 'x'), loss(cell, p, 'y')];
    const speeds = { x: incoming(cell, 'x'), y: incoming(cell, 'y') };
    const rate = rateOf(basis, cell, speeds, cell.once(flow), p);

    const fall = x.mass + y.mass;
    const raised = cell.state.eta - fall;
    const eta = Math.abs(raised - p.seaLevel) < NEGLIGIBLE ? p.seaLevel : raised;
    const lost = plus(x.momentum, y.momentum);
    const pushed = basis.update(dischargeOf(cell, p), slopePush(cell, p, fall), lost);
    const discharge = halfDrag(basis.turnAfter(pushed, cell, p, velocityOf(cell)), cell.dt, p);

    const fastestWave = Math.max(Math.max(...speeds.x), Math.max(...speeds.y));
    const { surface, kept, tallies } = restrain(eta, discharge, fastestWave, cell, p);
    const state: WaterState = { eta: surface, ...basis.fieldsOf(kept) };
    for (const name of basis.components) state[name] = flushed(state[name], NEGLIGIBLE);
    return { state, rate, tallies };
  }

  /** Only mass is refluxed: the two sides of a coarse/fine face stand on different beds. */
  function outflow(cell: WaterCell, _: WaterParameters, side: Side): number[] {
    const mass = (face: WaterCell, axis: Axis): number =>
      face.once(sweepFlux, axis).mass + face.once(transverseFlux, axis).mass;
    return [outflowThrough(cell, side, mass)];
  }

  return { step, outflow, velocityOf };
}
