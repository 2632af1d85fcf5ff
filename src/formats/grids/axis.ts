import { InputError } from '../../errors.js';
import type { Axis } from './types.js';

/** A shift of this fraction of a cell is noise from someone's arithmetic. */
const NOISE = 1e-4;

/** Spacings in real use are small multiples of a divisor of this: 1/9 arcsec, 1/60, 1/1000. */
const COMMON_DENOMINATOR = 324_000;

function simpleFractionNear(value: number, slack: number): number | undefined {
  for (let numerator = 1; numerator <= 10; numerator++) {
    const denominator = Math.round(numerator / value);
    const fraction = numerator / denominator;
    if (COMMON_DENOMINATOR % denominator === 0 && Math.abs(fraction - value) <= slack) {
      return fraction;
    }
  }
  return undefined;
}

/** The spacing that closes the circle, where the axis evidently goes once round the globe. */
function globalStep(count: number, first: number, step: number): number | undefined {
  if (count < 360 || Math.abs(first) > 360) return undefined;
  const period = [count, count - 1].find((n) => Math.abs(n * step - 360) < 0.05 * step);
  return period && 360 / period;
}

/**
 * Undoes evident rounding, so that 0.01666667 is 1/60 and a grid ends where its maker meant it to.
 * `step` is negative if the file runs backwards from `first`.
 * `slack` says how far rounding in the file may have moved the step and the first position.
 */
export function tidyAxis(
  count: number,
  first: number,
  step: number,
  slack = { step: 0, first: 0 },
): Axis {
  const stored = Math.abs(step);
  const size =
    globalStep(count, first, stored) ??
    simpleFractionNear(stored, Math.max(slack.step, (NOISE * stored) / count)) ??
    stored;
  const aligned = Math.round((2 * first) / size) / (2 / size);
  const reach = Math.max(NOISE * size, Math.min(slack.first, 0.02 * size));
  const start = Math.abs(aligned - first) <= reach ? aligned : first;
  const lowest = step < 0 ? start - (count - 1) * size : start;
  return { count, first: withoutNoise(lowest), step: size, descending: step < 0 };
}

/** Drops the last bits that arithmetic leaves on a short decimal, and the sign of zero. */
export function withoutNoise(value: number): number {
  const short = Number(value.toFixed(8));
  return (Math.abs(short - value) <= 1e-13 ? short : value) + 0;
}

/**
 * How far rounding or truncation may have moved a printed number; 0 for a short one such as 0.25.
 * It is less than a unit in the last digit: 1.001 is not a rounded 1.
 */
export function roundingOf(value: number): number {
  const [mantissa, exponent] = Math.abs(value).toExponential().split('e');
  const decimals = mantissa.length - 2;
  return decimals < 3 ? 0 : 0.9 * 10 ** (Number(exponent) - decimals);
}

/** The coarsest unit to which all these numbers may have been rounded. */
function resolutionOf(positions: Float64Array): number {
  const largest = Math.max(Math.abs(positions[0]), Math.abs(positions[positions.length - 1]));
  const single = positions.every((value) => Math.fround(value) === value) ? largest * 2 ** -23 : 0;
  for (let scale = 1; scale <= 1e8; scale *= 10) {
    const whole = (value: number): boolean =>
      Math.abs(value * scale - Math.round(value * scale)) < 1e-4;
    if (positions.every(whole)) return Math.max(single, 1 / scale);
  }
  return single;
}

/** The even axis through listed positions. Unevenness beyond their rounding is refused. */
export function axisThrough(positions: Float64Array, name: string, file: string): Axis {
  const count = positions.length;
  const first = positions[0];
  const step = (positions[count - 1] - first) / (count - 1);
  if (!Number.isFinite(step) || step === 0) {
    const remedy = 'A grid needs at least two different positions along each axis.';
    throw new InputError(`${name} has no extent`, { file }, remedy);
  }
  let [departure, shortest, longest] = [0, Infinity, 0];
  for (let k = 1; k < count; k++) {
    const gap = Math.abs(positions[k] - positions[k - 1]);
    shortest = Math.min(shortest, gap);
    longest = Math.max(longest, gap);
    departure = Math.max(departure, Math.abs(positions[k] - first - k * step));
  }
  const size = Math.abs(step);
  const tolerance = Math.max(0.01 * size, Math.min(1.01 * resolutionOf(positions), 0.4 * size));
  if (!(departure <= tolerance && longest - shortest <= Math.max(tolerance, 0.02 * size))) {
    const [from, to] = [shortest, longest].map((gap) => Number(gap.toPrecision(6)));
    throw new InputError(
      `${name} is not evenly spaced in one direction: its steps range from ${from} to ${to}`,
      { file },
      'Resample the data to a regular grid, for example with gdalwarp or gmt surface.',
    );
  }
  return tidyAxis(count, first, step, { step: (2 * departure) / (count - 1), first: departure });
}
