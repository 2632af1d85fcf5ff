/** What runs of a tsunami at different resolutions are compared by. */
import { largestOf, type Comparison } from '../model/comparison.js';

export const WATER_COMPARISON: Comparison = {
  // Both measure the surface's curvature. A wave's height and speed do not depend on the cells.
  thresholds: ({ error, wavelet }, ratio) => ({
    error: error && error * ratio ** 2,
    wavelet: wavelet && wavelet * ratio ** 2,
  }),
  units: 'm',
  atGauge: ({ u, v }) => [
    {
      name: 'maxSpeed',
      units: 'm/s',
      value: largestOf(u.map((east, k) => Math.hypot(east, v[k]))),
    },
  ],
  onGrid: async ({ floodedArea, maxRunup }, largest) => [
    { name: 'floodedArea', units: 'm²', value: floodedArea },
    { name: 'maxRunup', units: 'm', value: maxRunup },
    { name: 'maxEta', units: 'm', value: await largest('max_eta') },
    { name: 'maxSpeed', units: 'm/s', value: await largest('max_speed') },
  ],
};
