/**
 * Shallow water with a dispersive force, by Strang splitting: half a step of the force, the
 * shallow-water step, and the other half.
 *
 * The second half needs the force at the step's end, so it is predicted with the force at the start,
 * and corrected by the next step's solve. That is second order with one solve a step.
 */
import {
  faceNeighbours,
  interpolate,
  meanOfFour,
  type Axis,
  type Fields,
  type Four,
  type Solver,
} from '../toolkit.js';
import shallowWater from '../shallow-water/index.js';
import { coarsen, correct, refine } from '../shallow-water/levels.js';
import { step } from '../shallow-water/step.js';
import { depthOf, type Ground, type Water } from '../shallow-water/water.js';
import {
  trendOf,
  type DispersiveCell,
  type DispersiveParameters,
  type DispersiveWater,
  type Equation,
  type Switches,
  type Vector,
} from './state.js';

/** Each solve spreads a faint tail, which would keep the whole ocean from rest. */
const NEGLIGIBLE = 1e-24;

const flushed = (value: number): number => (Math.abs(value) < NEGLIGIBLE ? 0 : value);
const waterOf = ({ eta, hu, hv }: Water): Water => ({ eta, hu, hv });

/** The solution in the four cells round the face before a cell (0) or after it (1). */
export const rowOf = (
  solution: (di: number, dj: number) => number,
  axis: Axis,
  face: number,
): number[] =>
  [-2, -1, 0, 1].map((k) => (axis === 'x' ? solution(face + k, 0) : solution(0, face + k)));

/** The state with a solve's answer. Its trend gives the next guess, and finer levels their boundary values. */
export function solved(state: DispersiveWater, unknown: string, answer: number): DispersiveWater {
  const value = flushed(answer);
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
  const [ax, ay] = [flushed(acceleration.x), flushed(acceleration.y)];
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
): Solver<DispersiveWater, Ground, DispersiveParameters<Own>> {
  const unknowns = model.equations.map(({ unknown }) => unknown);
  const carried = ['ax', 'ay', ...unknowns, ...unknowns.map(trendOf)];
  const added = [...carried, 'lag'];
  const vectors = model.vectors ?? [];
  const joined = (water: Water, valueOf: (name: string) => number): DispersiveWater => {
    const state: Fields = waterOf(water);
    for (const name of added) state[name] = valueOf(name);
    return state as DispersiveWater;
  };
  type Made = Solver<DispersiveWater, Ground, DispersiveParameters<Own>>;

  return {
    ...(shallowWater as unknown as Made),
    fields: ['eta', 'hu', 'hv', ...added],
    internal: added,
    dispersiveDepth: (p) => p.minDepth,
    vectors: [
      ['hu', 'hv'],
      ['ax', 'ay'],
      ...vectors,
      ...vectors.map((names) => names.map(trendOf)),
    ],
    parameters: model.parameters as DispersiveParameters<Own>,
    objection: (p) => objectionToSwitches(p) ?? model.objection?.(p),
    elliptic: model.equations,

    step(cell, p) {
      const { state: before, dt } = cell;
      const { state: water, rate, tallies } = step(cell, p);
      const h = water.eta - cell.aux.bed;
      const isWet = h > p.dryDepth;
      const state = joined(water, (name) => (isWet ? before[name] : 0));
      state.hu += 0.5 * dt * h * state.ax;
      state.hv += 0.5 * dt * h * state.ay;
      for (const name of unknowns) state[name] += dt * state[trendOf(name)];
      state.lag = carried.some((name) => state[name] !== 0) ? 0.5 * dt : 0;
      return { state, rate, tallies };
    },

    resting: (cell, p) =>
      shallowWater.resting?.(cell, p) === true && added.every((name) => cell.state[name] === 0),

    correct({ state, aux }, p, change) {
      const corrected = correct({ state: waterOf(state), aux }, p, change);
      return { state: joined(corrected.state, (name) => state[name]), applied: corrected.applied };
    },

    coarsen(aux, children, p, use) {
      const water = coarsen(aux, children, p, use);
      const areas = children.map(({ area }) => area);
      const mean = (name: string): number =>
        meanOfFour(
          children.map(({ state }) => state[name]),
          areas,
        );
      return joined(water, (name) => (water.eta - aux.bed > p.dryDepth ? mean(name) : 0));
    },

    refine(parent, children, p, use) {
      const profiles: Record<string, number[]> = {};
      for (const name of added) {
        const around = faceNeighbours(parent).map(({ state }) => state[name]);
        profiles[name] = interpolate(parent.state[name], around, children);
      }
      return refine(parent, children, p, use).map((water, k) =>
        joined(water, (name) =>
          water.eta - children[k].aux.bed > p.dryDepth ? profiles[name][k] : 0,
        ),
      ) as unknown as Four<DispersiveWater>;
    },
  };
}
