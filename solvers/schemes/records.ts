/** Arithmetic on whole states. */
import type { Fields } from '../toolkit.js';

export function recordOf(names: readonly string[], valueOf: (name: string) => number): Fields {
  const record: Fields = {};
  for (const name of names) record[name] = valueOf(name);
  return record;
}

export const sumOf = (terms: readonly number[]): number => terms.reduce((a, b) => a + b);

/** The schemes set smaller values to 0. */
export const NEGLIGIBLE = 1e-200;
