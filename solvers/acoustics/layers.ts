/** Two materials in flat layers that take turns. Ordinary code. */
import type { Place } from '../toolkit.js';

export type Medium = { density: number; bulkModulus: number };

export type Layers = {
  /** The first begins at the origin, and the second ends there. */
  layers: readonly [Medium & { thickness: number }, Medium & { thickness: number }];
  /** The direction in which they follow each other, in degrees from the x axis. */
  angle: number;
};

/** The share of a triangle in which a linear function, given at its corners in order, is below a level. */
function shareBelow([low, middle, high]: number[], level: number): number {
  if (level <= low) return 0;
  if (level >= high) return 1;
  return level < middle
    ? (level - low) ** 2 / ((middle - low) * (high - low))
    : 1 - (high - level) ** 2 / ((high - middle) * (high - low));
}

function shareOfFirst({ corners }: Place, { layers: [first, second], angle }: Layers): number {
  const [cosine, sine] = [Math.cos, Math.sin].map((part) => part((angle * Math.PI) / 180));
  const period = first.thickness + second.thickness;
  const [a, b, c, d] = corners;
  let [filled, whole] = [0, 0];
  for (const off of [b, c]) {
    const area = Math.abs((off.x - a.x) * (d.y - a.y) - (off.y - a.y) * (d.x - a.x));
    const depths = [a, off, d].map(({ x, y }) => x * cosine + y * sine).sort((p, q) => p - q);
    for (let k = Math.floor(depths[0] / period); k * period < depths[2]; k++) {
      const top = k * period;
      filled += area * (shareBelow(depths, top + first.thickness) - shareBelow(depths, top));
    }
    whole += area;
  }
  return filled / whole;
}

/** The mean density and the harmonic mean of the modulus (LeVeque 2002, §9.14). */
export function mediumAt(place: Place, p: Layers): Medium {
  const [first, second] = p.layers;
  const share = shareOfFirst(place, p);
  return {
    density: share * first.density + (1 - share) * second.density,
    bulkModulus: 1 / (share / first.bulkModulus + (1 - share) / second.bulkModulus),
  };
}
