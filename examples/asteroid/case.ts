/** The crater of an asteroid, 1 km deep and 3 km wide (Berger and LeVeque, §4), at rest at t = 0. */
import { run, type Case } from 'forestwave';

export const CRATER = { depth: 1000, radius: 1500 };
export const OCEAN_DEPTH = 4000;
const METRES_PER_DEGREE = (6_367_500 * Math.PI) / 180;

/** Its lip holds the water that the crater lacks. */
export function craterSurface(distance: number): number {
  const square = (distance / CRATER.radius) ** 2;
  return -CRATER.depth * (1 - square) * Math.exp(-square);
}

/** One quarter of a flat ocean, between two walls. Cells are 800 m on level 0. */
export function craterInOpenSea(level: number, end: number): Case {
  const reach = 4 * CRATER.radius;
  return {
    name: 'Crater in the open sea',
    domain: {
      x: [0, 51_200],
      y: [0, 51_200],
      blocks: [2, 2],
      boundary: { west: 'wall', south: 'wall' },
    },
    time: { end },
    physics: { equations: 'sgn', manning: 0 },
    topography: -OCEAN_DEPTH,
    initial: {
      surface: {
        formula: (x, y) => craterSurface(Math.hypot(x, y)),
        spacing: 12.5,
        x: [0, reach],
        y: [0, reach],
      },
    },
    refine: { maxLevel: level, waveHeight: false, wavelet: 0.02 },
    frames: { every: end, x: [0, 25_600], y: [0, 25_600], level },
  };
}

/** The same crater 100 km off Crescent City, followed to the streets over seven levels. */
export function craterOffCalifornia(harbourDem: string): Case {
  const [lon, lat] = [234.6, 41.7];
  const east = METRES_PER_DEGREE * Math.cos((lat * Math.PI) / 180);
  const surface = (x: number, y: number): number =>
    craterSurface(Math.hypot((x - lon) * east, (y - lat) * METRES_PER_DEGREE));
  const near = (degrees: number): { lon: [number, number]; lat: [number, number] } => ({
    lon: [lon - degrees, lon + degrees],
    lat: [lat - degrees, lat + degrees],
  });
  return {
    name: 'An asteroid off Crescent City',
    domain: { lon: [232, 237], lat: [40, 43.75], blocks: [1, 1] },
    time: { end: '70min' },
    physics: { equations: 'sgn' },
    topography: ['etopo5', { file: harbourDem, positive: 'down', blend: '2km' }],
    initial: {
      surface: { formula: surface, spacing: '1arcsec', x: near(0.08).lon, y: near(0.08).lat },
    },
    refine: {
      maxLevel: 3,
      waveHeight: 0.1,
      // Only the waves that head for the town need to be resolved.
      regions: [
        { ...near(0.15), maxLevel: 6, until: '3min' },
        { lon: [234.4, 235.9], lat: [41.5, 41.95], maxLevel: 5 },
      ],
    },
    gauges: [
      { name: 'slope', lon: 235.2, lat: 41.72 },
      { name: 'shelf', lon: 235.7, lat: 41.73 },
      { name: 'harbour', lon: 235.8158, lat: 41.7459 },
    ],
    maxima: [{ name: 'harbour', lon: [235.78, 235.835], lat: [41.73, 41.765], level: 8 }],
  };
}

if (process.argv[1] === import.meta.filename) {
  const [dem] = process.argv.slice(2);
  const { maxima, solves } = await run(dem ? craterOffCalifornia(dem) : craterInOpenSea(4, 150));
  console.log(maxima, solves);
}
