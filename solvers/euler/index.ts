/** The Euler equations of an ideal gas (LeVeque 2002, chapters 14 and 15). */
import { fromRiemann, LIMITERS, type Limiter } from '../toolkit.js';
import { combined, flowOf, fluxOf, gasOf, isPhysical, type Gas } from './gas.js';
import { hllc } from './hllc.js';
import { refinePositive, tagByShare } from './levels.js';
import { roe, roeAverage, roeWaves } from './roe.js';

export { flowOf, gasOf, type Flow, type Gas } from './gas.js';
export type EulerParameters = { gamma: number; riemann: 'roe' | 'hllc'; limiter: Limiter };

function positives(gas: Gas, gamma: number): number[] {
  return [gas.density, flowOf(gas, gamma).pressure];
}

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

  transverse(left, right, { normal }, { gamma }, change) {
    const average = roeAverage(left.state, right.state, gamma);
    const { waves, speeds } = roeWaves(change, average, normal, gamma);
    const [back, forth] = [Math.min, Math.max].map((part) => speeds.map((s) => part(s, 0)));
    return { leftGoing: combined(waves, back), rightGoing: combined(waves, forth) };
  },

  tag: (cell, p) => tagByShare(cell, p, ({ state }) => positives(state, p.gamma)),
  refine: (parent, children, { gamma }) =>
    refinePositive(parent, children, (state) => positives(state, gamma)),
});
