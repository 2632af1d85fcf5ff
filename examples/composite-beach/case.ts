/** A solitary wave crosses three slopes and meets a wall at x = 0. Gauge 4 gives the incoming wave. */
import { run, type Case } from 'forestwave';

/** The time in the laboratory's records at which the run starts. */
export const START = 265;

/** Gauge 4 also records the reflection, so a run ends before that could come back to gauge 5. */
const WAVES = { A: { length: 10.59, end: 24 }, B: { length: 9.17, end: 18 } };
const DISTANCES = { G5: 8.19, G6: 6.01, G7: 3.83, G8: 2.37, G9: 0.9, G10: 0.43 };
const SLOPES = [
  { from: -8.19, length: 4.36, slope: 1 / 53 },
  { from: -3.83, length: 2.93, slope: 1 / 150 },
  { from: -0.9, length: 0.9, slope: 1 / 13 },
];

const bed = (x: number): number =>
  SLOPES.reduce(
    (z, { from, length, slope }) => z + slope * Math.min(Math.max(x - from, 0), length),
    -0.218,
  );

export function compositeBeach(
  cells: number,
  name: keyof typeof WAVES = 'A',
  physics: Case['physics'] = {},
): Case {
  const { length, end } = WAVES[name];
  const width = (8 * length) / cells;
  const file = `../shared/data/nthmp/composite_beach/ts3${name.toLowerCase()}.txt`;
  const wave = { file, timeColumn: 1, valueColumn: 2, timeShift: -START };
  return {
    name: `Composite beach, case ${name}`,
    domain: {
      x: [-length, 0],
      y: [0, width],
      blocks: [cells / 8, 1],
      patch: 8,
      boundary: { west: { wave }, east: 'wall', south: 'wall', north: 'wall' },
    },
    time: { end },
    physics: { manning: 0.01, dryDepth: 1e-4, ...physics },
    topography: { formula: bed, spacing: 0.01 },
    refine: { maxLevel: 0 },
    gauges: Object.entries(DISTANCES).map(([name, x]) => ({ name, x: -x, y: width / 2 })),
  };
}

if (process.argv[1] === import.meta.filename) console.log((await run(compositeBeach(1024))).gauges);
