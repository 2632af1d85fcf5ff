/**
 * `forestwave/solver`: all that a solver is written with, the built-in ones too. docs/solvers.md is
 * its manual. Every export is a promise to users, and a test pins the list.
 */
export type {
  Axis,
  Cell,
  Child,
  Description,
  Elliptic,
  Fields,
  Four,
  Ghost,
  Parent,
  Place,
  Point,
  Sample,
  Side,
  Solver,
  Source,
  SourceCell,
  Stage,
  StepResult,
  Uniform,
} from '../amr/api/index.js';
export {
  faceNeighbours,
  halfLimited,
  interpolate,
  meanOfFour,
  sumOfFour,
  TAG,
  tagByJump,
  tagFor,
  waveletDetail,
} from '../amr/api/index.js';
export {
  across,
  along,
  AXES,
  divergence,
  faceOf,
  outflowThrough,
  perSize,
  stepPerSize,
  type Face,
} from './axes.js';
export { clamp, flushed } from './numbers.js';
export { cross, dot, minus, norm, plus, times, type Vector } from '../amr/api/index.js';
export { fromFlux, type FluxEquations } from './schemes/from-flux.js';
export {
  fromRiemann,
  type RiemannEquations,
  type RiemannSolution,
} from './schemes/from-riemann.js';
export { limited, LIMITERS, type Limiter } from './schemes/limiters.js';
