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
import shallowWater, { extend, type WaterAux } from '../shallow-water/index.js';
import { advance, push, soundRate } from './stages.js';
import { ADDED, type RelaxedParameters, type RelaxedWater } from './state.js';

export type { RelaxedParameters, RelaxedWater };

type Relaxed = Solver<RelaxedWater, WaterAux, RelaxedParameters>;

const { minDepth, breakingSlope } = USUAL_SWITCHES;

const water = extend<RelaxedWater, RelaxedParameters>(shallowWater, {
  fields: ADDED,
  internal: ADDED,
  dispersiveDepth: (p) => p.minDepth,
  vectors: [['ax', 'ay']],
  // At this ratio, waves with kh = 2 are 0.9 % slower than Serre-Green-Naghdi's.
  parameters: { minDepth, breakingSlope, soundRatio: 5 },
  objection: (p) =>
    p.soundRatio >= 1
      ? objectionToSwitches({ ...USUAL_SWITCHES, ...p })
      : 'soundRatio must be at least 1, since sound has to outrun the waves',
  // The second half needs the neighbours' new pressures, so it has a stage of its own.
  force: ({ state }, _, half) => (half === 'start' ? { x: state.ax, y: state.ay } : undefined),
  step: advance,
  resting: ({ state }) => ADDED.every((name) => state[name] === 0),
}) as Required<Relaxed>;

const hyperbolicSgn: Relaxed = {
  ...water,
  step: undefined,
  outflow: undefined,
  stages: [
    { step: water.step, outflow: water.outflow },
    { step: push, at: 1 },
  ],
  rate: (cell, p) => Math.max(water.rate(cell, p), soundRate(cell, p)),
};

export default hyperbolicSgn;
