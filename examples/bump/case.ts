/** A river turns supercritical over a bump and comes back in a standing jump (George 2006, §9.1.1). */
import { run, type Case } from 'forestwave';

export const DISCHARGE = 0.18;
export const TAILWATER = 0.33;
export const CREST = { x: 10, height: 0.2 };

export const bed = (x: number): number => Math.max(CREST.height - 0.05 * (x - CREST.x) ** 2, 0);

export function flowOverBump(cells: number): Case {
  const spacing = 25 / cells;
  return {
    name: 'Transcritical flow over a bump',
    domain: {
      x: [0, 25],
      y: [0, 8 * spacing],
      blocks: [cells / 8, 1],
      patch: 8,
      boundary: {
        west: { wave: 'examples/bump/upstream.txt' },
        east: { wave: 'examples/bump/downstream.txt' },
        south: 'wall',
        north: 'wall',
      },
    },
    time: { end: 200 },
    physics: { manning: 0, seaLevel: TAILWATER },
    topography: { formula: bed, spacing: spacing / 2 },
    initial: { u: { formula: (x) => DISCHARGE / (TAILWATER - bed(x)), spacing } },
    refine: { maxLevel: 0 },
    frames: { every: 200 },
  };
}

if (process.argv[1] === import.meta.filename) console.log((await run(flowOverBump(400))).volume);
