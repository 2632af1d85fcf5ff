import { expect, test } from 'vitest';
import { runCase } from '../../support/runs.js';

/** Regions that come and go at staggered times, so that levels are made and lost along coasts. */
function flickering(boxes, period) {
  return [0, 1, 2].flatMap((round) =>
    boxes.map(([lon, lat, minLevel], k) => {
      const from = period * (3 * round + k * 0.7);
      return { lon, lat, minLevel, from, until: from + period };
    }),
  );
}

const ALEUTIANS = {
  domain: { lon: [160, -150], lat: [48, 68] },
  boxes: [
    [[175, -175], [50, 54], 4],
    [[-170, -160], [52, 62], 3],
    [[162, 166], [54, 61], 5],
  ],
};
// The Netherlands, the Caspian Sea and the Dead Sea lie below sea level.
const LOWLANDS = {
  domain: { lon: [-5, 55], lat: [28, 58] },
  boxes: [
    [[3, 8], [51, 54], 5],
    [[44, 54], [36, 48], 3],
    [[26, 37], [30, 42], 4],
  ],
};

test.for([
  ['across the date line', 0, ALEUTIANS],
  ['across the date line', 1.2345, ALEUTIANS],
  ['across the date line', -37.7, ALEUTIANS],
  ['with land below sea level', 0, LOWLANDS],
  ['with land below sea level', 11.0004, LOWLANDS],
])(
  'an ocean %s stays at rest at a sea level of %s m, while levels come and go',
  async ([, seaLevel, { domain, boxes }]) => {
    const { summary, pixels } = await runCase({
      domain: { ...domain, patch: 16 },
      time: { end: 6000 },
      physics: { seaLevel, coriolis: true },
      topography: 'etopo5',
      refine: { maxLevel: 0, regions: flickering(boxes, 600) },
      maxima: [{ name: 'all', level: 0 }],
    });
    expect(summary.maxLevel).toBe(5);
    expect(summary.cellUpdates).toBeGreaterThan(1e5);
    // Any patch that moved at all would have been advanced from then on.
    expect(summary.cellsSkipped).toBeGreaterThan(summary.cellUpdates);
    expect(summary.volume).toMatchObject({ boundary: 0, refluxing: 0, drying: 0 });
    // The Black Sea's basin holds 5e14 m³, and stays dry.
    expect(Math.abs(summary.volume.final)).toBeLessThan(1e13);
    const wet = async (variable) =>
      (await pixels('all', variable))
        .map(({ value }) => value)
        .filter((value) => !Number.isNaN(value));
    expect(new Set(await wet('max_speed'))).toEqual(new Set([0]));
    expect(new Set(await wet('max_eta'))).toEqual(new Set([Math.fround(seaLevel)]));
  },
);
