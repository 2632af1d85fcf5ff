/** `validation/known-misses.json` may only tighten: a miss may shrink or go, and none may come. */
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { readKnownMisses } from '../../dist/validation/verdict.js';
import { root } from '../support/needs.js';

const FILE = 'validation/known-misses.json';
const RELEASE = '9b7af4b';

/**
 * The misses of the release, and the way to each one's limit. A miss that must be added or grow is
 * entered here with a `because`, which frees it from the values that were committed before.
 */
const ALLOWED = {
  'bowls: curved: order': { worst: 1.45, better: 'higher' },
  'bowls: negative depth / displaced': { worst: 8.35e-5, better: 'lower' },
  'radial-ocean: crest, worst of 4': { worst: 10.23, better: 'lower' },
  'radial-ocean: misfit, worst of 4': { worst: 0.142, better: 'lower' },
  'conical-island: A: largest run-up': { worst: 0.0388, better: 'lower' },
  'conical-island: A: mean error at 24 angles': { worst: 0.424, better: 'lower' },
  'conical-island: B: mean error at 24 angles': { worst: 0.306, better: 'lower' },
  'okushiri: run-up at Monai': { worst: 25.2, better: 'higher' },
  'hilo: first crest': { worst: 0.511, better: 'higher' },
  'hilo: crest after the trough': { worst: 1.47, better: 'lower' },
  'crescent-city: run-up': { worst: 1.67, better: 'higher' },
  'crescent-city: with `join`, lowest trough against the tide gauge': {
    worst: -2.93,
    better: 'higher',
    because: 'The release made no such comparison.',
  },
  'two-gases: tube: interface, 96 against 2000 cells': { worst: 0.00169, better: 'lower' },
  'whalin-shoal: period 3 s: first harmonic': {
    worst: 0.231,
    better: 'lower',
    because: 'Its `wave` and open sides now return to sea level.',
  },
  'whalin-shoal: period 3 s: second harmonic': { worst: 0.162, better: 'lower' },
  'composite-beach-b: sgn: misfit with the reflection': { worst: 0.663, better: 'lower' },
};

const valuesOf = (misses) =>
  Object.fromEntries(misses.map(({ study, quantity, value }) => [`${study}: ${quantity}`, value]));

/** The values of each commit since the release; none in a copy without that history. */
function committedValues() {
  const git = (...words) => spawnSync('git', words, { cwd: root, encoding: 'utf8' }).stdout ?? '';
  const commits = git('log', '--format=%H', `${RELEASE}..HEAD`, '--', FILE).match(/\w+/g) ?? [];
  return commits.map((commit) => valuesOf(JSON.parse(git('show', `${commit}:./${FILE}`))));
}

/** The misses that are not allowed, or are worse than allowed or than they have been. */
function loosened(values, earlier, allowed) {
  return Object.keys(values).filter((name) => {
    if (!allowed[name]) return true;
    const { worst, better, because } = allowed[name];
    const bounds = [worst, ...(because ? [] : earlier.map((before) => before[name]))];
    // A bound is undefined where the miss had been mended, and then no value meets it.
    return !bounds.every((bound) =>
      better === 'lower' ? values[name] <= bound : values[name] >= bound,
    );
  });
}

test('no known miss is new, or worse than it has been', () => {
  expect(loosened(valuesOf(readKnownMisses()), committedValues(), ALLOWED)).toEqual([]);
});

test('each known miss is listed once, with its cause', () => {
  const misses = readKnownMisses();
  expect(Object.keys(valuesOf(misses))).toHaveLength(misses.length);
  expect(misses.filter(({ cause }) => !cause?.trim())).toEqual([]);
});

test('a miss that grows, comes back or is new is noticed', () => {
  const allowed = {
    error: { worst: 0.3, better: 'lower' },
    order: { worst: 1.4, better: 'higher' },
  };
  expect(loosened({ error: 0.25, order: 1.4 }, [], allowed)).toEqual([]);
  expect(loosened({ error: 0.31, order: 1.3, crest: 1 }, [], allowed)).toEqual([
    'error',
    'order',
    'crest',
  ]);
  const [now, earlier] = [{ error: 0.25, order: 1.45 }, [{ error: 0.22 }]];
  expect(loosened(now, earlier, allowed)).toEqual(['error', 'order']);
  allowed.error.because = 'The earlier value came from two errors that cancelled.';
  expect(loosened(now, earlier, allowed)).toEqual(['order']);
});
