/**
 * The shallow-water equations on the whole sphere. The discharge is a vector in space that is kept
 * level, so there are no poles and no metric terms (after Calhoun, Helzel and LeVeque 2008).
 */
import type { Solver } from '../../../amr/api/index.js';
import shallowWater from '../index.js';
import { measure, tag } from '../measures.js';
import { settle } from '../settle.js';
import type { Ground } from '../water.js';
import { coarsen, correct, refine } from './levels.js';
import { outflow, rate, step } from './step.js';
import { undirected, type GlobeParameters, type GlobeWater } from './water.js';

const globeWater: Solver<GlobeWater, Ground, GlobeParameters> = {
  model: 'tsunami',
  domains: ['globe'],
  fields: ['eta', 'hx', 'hy', 'hz'],
  vectors: [['hx', 'hy', 'hz']],
  conserved: ['eta'],
  auxiliary: shallowWater.auxiliary,
  tallies: shallowWater.tallies,
  sourceTallies: { drying: 'eta' },
  peaks: shallowWater.peaks,
  // The case supplies the rest.
  parameters: { spinAxis: [0, 0, 1] } as Partial<GlobeParameters> as GlobeParameters,
  objection: ({ spinAxis }) =>
    Math.abs(Math.hypot(...spinAxis) - 1) < 1e-3 ? undefined : 'spinAxis must have length 1',
  step,
  outflow,
  rate,
  correct,
  coarsen,
  refine,
  tag: (cell, p) => tag(undirected(cell), p),
  measure: (cell, p) => measure(undirected(cell), p),
  settle: (cell, p, fresh) => ({
    ...cell.state,
    eta: settle(undirected(cell), p, fresh).eta,
  }),

  resting({ state: { eta, hx, hy, hz }, aux }, p) {
    const isLevel = eta === p.seaLevel || eta - aux.bed <= p.dryDepth;
    return hx === 0 && hy === 0 && hz === 0 && isLevel;
  },

  content: ({ state, aux }) => [state.eta - Math.max(aux.still, aux.bed)],
};

export default globeWater;
