/** A round ocean on the sphere, with an island on its shelf (LeVeque, George and Berger 2011, §11). */
import { run, type Case } from 'forestwave';

type Place = { lon: number; lat: number };

const EARTH_RADIUS = 6_367_500;
const DEGREE = Math.PI / 180;
const CENTRE: Place = { lon: 0, lat: 40 };
const ISLAND_DISTANCE = 1600e3;
/** From the island's centre towards the mainland: two in 100 m of water and two in 11 m. */
const GAUGE_OFFSETS = [-32e3, -11.8e3, 11.8e3, 32e3];

function distance(from: Place, lon: number, lat: number): number {
  const haversine = (degrees: number): number => Math.sin((degrees * DEGREE) / 2) ** 2;
  const narrowing = Math.cos(from.lat * DEGREE) * Math.cos(lat * DEGREE);
  const sum = haversine(lat - from.lat) + narrowing * haversine(lon - from.lon);
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(sum));
}

/** The place at a distance from the centre, on a bearing in degrees from north. */
function outward(metres: number, bearing: number): Place {
  const [arc, from, angle] = [metres / EARTH_RADIUS, CENTRE.lat * DEGREE, bearing * DEGREE];
  const sine = Math.sin(from) * Math.cos(arc) + Math.cos(from) * Math.sin(arc) * Math.cos(angle);
  const east = Math.sin(angle) * Math.sin(arc) * Math.cos(from);
  const turn = Math.atan2(east, Math.cos(arc) - Math.sin(from) * sine);
  return { lon: CENTRE.lon + turn / DEGREE, lat: Math.asin(sine) / DEGREE };
}

const smoothStep = (s: number): number => (s <= 0 ? 0 : s >= 1 ? 1 : s * s * (3 - 2 * s));

/** Flat to 1500 km, a slope to a shelf 100 m deep at 1560 km, and a 1:100 beach that ends at 1645 km. */
const profile = (r: number): number =>
  -4000 + 3900 * smoothStep((r - 1500e3) / 60e3) + Math.max(r - 1635e3, 0) / 100;

/** Cells are 50 arcmin on level 0. The ocean is on `level`, and the island one level above it. */
export function radialOcean(bearing: number, level: number): Case {
  const island = outward(ISLAND_DISTANCE, bearing);
  const bed = (lon: number, lat: number): number =>
    profile(distance(CENTRE, lon, lat)) + 135 * smoothStep(1 - distance(island, lon, lat) / 30e3);
  const hump = (lon: number, lat: number): number =>
    150 * Math.exp((-2 * distance(CENTRE, lon, lat) ** 2) / 1e9);
  const lon: [number, number] = [island.lon - 0.9, island.lon + 0.9];
  const lat: [number, number] = [island.lat - 0.8, island.lat + 0.8];
  return {
    name: 'Radial ocean',
    domain: { lon: [-20, 20], lat: [20, 60], blocks: [3, 3], patch: 16 },
    time: { end: 11_000 },
    topography: [
      { formula: bed, spacing: '2arcmin' },
      { formula: bed, spacing: '15arcsec', x: lon, y: lat },
    ],
    initial: { surface: { formula: hump, spacing: '30arcsec', x: [-2, 2], y: [38, 42] } },
    refine: {
      maxLevel: 1,
      waveHeight: 0.1,
      // Only the waves that head for the island need to be resolved.
      regions: [
        { lon: [-3, 3], lat: [37.5, 42.5], maxLevel: level },
        { polygon: corridor(bearing), maxLevel: level },
      ],
    },
    gauges: GAUGE_OFFSETS.map((offset, k) => ({
      name: k + 1,
      ...outward(ISLAND_DISTANCE + offset, bearing),
    })),
    maxima: [{ name: 'island', lon, lat, level: level + 1 }],
  };
}

function corridor(bearing: number): [number, number][] {
  return [
    outward(300e3, bearing - 90),
    outward(1750e3, bearing - 14),
    outward(1750e3, bearing + 14),
    outward(300e3, bearing + 90),
  ].map(({ lon, lat }) => [lon, lat]);
}

if (process.argv[1] === import.meta.filename) console.log((await run(radialOcean(230, 5))).gauges);
