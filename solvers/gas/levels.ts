/**
 * A gas between levels. A mean of states keeps the density and the pressure positive, so coarsening
 * needs no rule; a profile of each conserved field by itself may not.
 */
import { faceNeighbours, interpolate, meanOfFour, tagByJump } from '../toolkit.js';
import type { Cell, Child, Fields, Four, Parent } from '../toolkit.js';
import { soundSpeed, type Flow } from './gas.js';

const ALIKE = { area: 1 };

/** Limited slopes, or none if a child would have under half the parent's value of one of `positives`. */
export function refinePositive<S extends Fields, A>(
  parent: Parent<S, A>,
  children: Four<Child<S, A>>,
  positives: (state: S) => number[],
): Four<S> {
  const areas = children.map(({ area }) => area);
  const states: Fields[] = [{}, {}, {}, {}];
  for (const [name, centre] of Object.entries(parent.state)) {
    const around = faceNeighbours(parent).map(({ state }) => state[name]);
    const linear = interpolate(centre, around, [ALIKE, ALIKE, ALIKE, ALIKE]);
    const excess = meanOfFour(linear, areas) - centre;
    for (let k = 0; k < 4; k++) states[k][name] = linear[k] - excess;
  }
  const own = positives(parent.state);
  const [a, b, c, d] = states as S[];
  const isSafe = [a, b, c, d].every((state) =>
    positives(state).every((value, k) => value > 0.5 * own[k]),
  );
  return isSafe ? [a, b, c, d] : [parent.state, parent.state, parent.state, parent.state];
}

/**
 * Refines where the density or the pressure differs from a neighbour's by the share `refine.error`, or
 * the velocity by that share of the speed of sound: streams that meet or part have no other jump at first.
 */
export function tagGas<S, A, P>(
  cell: Cell<S, A, P>,
  p: P,
  flowIn: (cell: Cell<S, A, P>) => Flow,
  gamma: number,
): number {
  const own = flowIn(cell);
  const shares = (['density', 'pressure'] as const).map((name) =>
    tagByJump(
      cell,
      p,
      (at) => (2 * (flowIn(at)[name] - own[name])) / (flowIn(at)[name] + own[name]),
    ),
  );
  const speeds = (['u', 'v'] as const).map((name) =>
    tagByJump(cell, p, (at) => flowIn(at)[name] / soundSpeed(own, gamma)),
  );
  return Math.max(...shares, ...speeds);
}
