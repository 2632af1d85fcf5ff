/** Shallow water's rules between levels, with the further fields carried along wherever it is wet. */
import { faceNeighbours, interpolate, meanOfFour, type Four, type Solver } from '../toolkit.js';
import shallowWater from '../shallow-water/index.js';
import { coarsen, correct, refine } from '../shallow-water/levels.js';
import { isWet, type Ground, type Water } from '../shallow-water/water.js';
import { ADDED, columnOf, type RelaxedParameters, type RelaxedWater } from './state.js';

type Rules = Pick<
  Solver<RelaxedWater, Ground, RelaxedParameters>,
  'resting' | 'correct' | 'coarsen' | 'refine'
>;

function joined(
  { eta, hu, hv }: Water,
  valueOf: (name: (typeof ADDED)[number]) => number,
): RelaxedWater {
  return { eta, hu, hv, ...columnOf(valueOf), ax: valueOf('ax'), ay: valueOf('ay') };
}

export const carrying: Rules = {
  resting: (cell, p) =>
    shallowWater.resting?.(cell, p) === true && ADDED.every((name) => cell.state[name] === 0),

  correct({ state, aux }, p, change) {
    const { eta, hu, hv } = state;
    const corrected = correct({ state: { eta, hu, hv }, aux }, p, change);
    return { state: joined(corrected.state, (name) => state[name]), applied: corrected.applied };
  },

  coarsen(aux, children, p, use) {
    const water = coarsen(aux, children, p, use);
    const areas = children.map(({ area }) => area);
    return joined(water, (name) => {
      const values = children.map(({ state }) => state[name]);
      return isWet({ state: water, aux }, p) ? meanOfFour(values, areas) : 0;
    });
  },

  refine(parent, children, p, use) {
    const profiles: Record<string, number[]> = {};
    for (const name of ADDED) {
      const around = faceNeighbours(parent).map(({ state }) => state[name]);
      profiles[name] = interpolate(parent.state[name], around, children);
    }
    return refine(parent, children, p, use).map((state, k) =>
      joined(state, (name) => (isWet({ state, aux: children[k].aux }, p) ? profiles[name][k] : 0)),
    ) as unknown as Four<RelaxedWater>;
  },
};
