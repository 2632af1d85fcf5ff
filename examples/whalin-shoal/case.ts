/** A slope with semicircular contours focuses regular waves, and harmonics grow (Whalin 1971). */
import { run, type Case } from 'forestwave';
import { waveMaker } from '../flume.js';

export const WAVES = [
  { period: 1, amplitude: 0.0195 },
  { period: 2, amplitude: 0.0075 },
  { period: 3, amplitude: 0.0068 },
];
/** Along the centre line. */
export const GAUGES = Array.from({ length: 73 }, (_, k) => 5 + k / 4);

const WIDTH = 6.096;
const END = 34;

function bed(x: number, y: number): number {
  const toe = 10.67 - Math.sqrt(Math.max(y * (WIDTH - y), 0));
  return Math.min(Math.max(x - toe, 0) / 25, 0.3048) - 0.4572;
}

/** Half of the tank, which is symmetric, with `cells` along it and 32 across. */
export function whalinShoal({ period, amplitude }: (typeof WAVES)[0], cells: number): Case {
  const west = waveMaker(amplitude, period, END);
  return {
    name: "Whalin's shoal",
    domain: {
      x: [2, 26],
      y: [0, WIDTH / 2],
      blocks: [cells / 32, 1],
      patch: 16,
      boundary: { west, east: 'open', south: 'wall', north: 'wall' },
    },
    time: { end: END },
    physics: { equations: 'sgn', minDepth: 0, manning: 0 },
    topography: { formula: bed, spacing: 0.01 },
    refine: { minLevel: 1, maxLevel: 1 },
    gauges: GAUGES.map((x) => ({ name: x, x, y: WIDTH / 2 })),
  };
}

if (process.argv[1] === import.meta.filename)
  console.log((await run(whalinShoal(WAVES[1], 640))).gauges['20']);
