/**
 * Shallow water with a dispersive force, by Strang splitting: half a step of the force, the
 * shallow-water step, and the other half.
 *
 * The second half needs the force at the step's end, so it is predicted with the force at the start,
 * and corrected by the next step's solve. That is second order with one solve a step.
 */
import {
  along,
  AXES,
  flushed,
  type Axis,
  type Fields,
  type Solver,
  type Vector,
} from '../toolkit.js';
import shallowWater, { depthOf, extend, type WaterAux } from '../shallow-water/index.js';
import { sharpening } from './column.js';
import { NEGLIGIBLE, trendOf } from './state.js';
import type {
  DispersiveCell,
  DispersiveParameters,
  DispersiveWater,
  Equation,
  Switches,
} from './state.js';

/** The state with a solve's answer. Its trend gives the next guess, and finer levels their boundary values. */
export function solved(state: DispersiveWater, unknown: string, answer: number): DispersiveWater {
  const value = flushed(answer, NEGLIGIBLE);
  const change = state.lag > 0 ? (value - state[unknown]) / (2 * state.lag) : 0;
  const trend = value !== 0 && state.lag > 0 ? state[trendOf(unknown)] + change : 0;
  return { ...state, [unknown]: value, [trendOf(unknown)]: trend };
}

/** The state with a new acceleration, which takes the old one's place in the last half step. */
export function accelerated(
  cell: DispersiveCell,
  state: DispersiveWater,
  acceleration: Vector,
): DispersiveWater {
  const [ax, ay] = AXES.map((axis) => flushed(acceleration[axis], NEGLIGIBLE));
  const impulse = state.lag * depthOf(cell);
  return {
    ...state,
    hu: state.hu + impulse * (ax - state.ax),
    hv: state.hv + impulse * (ay - state.ay),
    ax,
    ay,
    lag: 0,
  };
}

/** How a model with one scalar unknown, `pressure`, turns it into an acceleration. */
export interface PressureForce<Own> {
  /** The pressure is 0 in other cells. */
  isDispersive(cell: DispersiveCell<Own>): boolean;
  /** See `sharpening`. */
  spare: number;
  /** The force normal to a face, from the pressures before and after it, and what sharpening adds to their difference. */
  onFace(face: DispersiveCell<Own>, axis: Axis, pressures: number[], added: number): number;
  /** The acceleration, from the mean force on a cell's two faces. */
  accelerationOf(force: number): number;
}

/** The state with the solved pressure and its acceleration. */
export function withPressure<Own>(
  cell: DispersiveCell<Own>,
  p: DispersiveParameters<Own>,
  solution: (di: number, dj: number) => number,
  { isDispersive, spare, onFace, accelerationOf }: PressureForce<Own>,
): DispersiveWater {
  const solutionAt = (axis: Axis, k: number): number =>
    axis === 'x' ? solution(k, 0) : solution(0, k);
  const pressureAt = (axis: Axis, k: number): number =>
    isDispersive(along(cell, axis, k)) ? solutionAt(axis, k) : 0;
  const [x, y] = AXES.map((axis) => {
    const pressures = [-1, 0, 1].map((k) => pressureAt(axis, k));
    const [before, after] = [0, 1].map((k) => {
      const face = along(cell, axis, k);
      const row = [-2, -1, 0, 1].map((offset) => solutionAt(axis, k + offset));
      return onFace(face, axis, pressures.slice(k, k + 2), sharpening(face, p, axis, row, spare));
    });
    return isDispersive(cell) ? accelerationOf(0.5 * (before + after)) : 0;
  });
  return accelerated(cell, solved(cell.state, 'pressure', pressureAt('x', 0)), { x, y });
}

export interface Model<Own> {
  parameters: Switches & Own;
  objection?(parameters: Switches & Own): string | undefined;
  /** In order. The last one's `finish` must call `accelerated`. */
  equations: readonly Equation<Own>[];
  /** Unknowns that are the components of a vector. */
  vectors?: readonly (readonly string[])[];
}

export function objectionToSwitches({
  minDepth,
  breakingSlope,
  tolerance,
}: Switches): string | undefined {
  if (minDepth < 0) return 'minDepth cannot be negative';
  if (breakingSlope <= 0) return 'breakingSlope must be positive';
  return tolerance > 0 && tolerance < 1 ? undefined : 'tolerance must lie between 0 and 1';
}

export function withDispersion<Own>(
  model: Model<Own>,
): Solver<DispersiveWater, WaterAux, DispersiveParameters<Own>> {
  const unknowns = model.equations.map(({ unknown }) => unknown);
  const carried = ['ax', 'ay', ...unknowns, ...unknowns.map(trendOf)];
  const added = [...carried, 'lag'];
  const vectors = model.vectors ?? [];

  return extend<DispersiveWater, DispersiveParameters<Own>>(shallowWater, {
    fields: added,
    internal: added,
    dispersiveDepth: (p) => p.minDepth,
    vectors: [['ax', 'ay'], ...vectors, ...vectors.map((names) => names.map(trendOf))],
    parameters: model.parameters as DispersiveParameters<Own>,
    objection: (p) => objectionToSwitches(p) ?? model.objection?.(p),
    elliptic: model.equations,
    force: ({ state }) => ({ x: state.ax, y: state.ay }),
    resting: ({ state }) => added.every((name) => state[name] === 0),

    step({ dt }, _, after) {
      const state: Fields = { ...after };
      for (const name of unknowns) state[name] += dt * state[trendOf(name)];
      state.lag = carried.some((name) => state[name] !== 0) ? 0.5 * dt : 0;
      return { state };
    },
  });
}
