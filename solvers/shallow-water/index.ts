/**
 * The shallow-water equations over a bed b, with wetting and drying, for η = h + b:
 *
 *   η_t + ∇·(h u) = 0
 *   (h u)_t + ∇·(h u u) + g h ∇η = -(f + u tan φ / R) k × h u - g n² |u| u / h^(1/3)
 *
 * After LeVeque, George and Berger (2011), "Tsunami modelling with adaptively refined finite
 * volume methods", and George's thesis (2006).
 */
import type { Solver } from '../../amr/api/index.js';
import { coarsen, correct, refine } from './levels.js';
import { measure, PEAKS, rate, tag } from './measures.js';
import { settle } from './settle.js';
import { outflow, step } from './step.js';
import { isWet, type Ground, type Water, type WaterParameters } from './water.js';

const shallowWater: Solver<Water, Ground, WaterParameters> = {
  model: 'tsunami',
  domains: ['plane', 'lon-lat'],
  fields: ['eta', 'hu', 'hv'],
  auxiliary: (p) => (p.friction === 'field' ? ['bed', 'still', 'manning'] : ['bed', 'still']),
  vectors: [['hu', 'hv']],
  conserved: ['eta'],
  tallies: ['drying', 'speedsCapped'],
  sourceTallies: { drying: 'eta' },
  peaks: PEAKS,
  step,
  outflow,
  rate,
  tag,
  measure,
  correct,
  coarsen,
  refine,
  settle,

  resting(cell, p) {
    const { eta, hu, hv } = cell.state;
    return hu === 0 && hv === 0 && (eta === p.seaLevel || !isWet(cell, p));
  },

  /** The departure from the depth at rest: the last bit of an ocean's whole volume is 64 m³. */
  content: ({ state, aux }) => [state.eta - Math.max(aux.still, aux.bed)],
};

export default shallowWater;
