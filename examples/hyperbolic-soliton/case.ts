/** The relaxation's own solitary wave travels along a periodic flume. */
import { join } from 'node:path';
import { run, type Case } from 'forestwave';
import { strip } from '../flume.js';

export const END = 2;

export const hyperbolicSoliton = (cells: number): Case => ({
  name: 'Soliton of the hyperbolic relaxation',
  domain: strip([-32, 32], cells, 'periodic'),
  time: { end: END },
  physics: { equations: join(import.meta.dirname, 'solver.js') },
  refine: { maxLevel: 0 },
  frames: { every: END },
});

if (process.argv[1] === import.meta.filename)
  console.log((await run(hyperbolicSoliton(512))).conserved);
