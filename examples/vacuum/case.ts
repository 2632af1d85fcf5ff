/** Two streams part so fast that they leave the bed dry between them (George 2006, §9.1.2). */
import { run, type Case } from 'forestwave';

export const STREAMS = { depth: 10, discharge: 350, partAt: 50 / 3, end: 0.25 };
export const STEP = { from: 25 / 3, to: 12.5 };

/** `cells` is a multiple of 24, which puts the parting and both edges of the step on cell faces. */
export function partingStreams(cells: number, stepHeight: number): Case {
  const { depth, discharge, partAt, end } = STREAMS;
  const bed = (x: number): number => (x > STEP.from && x < STEP.to ? stepHeight : 0);
  const u = (x: number): number => (Math.sign(x - partAt) * discharge) / (depth - bed(x));
  // Formulas are sampled and then averaged over each cell, so a jump needs close samples.
  const spacing: [number, number] = [25 / cells / 64, 1];
  return {
    name: 'Vacuum',
    domain: {
      x: [0, 25],
      y: [0, 200 / cells],
      blocks: [cells / 8, 1],
      patch: 8,
      boundary: { west: 'open', east: 'open', south: 'wall', north: 'wall' },
    },
    time: { end },
    physics: { manning: 0 },
    topography: { formula: bed, spacing },
    initial: { surface: depth, u: { formula: u, spacing } },
    refine: { maxLevel: 0 },
    frames: { every: end },
  };
}

if (process.argv[1] === import.meta.filename)
  console.log((await run(partingStreams(480, 1))).volume);
