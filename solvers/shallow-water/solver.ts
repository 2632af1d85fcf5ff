/** The parts of the solver, for either basis. */
import type { Solver } from '../toolkit.js';
import type { Basis } from './basis.js';
import { coarsen, correct, refine } from './levels.js';
import { measure, PEAKS, rate, tag } from './measures.js';
import { RECTANGLE } from './rectangle.js';
import { settle } from './settle.js';
import { schemeOver } from './step.js';
import { isStagnant, isWet } from './water.js';
import type { Water, WaterAux, WaterParameters, WaterState } from './water.js';

export function solverOver<S, P>(basis: Basis): Solver<S, WaterAux, P> {
  const { step, outflow } = schemeOver(basis);
  const solver: Solver<WaterState, WaterAux, WaterParameters> = {
    model: 'tsunami',
    fields: ['eta', ...basis.components],
    auxiliary: (p) => (p.friction === 'field' ? ['bed', 'still', 'manning'] : ['bed', 'still']),
    vectors: [basis.components],
    conserved: ['eta'],
    tallies: ['drying', 'speedsCapped'],
    sourceTallies: { drying: 'eta' },
    peaks: PEAKS,
    step,
    outflow,
    rate: (cell, p) => rate(basis, cell, p),
    tag: (cell, p) => tag(basis, cell, p),
    measure: (cell, p) => measure(basis, cell, p),
    correct: (cell, p, change) => correct(basis, cell, p, change),
    coarsen: (aux, children, p, use) => coarsen(basis, aux, children, p, use),
    refine: (parent, children, p, use) => refine(basis, parent, children, p, use),
    settle: (cell, p, fresh) => settle(basis, cell, p, fresh),
    resting: (cell, p) =>
      isStagnant(basis, cell) && (cell.state.eta === p.seaLevel || !isWet(cell, p)),

    /** The departure from the depth at rest: the last bit of an ocean's whole volume is 64 m³. */
    content: ({ state, aux }) => [state.eta - Math.max(aux.still, aux.bed)],
  };
  return solver as unknown as Solver<S, WaterAux, P>;
}

export const rectangleWater: Solver<Water, WaterAux, WaterParameters> = {
  ...solverOver<Water, WaterParameters>(RECTANGLE),
  domains: ['plane', 'lon-lat'],
};
