/**
 * A step, in a symmetric order that makes it second order: half of the force and of the columns'
 * drift; shallow water and the relaxation side by side; and the other halves.
 */
import { along, AXES, dot, flushed, perSize, type StepResult, type Vector } from '../toolkit.js';
import { shareOf } from '../dispersive/column.js';
import { curvatures, gradient } from '../dispersive/differences.js';
import { NEGLIGIBLE, type DispersiveCell } from '../dispersive/state.js';
import { depthOf, isWet, perDepth } from '../shallow-water/index.js';
import { forceOn, strainOf } from './coupling.js';
import { constrained, relaxed } from './relaxation.js';
import {
  columnOf,
  soundSquared,
  type Column,
  type RelaxedCell,
  type RelaxedParameters,
  type RelaxedWater,
} from './state.js';

type VelocityOf = (cell: RelaxedCell) => Vector;

/** The weight of the fourth differences. It is near 1/16, the most that is stable, as the longest steps and the fastest sound need. */
const DAMPING = 1 / 18;
const AT_REST: Column = { w: 0, sigma: 0, pressure: 0, bedPressure: 0 };

const shareIn = (cell: RelaxedCell, p: RelaxedParameters): number =>
  shareOf(cell as unknown as DispersiveCell, p);

/** The column after drifting with the flow for half a step, by Lax and Wendroff's scheme. */
function drifted(cell: RelaxedCell, p: RelaxedParameters): Column {
  if (cell.once(shareIn) === 0) return AT_REST;
  const scale = 0.5 * cell.dt * perDepth(depthOf(cell), p);
  const shift = { x: scale * cell.state.hu, y: scale * cell.state.hv };
  return columnOf((name) => {
    const valueOf = (other: RelaxedCell): number => other.state[name];
    const { xx, xy, yy } = curvatures(cell, valueOf);
    const bend = 0.5 * (shift.x * shift.x * xx + shift.y * shift.y * yy) + shift.x * shift.y * xy;
    return valueOf(cell) - dot(shift, gradient(cell, valueOf)) + bend;
  });
}

/**
 * Central differences leave sound of a few cells undamped, and refinement boundaries feed it. The
 * pressures therefore lose a share of their fourth differences, which is an error of third order.
 */
function damped(cell: RelaxedCell, p: RelaxedParameters, column: Column): Column {
  const weight = DAMPING * cell.dt * Math.sqrt(soundSquared(cell, p));
  const [mean, atBed] = (['pressure', 'bedPressure'] as const).map((name) => {
    const [x, y] = AXES.map((axis) => {
      const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((k) => along(cell, axis, k).state[name]);
      return perSize(cell, axis) * (a + e - 4 * (b + d) + 6 * c);
    });
    return column[name] - weight * (x + y);
  });
  return { ...column, pressure: mean, bedPressure: atBed };
}

/** The velocity in the middle of the step. Shallow water's own already holds half of the force. */
function midwayVelocity(cell: RelaxedCell, p: RelaxedParameters, velocityOf: VelocityOf): Vector {
  const velocity = velocityOf(cell);
  const rise = gradient(cell, (other) => (isWet(other, p) ? other.state.eta : cell.state.eta));
  const [x, y] = AXES.map((axis) => {
    const shear = gradient(cell, (other) => velocityOf(other)[axis]);
    return velocity[axis] - 0.5 * cell.dt * (p.gravity * rise[axis] + dot(velocity, shear));
  });
  return { x, y };
}

/** The fastest wave, u ± √(gh + p + c²), over the cell size. It is 0 where there is no dispersion. */
export function soundRate(cell: RelaxedCell, p: RelaxedParameters): number {
  const h = depthOf(cell);
  if (h <= Math.max(p.minDepth, p.dryDepth)) return 0;
  const { hu, hv, pressure } = cell.state;
  const speed = Math.sqrt(p.gravity * h + Math.max(pressure, 0) + soundSquared(cell, p));
  const perH = 1 / h;
  return Math.max(
    (Math.abs(hu) * perH + speed) * cell.perWidth,
    (Math.abs(hv) * perH + speed) * cell.perHeight,
  );
}

function columnAfter(
  cell: RelaxedCell,
  p: RelaxedParameters,
  eta: number,
  velocityOf: VelocityOf,
): Column {
  const share = cell.once(shareIn);
  if (share === 0) return AT_REST;
  const h = 0.5 * (cell.state.eta + eta) - cell.aux.bed;
  const { divergence, climb } = strainOf(cell, (other) => other.once(midwayVelocity, velocityOf));
  const spreading = h * divergence;
  const forcing = { h, spreading, climb, share, soundSquared: soundSquared(cell, p) };
  // A case gives only the horizontal flow, and the vertical one must start in keeping with it.
  const isUnset = cell.time === 0 && cell.state.w === 0 && cell.state.sigma === 0;
  const column = isUnset ? constrained(forcing) : damped(cell, p, drifted(cell, p));
  return relaxed(column, forcing, cell.dt);
}

/** The columns' part of the first stage, given the water after it. */
export function advance(
  cell: RelaxedCell,
  p: RelaxedParameters,
  { eta }: RelaxedWater,
  velocityOf: VelocityOf,
): StepResult<Partial<RelaxedWater>> {
  const { ax, ay } = cell.state;
  return { state: { ...columnAfter(cell, p, eta, velocityOf), ax, ay }, rate: soundRate(cell, p) };
}

/** The second stage: the other halves of the force and of the drift. */
export function push(cell: RelaxedCell, p: RelaxedParameters): StepResult<RelaxedWater> {
  const { eta, hu, hv } = cell.state;
  const force = forceOn(cell, (other) => other.once(drifted));
  const [x, y] = AXES.map((axis) => flushed(force[axis], NEGLIGIBLE));
  const perH = perDepth(depthOf(cell), p);
  const state = {
    eta,
    hu: hu + 0.5 * cell.dt * x,
    hv: hv + 0.5 * cell.dt * y,
    ...columnOf((name) => flushed(cell.once(drifted)[name], NEGLIGIBLE)),
    ax: x * perH,
    ay: y * perH,
  };
  return { state };
}
