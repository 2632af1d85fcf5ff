/** What the scheme, and the dispersion of real water, do to a sine on its way. */
import type { Leg } from './route.js';
import type { Response } from './waveform.js';

/**
 * A sine of θ radians to a cell loses `damping` θ^`power` of its height in each cell that it crosses,
 * and `averaging` θ² once, to the means over cells. The numbers are fitted to measured crests, as
 * docs/resolution.md describes.
 */
export interface SchemeLaw {
  damping: number;
  power: number;
  averaging: number;
}

export const CLASSIC: SchemeLaw = { damping: 0.02, power: 3, averaging: 0.12 };

/** With no cell coarser than those of `leastLevel`. */
export function schemeResponse(legs: Leg[], law: SchemeLaw, leastLevel = 0): Response {
  const cellOf = ({ rootCell, level }: Leg): number => rootCell / 2 ** Math.max(level, leastLevel);
  const crossing = (leg: Leg): number => cellOf(leg) / leg.speed;
  const damping = legs.reduce(
    (sum, leg) => sum + (leg.length / cellOf(leg)) * law.damping * crossing(leg) ** law.power,
    0,
  );
  const averaging = law.averaging * crossing(legs[0]) ** 2;
  return (frequency) => ({
    gain: Math.exp(-damping * frequency ** law.power - averaging * frequency ** 2),
    lag: 0,
  });
}

/** By Airy's theory to its first order, in which a sine falls (kh)² / 6 of its phase behind a long wave. */
export function dispersiveResponse(legs: Leg[]): Response {
  const delay = legs.reduce(
    (sum, { length, depth, speed }) => sum + (length * depth ** 2) / (6 * speed ** 3),
    0,
  );
  return (frequency) => ({ gain: 1, lag: delay * frequency ** 3 });
}
