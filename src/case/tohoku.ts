/** The built-in case: the 2011 Tohoku tsunami across the North Pacific. */
import type { Case } from './schema.js';

/** NOAA's SIFT unit sources with the slips of its inversion: lon, lat, depth (km), strike, dip, slip. */
const UNIT_SOURCES = [
  [143.5273, 40.31248, 5, 185, 19, 4.66],
  [143.4246, 39.41759, 5, 185, 19, 12.23],
  [142.7622, 38.58372, 21.28, 188, 21, 26.31],
  [143.293, 38.52536, 5, 188, 19, 21.27],
  [142.532, 37.78298, 21.28, 198, 21, 22.75],
  [143.0357, 37.6534, 5, 198, 19, 4.98],
];

export function tohokuCase(): Case {
  return {
    name: 'Tohoku 2011',
    domain: { lon: [120, 248], lat: [0, 64], blocks: [2, 1] },
    time: { end: '10h' },
    topography: ['etopo5'],
    source: {
      reference: 'sift',
      fault: UNIT_SOURCES.map(([lon, lat, depth, strike, dip, slip]) => ({
        lon,
        lat,
        depth: `${depth}km`,
        strike,
        dip,
        rake: 90,
        length: '100km',
        width: '50km',
        slip,
      })),
    },
    refine: {
      resolution: '7.5arcmin',
      regions: [{ lon: [138, 158], lat: [33, 46], maxLevel: 5, until: '2h' }],
    },
    gauges: [
      { name: '21418', lon: 148.694, lat: 38.711 },
      { name: '21401', lon: 152.583, lat: 42.617 },
      { name: '21419', lon: 155.736, lat: 44.455 },
      { name: '46404', lon: -128.736, lat: 45.857 },
    ],
    maxima: [
      { name: 'pacific', lon: [120, 248], lat: [0, 64], resolution: '7.5arcmin' },
      { name: 'sendai', lon: [140.8, 141.6], lat: [37.8, 38.5], resolution: '30arcsec' },
    ],
  };
}
