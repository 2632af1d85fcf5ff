/** What a solver may use. */
export type {
  Axis,
  Cell,
  Child,
  Fields,
  Four,
  Parameters,
  Parent,
  Place,
  Point,
  Sample,
  Side,
} from './cell.js';
export type {
  Description,
  Elliptic,
  Ghost,
  Solver,
  Source,
  SourceCell,
  Stage,
  StepResult,
  Uniform,
} from './solver.js';
export { TAG } from './solver.js';
export { tagByJump, tagFor, waveletDetail } from './tagging.js';
export { faceNeighbours, halfLimited, interpolate, meanOfFour, sumOfFour } from './transfer.js';
export { cross, dot, minus, norm, plus, times, type Vector } from './vectors.js';
