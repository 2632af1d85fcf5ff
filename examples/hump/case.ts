/** Short waves spread from a lopsided hump over a bank, so that no direction is like another. */
import { run, type Case } from 'forestwave';

/** The water is 1 m deep, and `cellsPerDepth` is 2 times a power of two. */
export function humpOverBank(cellsPerDepth: number, equations = 'sgn'): Case {
  const level = Math.log2(cellsPerDepth / 2);
  const bell = (x: number, y: number): number => Math.exp(-x * x - y * y);
  return {
    name: 'Hump over a bank',
    domain: { x: [-8, 8], y: [-8, 8], boundary: 'wall' },
    time: { end: 2 },
    physics: { equations, manning: 0, minDepth: 0 },
    topography: { formula: (x, y) => 0.4 * bell((x - 3) / 2, (y + 2) / 3) - 1, spacing: 0.05 },
    initial: {
      surface: { formula: (x, y) => 0.1 * bell((x + y) / 2, (x - y + 1) / 3), spacing: 0.05 },
    },
    refine: { minLevel: level, maxLevel: level },
    gauges: [{ name: 'bank', x: 3, y: -2 }],
  };
}

if (process.argv[1] === import.meta.filename) console.log((await run(humpOverBank(8))).solves);
