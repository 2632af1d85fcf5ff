/** A solitary wave runs up a plane beach (Synolakis 1987). x points seaward from the shoreline. */
import { run, type Case } from 'forestwave';

export interface Beach {
  /** The depth d of the flat part, in metres. */
  depth: number;
  /** The wave's height over d. */
  height: number;
  manning: number;
  /** Cells in a length d. */
  cellsPerDepth: number;
}

const RUN_PER_RISE = 19.85;
const [LANDWARD, SEAWARD] = [16, 80];

export function solitaryBeach({ depth, height, manning, cellsPerDepth }: Beach): Case {
  const gamma = Math.sqrt(0.75 * height);
  const crest = RUN_PER_RISE + Math.acosh(Math.sqrt(20)) / gamma;
  const surface = (x: number): number =>
    (depth * height) / Math.cosh(gamma * (x / depth - crest)) ** 2;
  const spacing = depth / cellsPerDepth;
  return {
    name: 'Solitary wave on a beach',
    domain: {
      x: [-LANDWARD * depth, SEAWARD * depth],
      y: [0, 8 * spacing],
      blocks: [((LANDWARD + SEAWARD) * cellsPerDepth) / 8, 1],
      patch: 8,
      boundary: { west: 'wall', east: 'open', south: 'wall', north: 'wall' },
    },
    time: { end: 70 * Math.sqrt(depth / 9.81) },
    physics: { manning, dryDepth: 1e-4 * depth },
    topography: { formula: (x) => Math.max(-x / RUN_PER_RISE, -depth), spacing },
    initial: {
      surface: { formula: surface, spacing },
      u: { formula: (x) => -surface(x) * Math.sqrt(9.81 / depth), spacing },
    },
    refine: { maxLevel: 0 },
    maxima: [{ name: 'beach' }],
  };
}

if (process.argv[1] === import.meta.filename) {
  const beach = { depth: 1, height: 0.019, manning: 0, cellsPerDepth: 40 };
  console.log((await run(solitaryBeach(beach))).maxima);
}
