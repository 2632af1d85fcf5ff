/** Cases on a planet so small that a degree is 350 m. */
const RADIANS = Math.PI / 180;
export const RADIUS = 20_000;
export const CORNER = { lon: 135, lat: Math.atan(Math.SQRT1_2) / RADIANS };

/** In degrees. */
export function angleFrom({ lon, lat }, x, y) {
  const [a, b, east] = [lat, y, x - lon].map((angle) => RADIANS * angle);
  const cosine = Math.sin(a) * Math.sin(b) + Math.cos(a) * Math.cos(b) * Math.cos(east);
  return Math.acos(Math.min(cosine, 1)) / RADIANS;
}

/** A fault lifts the sea 20° south of a cone, which stands 8 m out of water 12 m deep. */
export function islandAt({ lon, lat }, finest = 4) {
  const cone = (x, y) => Math.max(8 - 2 * angleFrom({ lon, lat }, x, y), -12);
  const size = { depth: 1000, length: 8000, width: 4000, slip: 4 };
  return {
    domain: { shape: 'globe', patch: 8 },
    time: { end: 800 },
    physics: { earthRadius: RADIUS },
    topography: { formula: cone, spacing: 1.5 },
    source: {
      reference: 'top-center',
      spacing: 3,
      fault: [{ lon, lat: lat - 20, strike: 90, dip: 45, rake: 90, ...size }],
    },
    refine: { minLevel: 1, maxLevel: finest - 1, waveHeight: 0.1 },
    gauges: [{ name: 'shore', lon, lat: lat - 5 }],
    maxima: [{ name: 'island', lon: [lon - 6, lon + 6], lat: [lat - 5, lat + 5], level: finest }],
  };
}
