/** The energy of the sea in random boxes of the built-in relief, after an earthquake. */
import type { Case } from 'forestwave';
import { RADIANS } from '../../../amr/index.js';
import { openEtopo5 } from '../../../src/formats/grids/etopo5.js';
import type { Output } from '../../output.js';

const GRAVITY = 9.81;
/** A box must have this share of sea at least, and of land. */
const LEAST_SEA = 0.3;
const LEAST_LAND = 0.03;
const LEAST_SOURCE_DEPTH = 500;

/** Park and Miller's generator, of numbers between two ends. */
function seeded(seed: number): (from: number, to: number) => number {
  let state = 1 + ((2654435761 * seed) % 2147483646);
  return (from, to) => {
    state = (state * 48271) % 2147483647;
    return from + ((to - from) * state) / 2147483647;
  };
}

/**
 * A box of 4° to 14° with a coast in it, and a fault anywhere under its sea, so a side may cut the
 * source. Odd seeds have the Coriolis force. Every other pair has a finer corner, whose edges meet two sides.
 */
export async function randomBox(seed: number, patch: 8 | 16 | 32, days: number): Promise<Case> {
  const random = seeded(seed);
  const relief = await openEtopo5();
  const { step } = relief.x;
  try {
    for (;;) {
      const size = Math.floor(random(4, 15));
      const [west, south] = [random(0, 345), random(-65, 65 - size)].map(Math.floor);
      const [column, row, count] = [west, south + 90, size].map((at) => Math.round(at / step));
      const heights = Array.from(await relief.read({ column, row, columns: count, rows: count }));
      const sea = heights.filter((height) => height < 0).length / heights.length;
      const at = Math.floor(random(0, heights.length));
      if (sea < LEAST_SEA || sea > 1 - LEAST_LAND || heights[at] > -LEAST_SOURCE_DEPTH) continue;
      const fault = {
        lon: west + (at % count) * step,
        lat: south + Math.floor(at / count) * step,
        depth: '10km',
        length: '200km',
        width: '80km',
        strike: random(0, 360),
        dip: 15,
        rake: 90,
        slip: 10,
        reference: 'top-center' as const,
      };
      const corner = (from: number): [number, number] => [from, from + size / 8];
      return {
        domain: { lon: [west, west + size], lat: [south, south + size], blocks: [2, 2], patch },
        time: { end: 86400 * days },
        physics: { coriolis: (seed & 1) === 1 },
        topography: 'etopo5',
        source: { fault: [fault] },
        refine: {
          maxLevel: 0,
          regions: seed & 2 ? [{ lon: corner(west), lat: corner(south), minLevel: 1 }] : [],
        },
        frames: { every: '6h', level: seed & 2 ? 1 : 0 },
      };
    }
  } finally {
    await relief.close?.();
  }
}

/** In each frame, up to a constant factor: the potential energy above rest at sea level, and the kinetic. */
export async function energies(output: Output, isSpherical: boolean): Promise<number[]> {
  const [eta, depth, u, v] = await Promise.all(
    ['eta', 'depth', 'u', 'v'].map((name) => output.frames(name)),
  );
  return eta.map(({ values, columns, y0, dy }, frame) => {
    let sum = 0;
    for (let k = 0; k < values.length; k++) {
      const h = depth[frame].values[k];
      if (!(h > 0)) continue;
      const area = isSpherical ? Math.cos((y0 + Math.floor(k / columns) * dy) * RADIANS) : 1;
      const land = Math.max(values[k] - h, 0);
      const speedSquared = u[frame].values[k] ** 2 + v[frame].values[k] ** 2;
      sum += area * (GRAVITY * (values[k] ** 2 - land ** 2) + h * speedSquared);
    }
    return sum;
  });
}

/** The largest ratio of a frame's energy to that of the frame before. */
export const largestGrowth = (history: number[]): number =>
  Math.max(...history.slice(1).map((energy, k) => energy / history[k]));
