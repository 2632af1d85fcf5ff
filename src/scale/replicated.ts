/** The replicated advection problem of the ForestClaw paper, as a case. */
import type { Case } from '../case/schema.js';

const STEPS = 160;
const STEPS_BETWEEN_REGRIDS = 8;
const COURANT = 0.64;
const SPEED = 0.5;

export interface Replication {
  /** How many unit squares. */
  copies: number;
  patch: number;
  subcycling: boolean;
}

/** Levels 4 to 7 at 32 × 32 cells to a patch. Other patch sizes keep the same cells. */
export function replicatedCase({ copies, patch, subcycling }: Replication): Case {
  let rows = Math.floor(Math.sqrt(copies));
  while (copies % rows !== 0) rows--;
  const shift = Math.log2(32 / patch);
  const cell = 1 / (32 * 2 ** 7);
  return {
    name: 'Replicated advection',
    domain: {
      x: [0, copies / rows],
      y: [0, rows],
      blocks: [copies / rows, rows],
      patch: patch as 32,
      boundary: 'periodic',
    },
    // The clock plans its steps half a per cent short of the Courant number that it is given.
    time: { end: (STEPS * COURANT * cell) / SPEED, cfl: COURANT / 0.995, subcycling },
    physics: { equations: 'replicated-advection', velocity: [SPEED, SPEED] },
    refine: {
      minLevel: 4 + shift,
      maxLevel: 7 + shift,
      // A patch is then kept while it varies by 0.001, which is the paper's threshold.
      error: 0.004,
      buffer: Math.min(STEPS_BETWEEN_REGRIDS * COURANT, patch / 2),
    },
  };
}
