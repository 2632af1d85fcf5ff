/** The ledger, and the rules between levels, for fields that each have a capacity of their own. */
import {
  faceNeighbours,
  interpolate,
  meanOfFour,
  type Child,
  type Description,
  type Fields,
  type Four,
  type Solver,
} from '../toolkit.js';
import { recordOf } from './records.js';

type Rules = Pick<Solver<Fields, Fields, unknown>, 'content' | 'correct' | 'coarsen' | 'refine'>;

const ALIKE = { area: 1 };

/** Regridding conserves where a cell's weights are the means of its children's. */
export function weightedRules(
  { fields, conserved = fields, capacity }: Description<Fields, Fields, unknown>,
  weightsOf: (aux: Fields, parameters: unknown) => Fields,
): Rules {
  const sharesOf = (children: Four<Child>, p: unknown, name: string): number[] =>
    children.map(
      ({ area, aux }) =>
        area * (capacity === undefined ? 1 : aux[capacity]) * weightsOf(aux, p)[name],
    );

  return {
    content: ({ state, aux }, p) => conserved.map((name) => state[name] * weightsOf(aux, p)[name]),

    correct(cell, p, change) {
      const state = { ...cell.state };
      conserved.forEach((name, k) => {
        state[name] += change[k] / weightsOf(cell.aux, p)[name];
      });
      return { state, applied: change };
    },

    coarsen: (_, children, p) =>
      recordOf(fields, (name) =>
        meanOfFour(
          children.map(({ state }) => state[name]),
          sharesOf(children, p, name),
        ),
      ),

    refine(parent, children, p) {
      const states: Four<Fields> = [{}, {}, {}, {}];
      for (const name of fields) {
        const centre = parent.state[name];
        const around = faceNeighbours(parent).map(({ state }) => state[name]);
        const linear = interpolate(centre, around, [ALIKE, ALIKE, ALIKE, ALIKE]);
        const excess = meanOfFour(linear, sharesOf(children, p, name)) - centre;
        for (let k = 0; k < 4; k++) states[k][name] = linear[k] - excess;
      }
      return states;
    },
  };
}

/**
 * The share of a face's second-order term to keep: 1 to second order where the weights vary smoothly,
 * and small at a sharp contrast, where a term of one side's scale would overwhelm the other.
 */
export function likeness([left, right]: Fields[]): number {
  const names = Object.keys(left);
  return Math.min(
    ...names.map((name) => (4 * left[name] * right[name]) / (left[name] + right[name]) ** 2),
  );
}
