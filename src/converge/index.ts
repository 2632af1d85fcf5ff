/** `converge`. The rest is loaded only when it is called, so that it costs a plain run nothing. */
import type { Case } from '../case/schema.js';
import type { RunOptions } from '../run/run.js';
import type { Convergence } from './result.js';

export type { Estimate } from './estimate.js';
export type { Convergence };

/**
 * Runs a case with cells four times, twice and once the size of its own, and estimates the error
 * of what its gauges and maxima grids record. It throws as `run` does.
 */
export async function converge(
  given: Case | string,
  options: RunOptions = {},
): Promise<Convergence> {
  return (await import('./study.js')).study(given, options);
}
