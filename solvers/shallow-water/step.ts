/** One time step of one cell. */
import { faceNeighbours, type Side, type StepResult } from '../../amr/api/index.js';
import { along, divergence, outflowThrough, stepPerSize, type Axis } from '../axes.js';
import type { Flux } from './corrections.js';
import { flow, sweep, sweepFlux, transverseFlux, waves } from './fluxes.js';
import { clamp } from './face.js';
import {
  draggedMomentum,
  flowsFreely,
  halfDrag,
  restraint,
  scaled,
  turned,
  type Momentum,
} from './sources.js';
import type { Water, WaterCell, WaterParameters } from './water.js';

/** Smaller departures from rest become none, or denormal numbers would run ahead of each front. */
export const NEGLIGIBLE = 1e-30;

function loss(cell: WaterCell, p: WaterParameters, axis: Axis): Flux {
  const direct = cell.once(sweep, axis).loss;
  const before = cell.once(transverseFlux, axis);
  const after = along(cell, axis, 1).once(transverseFlux, axis);
  const total = (part: keyof Flux): number =>
    direct[part] + divergence(cell, axis, p.spherical, before[part], after[part]);
  return { mass: total('mass'), normal: total('normal'), tangent: total('tangent') };
}

/**
 * The waves take the bed's push, -g h ∇b, at the start of the step. This moves it to the middle,
 * when the depth has fallen by half of `fall`. Without it the scheme is first order on a slope.
 */
function slopePush(cell: WaterCell, p: WaterParameters, axis: Axis, fall: number): number {
  const { h } = cell.once(flow);
  const rise = along(cell, axis, 1).aux.bed - along(cell, axis, -1).aux.bed;
  return 0.25 * p.gravity * stepPerSize(cell, axis) * fall * clamp(rise, -h, h);
}

/** The fastest wave that enters the cell along an axis. */
function incomingSpeed(cell: WaterCell, axis: Axis): number {
  return Math.max(cell.once(waves, axis).s2, -along(cell, axis, 1).once(waves, axis).s1);
}

/** The speed of the fastest water in the cell or beside it, before the step. */
function fastestFlow(cell: WaterCell): number {
  const squares = [cell, ...faceNeighbours(cell)].map((other) => {
    const { x, y } = other.once(flow).velocity;
    return x * x + y * y;
  });
  return Math.sqrt(Math.max(...squares));
}

export function step(cell: WaterCell, p: WaterParameters): StepResult<Water> {
  const { bed } = cell.aux;
  const [x, y] = [loss(cell, p, 'x'), loss(cell, p, 'y')];
  const speed = { x: incomingSpeed(cell, 'x'), y: incomingSpeed(cell, 'y') };
  const rate = Math.max(speed.x * cell.perWidth, speed.y * cell.perHeight);

  const raised = cell.state.eta - (x.mass + y.mass);
  const eta = Math.abs(raised - p.seaLevel) < NEGLIGIBLE ? p.seaLevel : raised;
  const before = draggedMomentum(cell, p);
  const push = (axis: Axis): number => slopePush(cell, p, axis, x.mass + y.mass);
  const pushed = {
    x: before.x + push('x') - (x.normal + y.tangent),
    y: before.y + push('y') - (y.normal + x.tangent),
  };
  const momentum = halfDrag(turned(pushed, cell.once(flow).velocity.x, cell, p), cell.dt, p);

  const { surface, kept, tallies } = restrain(
    eta,
    bed,
    momentum,
    Math.max(speed.x, speed.y),
    cell,
    p,
  );
  const flushed = (value: number): number => (Math.abs(value) < NEGLIGIBLE ? 0 : value);
  return { state: { eta: surface, hu: flushed(kept.x), hv: flushed(kept.y) }, rate, tallies };
}

/** The tallies are the volume made by raising a negative depth to zero, and the speeds capped. */
function restrain(
  eta: number,
  bed: number,
  momentum: Momentum,
  fastestWave: number,
  cell: WaterCell,
  p: WaterParameters,
): { surface: number; kept: Momentum; tallies: number[] } {
  const h = eta - bed;
  if (flowsFreely(h, momentum, cell, p)) return { surface: eta, kept: momentum, tallies: [0, 0] };
  if (h <= p.dryDepth) {
    const made = Math.max(-h, 0) * cell.area;
    return { surface: Math.max(bed, eta), kept: { x: 0, y: 0 }, tallies: [made, 0] };
  }
  const { scale, capped } = restraint(h, momentum, fastestWave, fastestFlow(cell), cell, p);
  return { surface: eta, kept: scaled(momentum, scale), tallies: [0, capped] };
}

/** Only mass is refluxed: the two sides of a coarse/fine face stand on different beds. */
export function outflow(cell: WaterCell, _: WaterParameters, side: Side): number[] {
  const mass = (face: WaterCell, axis: Axis): number =>
    face.once(sweepFlux, axis).mass + face.once(transverseFlux, axis).mass;
  return [outflowThrough(cell, side, mass)];
}
