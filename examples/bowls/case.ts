/** Water sloshes in a bowl for two periods, and two levels of refinement follow it. */
import { run, type Case } from 'forestwave';
import { BOWLS, type Bowl } from './solutions.js';

/** `cells` is how many of the finest cells would span the domain: a multiple of 32. */
export function sloshingBowl(bowl: Bowl, cells: number): Case {
  const { reach, isChannel, depth, period, linearDrag } = bowl;
  const blocks = cells / 32;
  const halfWidth = isChannel ? reach / blocks : reach;
  const spacing = reach / cells;
  return {
    name: 'Parabolic bowl',
    domain: {
      x: [-reach, reach],
      y: [-halfWidth, halfWidth],
      blocks: [blocks, isChannel ? 1 : blocks],
      patch: 8,
      boundary: 'wall',
    },
    time: { end: 2 * period },
    physics: { manning: 0, linearDrag },
    topography: { formula: bowl.bed, spacing },
    initial: { surface: { formula: (x, y) => bowl.surface(x, y, 0), spacing }, v: bowl.initialV },
    refine: { maxLevel: 2, waveHeight: depth / 1000 },
    frames: { every: period, level: 2 },
  };
}

if (process.argv[1] === import.meta.filename)
  console.log((await run(sloshingBowl(BOWLS.planar, 256))).mesh);
