/** The parts that a solver may have, and the kind of each. */
import type { Elliptic, Solver, Source, Stage, Uniform } from '../../amr/solver.js';
import { LIMITERS, type FluxEquations, type RiemannEquations } from '../../solvers/toolkit.js';

/** A list stands for a choice of texts. A kind that ends in ! is required. */
export type Kind = `${'function' | 'list' | 'record' | 'string' | 'number' | 'boolean'}${'' | '!'}`;
/** A part that is added to an interface must be added here too, or this does not compile. */
type Parts<T> = Record<keyof T, Kind | readonly string[]> &
  Record<string, Kind | readonly string[]>;
export type AnySolver = Solver &
  FluxEquations<never, never, never> &
  RiemannEquations<never, never, never>;

export const SOLVER: Parts<AnySolver> = {
  fields: 'list!',
  conserved: 'list',
  vectors: 'list',
  parameters: 'record',
  choices: 'record',
  objection: 'function',
  domains: 'list',
  model: ['tsunami'],
  auxiliary: 'function',
  auxiliaryAt: 'function',
  staggered: 'list',
  capacity: 'string',
  initial: 'function',
  boundary: 'function',
  source: 'record',
  elliptic: 'list',
  uniform: 'record',
  tag: 'function',
  coarsen: 'function',
  refine: 'function',
  resting: 'function',
  step: 'function',
  outflow: 'function',
  stages: 'list',
  rate: 'function',
  tallies: 'list',
  peaks: 'list',
  measure: 'function',
  content: 'function',
  correct: 'function',
  settle: 'function',
  flux: 'function',
  speed: 'function',
  limiter: LIMITERS,
  riemann: 'function',
  fWaves: 'boolean',
  weights: 'function',
  admits: 'function',
  transverse: 'function',
};
export const STAGE: Parts<Stage> = {
  step: 'function!',
  outflow: 'function',
  at: 'number',
  when: 'function',
  asWritten: 'boolean',
};
export const SOURCE: Parts<Source> = {
  rate: 'function',
  advance: 'function',
  splitting: ['godunov', 'strang'],
  asWritten: 'boolean',
};
export const UNIFORM: Parts<Uniform> = {
  probes: 'function!',
  update: 'function!',
  everyStep: 'boolean',
};
export const ELLIPTIC: Parts<Elliptic> = {
  name: 'string!',
  timing: ['beforeStep', 'afterStep'],
  unknown: 'string!',
  face: 'function!',
  cell: 'function!',
  finish: 'function!',
  tolerance: 'function!',
  isConservative: 'boolean',
  vanishesAtOpenSides: 'boolean',
  smoother: ['chebyshev', 'red-black'],
  sweeps: 'number',
  when: 'function',
};
