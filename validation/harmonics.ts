/** The harmonics of a periodic record. */
import { during, mean, type Trace } from './measures.js';

export interface Harmonic {
  amplitude: number;
  /** The time of a crest. */
  delay: number;
}

const FITTED = 4;
/** The waves are nearly orthogonal on any record of a period or more, so a few passes settle the fit. */
const PASSES = 20;

/** The first four, by least squares, which needs no even sampling. */
export function harmonicsOf({ x, y }: Trace, period: number): Harmonic[] {
  const frequencies = Array.from({ length: FITTED }, (_, k) => (2 * Math.PI * (k + 1)) / period);
  const waves = frequencies.flatMap((frequency) =>
    [Math.cos, Math.sin].map((wave) => x.map((time) => wave(frequency * time))),
  );
  waves.push(x.map(() => 1));
  const weights = waves.map(() => 0);
  let left = y;
  for (let pass = 0; pass < PASSES; pass++) {
    waves.forEach((wave, k) => {
      const more = mean(wave.map((v, n) => v * left[n])) / mean(wave.map((v) => v * v));
      weights[k] += more;
      left = left.map((value, n) => value - more * wave[n]);
    });
  }
  return frequencies.map((frequency, k) => ({
    amplitude: Math.hypot(weights[2 * k], weights[2 * k + 1]),
    delay: Math.atan2(weights[2 * k + 1], weights[2 * k]) / frequency,
  }));
}

export function lastPeriods(trace: Trace, period: number, count = 2): Trace {
  const end = trace.x[trace.x.length - 1];
  return during(trace, end - count * period, end);
}

/** The mean time between crossings of zero, over a whole number of periods. */
export function periodOf({ x, y }: Trace): number {
  const falls = x.flatMap((time, k) =>
    y[k] > 0 && y[k + 1] <= 0 ? [time + ((x[k + 1] - time) * y[k]) / (y[k] - y[k + 1])] : [],
  );
  return (falls[falls.length - 1] - falls[0]) / (falls.length - 1);
}
