/** A solitary wave wraps round a conical island (Briggs, Synolakis, Harkins and Green 1995). */
import { run, type Case } from 'forestwave';

export const ISLAND = { x: 12.96, y: 13.8 };
/** The measured height over the depth, and the x at which it was measured. */
export const WAVES = { A: { height: 0.045, crest: 5.76 }, B: { height: 0.096, crest: 6.82 } };

export const GAUGES = [
  { name: '6', x: 9.36, y: 13.8 },
  { name: '9', x: 10.36, y: 13.8 },
  { name: '16', x: 12.96, y: 11.22 },
  { name: '22', x: 15.56, y: 13.8 },
];

const DEPTH = 0.32;

function bed(x: number, y: number): number {
  const rise = (3.6 - Math.hypot(x - ISLAND.x, y - ISLAND.y)) / 4;
  return Math.min(Math.max(rise, 0), 0.625) - DEPTH;
}

const around = (reach: number): { x: [number, number]; y: [number, number] } => ({
  x: [ISLAND.x - reach, ISLAND.x + reach],
  y: [ISLAND.y - reach, ISLAND.y + reach],
});

/** Cells are 0.2 m on level 0. The shore is on `level`, and the wave two levels below it. */
export function conicalIsland(
  { height, crest }: typeof WAVES.A,
  level: number,
  physics: Case['physics'] = {},
): Case {
  const gamma = Math.sqrt(0.75 * height) / DEPTH;
  const surface = (x: number): number => (DEPTH * height) / Math.cosh(gamma * (x - crest)) ** 2;
  const u = (x: number): number =>
    2 * (Math.sqrt(9.81 * (DEPTH + surface(x))) - Math.sqrt(9.81 * DEPTH));
  const spacing: [number, number] = [0.02, 10];
  return {
    name: 'Conical island',
    domain: { x: [0, 25], y: [0, 28.2], blocks: [8, 9], patch: 16 },
    time: { end: 10 },
    physics: { manning: 0.01, ...physics },
    topography: [-DEPTH, { formula: bed, spacing: 0.01, ...around(3.7) }],
    initial: { surface: { formula: surface, spacing }, u: { formula: u, spacing } },
    refine: { maxLevel: level - 2, waveHeight: 0.002 },
    maxima: [{ name: 'island', ...around(2.5), level }],
  };
}

if (process.argv[1] === import.meta.filename)
  console.log((await run(conicalIsland(WAVES.B, 3))).maxima);
