/**
 * A wave comes in as one of shallow water, at the speed c₀ = √(gh), and goes on at its own speed c.
 * The flux and the whole pressure carry over, so its height grows by 2c₀² / (c (c₀ + c)).
 */

/** The mean of three times undoes that to 1 % for kh up to 2. The delay is in units of √(h/g). */
const DELAY = Math.sqrt(0.9);
const WEIGHT = 1 / (4 * DELAY ** 2);

/** The height to send in, so that the wave inside has the height that the series gives. */
export function heightToSend(
  series: (time: number) => number,
  time: number,
  depth: number,
  gravity: number,
): number {
  const delay = DELAY * Math.sqrt(depth / gravity);
  const now = series(time);
  return now + WEIGHT * (series(time - delay) + series(time + delay) - 2 * now);
}
