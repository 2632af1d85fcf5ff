/** The engine, as `src/` and `workers/` see it. Solvers see only `api/`. */
export {
  SIDES,
  type Fields,
  type Parameter,
  type Parameters,
  type Place,
  type Point,
} from './api/cell.js';
export {
  DOMAIN_KINDS,
  type DomainKind,
  type Elliptic,
  type Solver,
  type Source,
  type Stage,
  type Uniform,
} from './api/solver.js';
export { hasSources, solvesOf } from './api/stages.js';
export { USUAL_THRESHOLD } from './api/tagging.js';
export { childOf, MAX_LEVEL, SIDE_X, SIDE_Y, type Quadrant } from './forest/connectivity.js';
export { DIRECTION_X, DIRECTION_Y } from './forest/neighbours.js';
export {
  boxContains,
  boxesOverlap,
  boxIntersection,
  grownBox,
  rangeOf,
  type Box,
} from './geometry/box.js';
export {
  Geometry,
  kindOf,
  RADIANS,
  type Boundary,
  type CellRange,
  type Domain,
} from './geometry/geometry.js';
export type { BlockPoint, Mapping } from './geometry/mapping.js';
export { eachMappedPlace, eachPlace, placeOnRectangle } from './geometry/places.js';
export * as kernelFunctions from './kernels/kernel-functions.js';
export {
  ARGS,
  KERNEL_FUNCTIONS_URL,
  kernelsOf,
  MOST_PARAMETERS,
  resultWords,
  SCRATCH_WORDS,
  type Kernel,
  type KernelName,
  type KernelPass,
  type Kernels,
  type KernelSpec,
  type KernelTraits,
  type TimeUse,
} from './kernels/kernels.js';
export { gatherLists, SERIAL, type Communicator, type Message } from './parallel/communicator.js';
export type { Scheduler } from './parallel/jobs.js';
export { PHASE, PHASES, Stopwatch, type Phase } from './parallel/stopwatch.js';
export {
  CELL_METRICS,
  GHOSTS,
  layoutOf,
  PATCH_SIZES,
  ROW_METRICS,
  type Layout,
} from './patch/layout.js';
export type { Problem } from './patch/problem.js';
export { CONSTANT_WORDS, slotBytes, Storage, type Slots } from './patch/storage.js';
export {
  Patch,
  type PatchObserver,
  type PatchRange,
  type PatchTask,
  type Planes,
} from './patch/view.js';
export { LevelLimits, nextRegionChange, type LevelRules, type Region } from './regrid/regions.js';
export type { RefinementCriteria } from './regrid/target-forest.js';
export type { Callback, Refinement, SavedCallback } from './simulation/callback.js';
export { createEngine, type Engine, type EngineOptions } from './simulation/engine.js';
export { Mesh } from './simulation/mesh.js';
export { PatchWorker } from './simulation/patch-worker.js';
export { describeLeaves, restoreMesh, streamRecords } from './simulation/saved-mesh.js';
export { Simulation, type SavedSimulation } from './simulation/simulation.js';
export { listPatches, takeSnapshot, type Snapshot } from './simulation/snapshot.js';
export type { Balance } from './stepping/ledger.js';
export { NumericalFailure } from './stepping/numerical-failure.js';
