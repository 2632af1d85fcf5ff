/**
 * A step, in a symmetric order that makes it second order: half of the force and of the columns'
 * drift; shallow water and the relaxation side by side; and the other halves.
 */
import { along, type StepResult } from '../toolkit.js';
import { shareOf } from '../dispersive/column.js';
import { AXES, curvatures, dot, gradient, perSize } from '../dispersive/differences.js';
import type { DispersiveCell, Vector } from '../dispersive/state.js';
import { flow } from '../shallow-water/fluxes.js';
import { step } from '../shallow-water/step.js';
import { depthOf, isWet, perDepth } from '../shallow-water/water.js';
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

/** Sound spreads a faint tail, which would keep the whole ocean from rest. */
const NEGLIGIBLE = 1e-24;
/** Near the most that is stable, 1/16, since the longest steps and the fastest sound need it. */
const HUSH = 1 / 18;
const AT_REST: Column = { w: 0, sigma: 0, pressure: 0, bedPressure: 0 };

const flushed = (value: number): number => (Math.abs(value) < NEGLIGIBLE ? 0 : value);
const shareIn = (cell: RelaxedCell, p: RelaxedParameters): number =>
  shareOf(cell as unknown as DispersiveCell, p);

/** The column after drifting with the flow for half a step, by Lax and Wendroff's scheme. */
function drifted(cell: RelaxedCell, p: RelaxedParameters): Column {
  if (cell.once(shareIn) === 0) return AT_REST;
  const reach = 0.5 * cell.dt * perDepth(depthOf(cell), p);
  const way = { x: reach * cell.state.hu, y: reach * cell.state.hv };
  return columnOf((name) => {
    const valueOf = (other: RelaxedCell): number => other.state[name];
    const { xx, xy, yy } = curvatures(cell, valueOf);
    const bend = 0.5 * (way.x * way.x * xx + way.y * way.y * yy) + way.x * way.y * xy;
    return valueOf(cell) - dot(way, gradient(cell, valueOf)) + bend;
  });
}

/**
 * Central differences leave sound of a few cells undamped, and refinement boundaries feed it. The
 * pressures therefore lose a share of their fourth differences, which is an error of third order.
 */
function hushed(cell: RelaxedCell, p: RelaxedParameters, column: Column): Column {
  const reach = HUSH * cell.dt * Math.sqrt(soundSquared(cell, p));
  const [mean, atBed] = (['pressure', 'bedPressure'] as const).map((name) => {
    const [x, y] = AXES.map((axis) => {
      const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((k) => along(cell, axis, k).state[name]);
      return perSize(cell, axis) * (a + e - 4 * (b + d) + 6 * c);
    });
    return column[name] - reach * (x + y);
  });
  return { ...column, pressure: mean, bedPressure: atBed };
}

/** The velocity in the middle of the step. Shallow water's own already holds half of the force. */
function midwayVelocity(cell: RelaxedCell, p: RelaxedParameters): Vector {
  const { velocity } = cell.once(flow);
  const rise = gradient(cell, (other) => (isWet(other, p) ? other.state.eta : cell.state.eta));
  const [x, y] = AXES.map((axis) => {
    const shear = gradient(cell, (other) => other.once(flow).velocity[axis]);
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

function columnAfter(cell: RelaxedCell, p: RelaxedParameters, eta: number): Column {
  const share = cell.once(shareIn);
  if (share === 0) return AT_REST;
  const h = 0.5 * (cell.state.eta + eta) - cell.aux.bed;
  const { divergence, climb } = strainOf(cell, (other) => other.once(midwayVelocity));
  const spreading = h * divergence;
  const forcing = { h, spreading, climb, share, soundSquared: soundSquared(cell, p) };
  // A case gives only the horizontal flow, and the vertical one must start in keeping with it.
  const isUnset = cell.time === 0 && cell.state.w === 0 && cell.state.sigma === 0;
  const column = isUnset ? constrained(forcing) : hushed(cell, p, drifted(cell, p));
  return relaxed(column, forcing, cell.dt);
}

export function advance(cell: RelaxedCell, p: RelaxedParameters): StepResult<RelaxedWater> {
  const { state: water, rate = 0, tallies } = step(cell, p);
  const { ax, ay } = cell.state;
  return {
    state: { ...water, ...columnAfter(cell, p, water.eta), ax, ay },
    rate: Math.max(rate, soundRate(cell, p)),
    tallies,
  };
}

export function push(cell: RelaxedCell, p: RelaxedParameters): StepResult<RelaxedWater> {
  const { eta, hu, hv } = cell.state;
  const force = forceOn(cell, (other) => other.once(drifted));
  const [x, y] = [flushed(force.x), flushed(force.y)];
  const perH = perDepth(depthOf(cell), p);
  const state = {
    eta,
    hu: hu + 0.5 * cell.dt * x,
    hv: hv + 0.5 * cell.dt * y,
    ...columnOf((name) => flushed(cell.once(drifted)[name])),
    ax: x * perH,
    ay: y * perH,
  };
  return { state };
}
