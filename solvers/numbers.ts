/** Bounds on a number. */

export const clamp = (x: number, low: number, high: number): number =>
  Math.min(Math.max(x, low), high);

/**
 * 0 for a value smaller than `least`. Without this, the tail ahead of a front sinks into denormal
 * numbers, which are slow, and keeps patches from resting.
 */
export const flushed = (value: number, least: number): number =>
  Math.abs(value) < least ? 0 : value;
