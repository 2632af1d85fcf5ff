/** Arithmetic on whole states. */
import type { Fields } from '../../amr/api/index.js';

export function recordOf(names: readonly string[], valueOf: (name: string) => number): Fields {
  const record: Fields = {};
  for (const name of names) record[name] = valueOf(name);
  return record;
}

export const sumOf = (terms: readonly number[]): number => terms.reduce((a, b) => a + b);

/** The tail ahead of a front would sink into denormal numbers, which are slow. */
export const flushed = (value: number): number => (Math.abs(value) < 1e-200 ? 0 : value);
