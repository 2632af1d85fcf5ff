/**
 * The hyperbolic relaxation of the Serre-Green-Naghdi equations (Bassi, Bonaventura, Busto and
 * Dumbser 2020, eq. 18-24). Shallow water feels the force -∇(hp) - p_b ∇b, and the two pressures
 * travel as sound, at an artificial speed c, where the other models solve for them.
 *
 * So the scheme is explicit, and its step is shorter by about `soundRatio`. The model differs from
 * Serre-Green-Naghdi with α = 1 by O(1 / soundRatio²).
 */
import type { Solver } from '../toolkit.js';
import { objectionToSwitches } from '../dispersive/splitting.js';
import { USUAL_SWITCHES } from '../dispersive/state.js';
import shallowWater from '../shallow-water/index.js';
import { rate } from '../shallow-water/measures.js';
import { outflow } from '../shallow-water/step.js';
import type { Ground } from '../shallow-water/water.js';
import { carrying } from './levels.js';
import { advance, push, soundRate } from './stages.js';
import { ADDED, type RelaxedParameters, type RelaxedWater } from './state.js';

export type { RelaxedParameters, RelaxedWater };

type Relaxed = Solver<RelaxedWater, Ground, RelaxedParameters>;

const { minDepth, breakingSlope } = USUAL_SWITCHES;

const hyperbolicSgn: Relaxed = {
  ...(shallowWater as unknown as Relaxed),
  ...carrying,
  domains: ['plane', 'lon-lat'],
  fields: ['eta', 'hu', 'hv', ...ADDED],
  vectors: [
    ['hu', 'hv'],
    ['ax', 'ay'],
  ],
  // At this ratio, waves with kh = 2 are 0.9 % slower than Serre-Green-Naghdi's.
  parameters: { minDepth, breakingSlope, soundRatio: 5 } as RelaxedParameters,
  objection: (p) =>
    p.soundRatio >= 1
      ? objectionToSwitches({ ...USUAL_SWITCHES, ...p })
      : 'soundRatio must be at least 1, since sound has to outrun the waves',
  step: undefined,
  outflow: undefined,
  stages: [
    { step: advance, outflow },
    { step: push, at: 1 },
  ],
  rate: (cell, p) => Math.max(rate(cell, p), soundRate(cell, p)),
};

export default hyperbolicSgn;
