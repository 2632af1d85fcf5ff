/** What a solver may use. */
export type {
  Cell,
  Child,
  Fields,
  Four,
  Parameters,
  Parent,
  Sample,
  Side,
  Solver,
  StepResult,
} from './solver.js';
export { TAG } from './solver.js';
export { faceNeighbours, halfLimited, interpolate, meanOfFour, sumOfFour } from './transfer.js';
