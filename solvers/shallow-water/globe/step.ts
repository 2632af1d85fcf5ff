/** One time step of one cell of the globe. */
import { faceNeighbours, type Point, type Side, type StepResult } from '../../../amr/api/index.js';
import { along, faceOf, outflowThrough, type Axis } from '../../axes.js';
import { clamp } from '../face.js';
import { flowsFreely, restraint } from '../sources.js';
import { NEGLIGIBLE } from '../step.js';
import { perDepth } from '../water.js';
import { flow, lossTo, sweep, sweepFlux, transverseFlux, waves, type Loss } from './fluxes.js';
import { halfSources } from './sources.js';
import { dot, minus, plus, sizeOf, times } from './vectors.js';
import {
  dischargeOf,
  undirected,
  type GlobeCell,
  type GlobeParameters,
  type GlobeWater,
} from './water.js';

const AXES = ['x', 'y'] as const;

function loss(cell: GlobeCell, axis: Axis): Loss {
  const direct = cell.once(sweep, axis).loss;
  const fluxes = [0, 1].map((k) => along(cell, axis, k).once(transverseFlux, axis));
  const { mass, momentum } = lossTo(cell, axis, fluxes);
  return { mass: direct.mass + mass, momentum: plus(direct.momentum, momentum) };
}

/** Moves the bed's push to the middle of the step, when the depth has fallen by half of `fall`. */
function slopePush(cell: GlobeCell, p: GlobeParameters, axis: Axis, fall: number): Point {
  const { h } = cell.once(flow);
  const rise = along(cell, axis, 1).aux.bed - along(cell, axis, -1).aux.bed;
  const [before, after] = [0, 1].map((k) => {
    const { length, normal } = faceOf(along(cell, axis, k), axis);
    return times(length, normal);
  });
  const push = 0.125 * p.gravity * cell.dt * cell.perArea * fall * clamp(rise, -h, h);
  return times(push, plus(before, after));
}

/** The fastest wave that enters the cell along an axis, and the most that one sweeps in a second. */
function incoming(cell: GlobeCell, axis: Axis): { speed: number; swept: number } {
  const next = along(cell, axis, 1);
  const [before, after] = [cell.once(waves, axis).s2, -next.once(waves, axis).s1];
  return {
    speed: Math.max(before, after),
    swept: Math.max(before * faceOf(cell, axis).length, after * faceOf(next, axis).length),
  };
}

/** Friction and the limits on thin water, as the share of the discharge that is kept. */
function restrain(
  h: number,
  { x, y, z }: Point,
  fastestWave: number,
  cell: GlobeCell,
  p: GlobeParameters,
): { scale: number; capped: number } {
  const plain = undirected(cell);
  if (flowsFreely(h, { x: Math.abs(x) + Math.abs(y), y: z }, plain, p))
    return { scale: 1, capped: 0 };
  if (h <= p.dryDepth) return { scale: 0, capped: 0 };
  const speeds = [cell, ...faceNeighbours(cell)].map((other) => other.once(flow).speed);
  return restraint(h, { x: sizeOf({ x, y, z }), y: 0 }, fastestWave, Math.max(...speeds), plain, p);
}

export function step(cell: GlobeCell, p: GlobeParameters): StepResult<GlobeWater> {
  const { bed } = cell.aux;
  const [x, y] = AXES.map((axis) => ({ ...loss(cell, axis), ...incoming(cell, axis) }));
  const fall = x.mass + y.mass;
  const raised = cell.state.eta - fall;
  const eta = Math.abs(raised - p.seaLevel) < NEGLIGIBLE ? p.seaLevel : raised;
  const push = plus(slopePush(cell, p, 'x', fall), slopePush(cell, p, 'y', fall));
  const gain = minus(push, plus(x.momentum, y.momentum));
  const discharge = halfSources(plus(cell.once(flow).discharge, gain), cell, p);
  const { scale, capped } = restrain(eta - bed, discharge, Math.max(x.speed, y.speed), cell, p);
  const kept = (value: number): number =>
    Math.abs(scale * value) < NEGLIGIBLE ? 0 : scale * value;
  return {
    state: {
      eta: Math.max(bed, eta),
      hx: kept(discharge.x),
      hy: kept(discharge.y),
      hz: kept(discharge.z),
    },
    rate: Math.max(x.swept, y.swept) * cell.perArea,
    tallies: [Math.max(bed - eta, 0) * cell.area, capped],
  };
}

export function outflow(cell: GlobeCell, _: GlobeParameters, side: Side): number[] {
  const mass = (face: GlobeCell, axis: Axis): number =>
    face.once(sweepFlux, axis).mass + face.once(transverseFlux, axis).mass;
  return [outflowThrough(cell, side, mass)];
}

export function rate(cell: GlobeCell, p: GlobeParameters): number {
  const h = cell.state.eta - cell.aux.bed;
  const c = h > p.dryDepth ? Math.sqrt(p.gravity * h) : 0;
  const swept = AXES.map((axis) => {
    const { normal, length } = faceOf(cell, axis);
    return (Math.abs(dot(dischargeOf(cell), normal)) * perDepth(h, p) + c) * length;
  });
  return Math.max(...swept) * cell.perArea;
}
