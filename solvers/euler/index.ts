/** The Euler equations of an ideal gas (LeVeque 2002, chapters 14 and 15). */
import { fromRiemann, LIMITERS, type Limiter } from '../toolkit.js';
import { flowOf, fluxOf, gasOf, isPhysical, plus, type Gas } from '../gas/gas.js';
import { hllc } from '../gas/hllc.js';
import { refinePositive, tagGas } from '../gas/levels.js';
import { roe } from '../gas/roe.js';

export { flowOf, gasOf, type Flow, type Gas } from '../gas/gas.js';
export type EulerParameters = { gamma: number; riemann: 'roe' | 'hllc'; limiter: Limiter };

export default fromRiemann<Gas, object, EulerParameters>({
  fields: ['density', 'momentumX', 'momentumY', 'energy'],
  vectors: [['momentumX', 'momentumY']],
  domains: ['plane', 'disk'],
  parameters: { gamma: 1.4, riemann: 'roe', limiter: 'mc' },
  choices: { riemann: ['roe', 'hllc'], limiter: LIMITERS },
  objection: ({ gamma }) => (gamma > 1 ? undefined : `gamma must be above 1, not ${gamma}`),
  initial: (_, { gamma }) => gasOf({ density: 1, pressure: 1 }, gamma),

  flux: ({ state }, { normal }, { gamma }) => fluxOf(state, normal, gamma),

  riemann: (left, right, { normal }, { riemann, gamma }) =>
    (riemann === 'roe' ? roe : hllc)(left.state, right.state, normal, gamma),

  admits: isPhysical,

  /** A correction that the cell cannot bear is left out, and the ledger books it as refluxing. */
  correct({ state }, _, change) {
    const [density, momentumX, momentumY, energy] = change;
    const corrected = plus(state, { density, momentumX, momentumY, energy });
    if (isPhysical(corrected)) return { state: corrected, applied: change };
    return { state, applied: [0, 0, 0, 0] };
  },

  tag: (cell, p) => tagGas(cell, p, ({ state }) => flowOf(state, p.gamma), p.gamma),
  refine: (parent, children, { gamma }) =>
    refinePositive(parent, children, (state) => [state.density, flowOf(state, gamma).pressure]),
});
