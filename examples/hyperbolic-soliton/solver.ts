/** The built-in solver without its model of water, which would start the further fields at 0. */
import type { Place } from 'forestwave/solver';
import hyperbolicSgn, { type RelaxedWater } from 'forestwave/solvers/hyperbolic-sgn';
import { GRAVITY, profileAt, SOUND } from './profile.js';

function thrustAt(x: number): number {
  const { eta, pressure } = profileAt(x);
  return (1 + eta) * pressure;
}

function initial({ x }: Place): Partial<RelaxedWater> {
  const state = profileAt(x);
  return { ...state, ax: (thrustAt(x - 0.005) - thrustAt(x + 0.005)) / (0.01 * (1 + state.eta)) };
}

export default {
  ...hyperbolicSgn,
  model: undefined,
  parameters: {
    ...hyperbolicSgn.parameters,
    soundRatio: SOUND / Math.sqrt(GRAVITY),
    minDepth: 0,
    gravity: GRAVITY,
    seaLevel: 0,
    dryDepth: 0.001,
    maxSpeed: 20,
    arrivalHeight: 0.01,
    spherical: false,
    friction: 'none',
    manning: 0,
    openSides: { x: { extent: 1 }, y: { extent: 1 }, metres: 1 },
  },
  auxiliaryAt: (): Record<string, number> => ({ bed: -1, still: 0 }),
  initial,
};
