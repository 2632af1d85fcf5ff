/** What an open side sends back of a ring of waves, measured against a domain twice as wide. */
import type { Case } from 'forestwave';
import { RADIANS } from '../../../amr/index.js';
import { valueAt, type Trace } from '../../measures.js';
import type { Runner } from '../../study.js';

/** From the ring's centre to the side. */
const DISTANCE = 10_000;
const DEPTH = 100;
/** The gauges lie this far inside the side, and their mirror images as far outside. */
const INSET = DISTANCE / 8;
const PATCH = 16;

export const ANGLES = [0, 15, 30, 45];

/** The surface at the start, by the distance from the centre as a share of `DISTANCE`. */
export const RINGS = {
  pulse: (r: number): number => Math.exp(-((20 * r) ** 2)),
  'wave train': (r: number): number => Math.cos(12 * Math.PI * r) * Math.exp(-((3 * r) ** 4)),
};

/** A quarter of the ring, between two walls. */
function ringCase(ring: keyof typeof RINGS, cells: number, width: 1 | 2): Case {
  const gauge = (
    name: string,
    angle: number,
    x: number,
  ): { name: string; x: number; y: number } => ({
    name: `${name}-${angle}`,
    x,
    y: (DISTANCE + INSET) * Math.tan(angle * RADIANS),
  });
  const formula = (x: number, y: number): number => 0.01 * RINGS[ring](Math.hypot(x, y) / DISTANCE);
  return {
    domain: {
      x: [0, width * DISTANCE],
      y: [0, 2 * DISTANCE],
      blocks: [(width * cells) / PATCH, (2 * cells) / PATCH],
      patch: PATCH,
      boundary: { west: 'wall', south: 'wall' },
    },
    time: { end: (2.1 * DISTANCE) / Math.sqrt(9.81 * DEPTH) },
    physics: { manning: 0 },
    topography: -DEPTH,
    initial: { surface: { formula, spacing: DISTANCE / cells } },
    refine: { maxLevel: 0 },
    gauges: ANGLES.flatMap((angle) => [
      gauge('inside', angle, DISTANCE - INSET),
      ...(width === 2 ? [gauge('image', angle, DISTANCE + INSET)] : []),
    ]),
  };
}

const largest = (values: number[]): number => Math.max(...values.map(Math.abs));

/**
 * By angle: the largest difference at a gauge, over the height of the wave at its mirror image,
 * which is what a wall would send back. `set` changes the narrow run alone.
 */
export async function reflections(
  runner: Runner,
  ring: keyof typeof RINGS,
  cells: number,
  set?: string[],
): Promise<Trace> {
  const label = ring.replace(' ', '-');
  const narrow = await runner(label, ringCase(ring, cells, 1), set);
  const wide = await runner(`${label}-wide`, ringCase(ring, cells, 2));
  const shares = ANGLES.map((angle) => {
    const [{ x, y }, reference] = [narrow, wide].map((output) => output.gauge(`inside-${angle}`));
    const differences = x.map((time, k) => y[k] - valueAt(reference, time));
    return largest(differences) / largest(wide.gauge(`image-${angle}`).y);
  });
  return { x: ANGLES, y: shares };
}
