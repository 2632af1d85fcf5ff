/**
 * Forestwave: adaptive mesh refinement on a forest of quadtrees, with a tsunami model on top.
 *
 *   const summary = await run(
 *     {
 *       domain: { lon: [-120, -60], lat: [-60, 0] },
 *       time: { end: '4h' },
 *       topography: ['etopo5'],
 *       source: { deformation: 'uplift.tt3' },
 *       gauges: [{ name: 'buoy', lon: -86.392, lat: -17.975 }],
 *     },
 *     { out: 'chile' },
 *   );
 *
 * Every export is a promise to users, and a test pins the list.
 */
export type { Case } from './case/schema.js';
export { checkSolver } from './check-solver/index.js';
export type { CheckName, CheckOptions, CheckResult, SolverReport } from './check-solver/types.js';
export { converge, type Convergence, type Estimate } from './converge/index.js';
export { InputError, RunError } from './errors.js';
export type { Progress } from './callbacks/messages.js';
export type { Summary } from './output/summary.js';
export { run, type RunOptions } from './run/run.js';
