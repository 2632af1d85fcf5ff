/** An elliptic shoal on an oblique slope focuses regular waves (Berkhoff, Booy and Radder 1982). */
import { run, type Case } from 'forestwave';
import { waveMaker } from '../flume.js';

export const WAVE = { amplitude: 0.0232, period: 1 };

const [COSINE, SINE] = [Math.cos(Math.PI / 9), Math.sin(Math.PI / 9)];
/** The slope ends here, so that the waves leave by the open side and do not break. */
const LEAST_DEPTH = 0.1;
const END = 26;

function bed(x: number, y: number): number {
  const [up, across] = [x * COSINE - y * SINE, x * SINE + y * COSINE];
  const isOnShoal = (up / 3) ** 2 + (across / 4) ** 2 <= 1;
  const shoal = isOnShoal ? 0.5 * Math.sqrt(1 - (up / 3.75) ** 2 - (across / 5) ** 2) - 0.3 : 0;
  return Math.min(Math.max(5.82 + up, 0) / 50 + shoal - 0.45, -LEAST_DEPTH);
}

/** `cells` lie along the waves' way, and 192 across it. */
export function berkhoffShoal(cells: number, points: { x: number; y: number }[]): Case {
  const west = waveMaker(WAVE.amplitude, WAVE.period, END);
  return {
    name: "Berkhoff's shoal",
    domain: {
      x: [-10, 11.5],
      y: [-10, 10],
      blocks: [cells / 64, 3],
      boundary: { west, east: 'open', south: 'wall', north: 'wall' },
    },
    time: { end: END },
    physics: { equations: 'sgn', minDepth: 0, manning: 0 },
    topography: { formula: bed, spacing: 0.02 },
    refine: { minLevel: 1, maxLevel: 1 },
    gauges: points.map((point, k) => ({ name: k, ...point })),
  };
}

if (process.argv[1] === import.meta.filename)
  console.log((await run(berkhoffShoal(640, [{ x: 5, y: 0 }]))).gauges);
