/** Smooth interpolation between fixed samples, by Laplace's equation. No value passes theirs. */
import type { Size } from './sampling.js';

/**
 * Relaxes the samples that are free, in place, by successive over-relaxation. `span` is about how
 * many samples lie between fixed ones. Nothing flows through the lattice's edges, or through a sample
 * that is NaN.
 */
export function relaxHarmonic(
  { columns, rows }: Size,
  values: Float64Array,
  isFree: (k: number) => boolean,
  span: number,
): void {
  const free = Int32Array.from(values.keys()).filter(isFree);
  const around = new Int32Array(4 * free.length);
  free.forEach((k, n) => {
    const [i, j] = [k % columns, Math.floor(k / columns)];
    const others = [
      i > 0 ? k - 1 : k,
      i < columns - 1 ? k + 1 : k,
      j > 0 ? k - columns : k,
      j < rows - 1 ? k + columns : k,
    ];
    around.set(
      others.map((other) => (Number.isNaN(values[other]) ? k : other)),
      4 * n,
    );
  });
  const sweep = (omega: number): void => {
    for (let n = 0, at = 0; n < free.length; n++, at += 4) {
      const sum =
        values[around[at]] +
        values[around[at + 1]] +
        values[around[at + 2]] +
        values[around[at + 3]];
      values[free[n]] += omega * (0.25 * sum - values[free[n]]);
    }
  };
  for (let pass = 0; pass < 3 * span; pass++) sweep(2 / (1 + Math.PI / Math.max(span, 4)));
  // Over-relaxation leaves a little noise from sample to sample.
  for (let pass = 0; pass < 10; pass++) sweep(1);
}
