/** Still water over a hump and a hollow (Duran and Marche 2017), on three levels. */
import { run, type Case } from 'forestwave';

const bump = (x: number, y: number): number => Math.exp(-(x * x + y * y) / 0.15 ** 2);
const bed = (x: number, y: number): number =>
  1 + 0.45 * (bump(x + 1 / 3, y + 1 / 3) - bump(x - 1 / 3, y - 1 / 3));

export const lakeAtRest = (equations: string, end: number): Case => ({
  name: 'Lake at rest',
  domain: { x: [-1, 1], y: [-1, 1], blocks: [3, 3], patch: 8, boundary: 'wall' },
  time: { end },
  // The lake stands above sea level, since patches at rest on that level would be skipped.
  physics: { equations, seaLevel: 1.49, minDepth: 0, manning: 0 },
  topography: { formula: bed, spacing: 0.005 },
  initial: { surface: 1.5 },
  refine: { maxLevel: 0, regions: [{ x: [-0.3, -0.1], y: [-0.3, -0.1], minLevel: 2 }] },
  frames: { every: end, level: 2 },
});

if (process.argv[1] === import.meta.filename) console.log((await run(lakeAtRest('sgn', 1))).volume);
