/** Judges each check against its limit and against the misses that are already known. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { excess, passes, type Check } from './check.js';
import { ROOT } from './files.js';

export interface KnownMiss {
  study: string;
  quantity: string;
  value: number;
  cause: string;
}

export type Verdict = 'PASS' | 'MISS' | 'MISS (new)' | 'MISS (worse)';

export interface Row extends Check {
  study: string;
  verdict: Verdict;
}

/** Known values are written to three digits. */
const ROUNDING = 0.005;

export function readKnownMisses(): KnownMiss[] {
  return JSON.parse(readFileSync(join(ROOT, 'validation', 'known-misses.json'), 'utf8'));
}

export function judge(study: string, check: Check, misses: readonly KnownMiss[]): Verdict {
  if (passes(check)) return 'PASS';
  const known = misses.find((miss) => miss.study === study && miss.quantity === check.quantity);
  if (!known) return 'MISS (new)';
  const allowed = excess(known.value, check.range) + ROUNDING * Math.abs(known.value);
  return excess(check.value, check.range) <= allowed ? 'MISS' : 'MISS (worse)';
}

export const fails = (verdict: Verdict): boolean => verdict !== 'PASS' && verdict !== 'MISS';
