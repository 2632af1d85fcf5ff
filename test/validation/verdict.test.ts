import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { atLeast, atMost, passes, within, worst } from '../../dist/validation/check.js';
import { aida, convergenceOrder, misfit } from '../../dist/validation/measures.js';
import { withTable } from '../../dist/validation/page.js';
import { PAGES } from '../../dist/validation/studies/index.js';
import { fails, judge, readKnownMisses } from '../../dist/validation/verdict.js';
import { root } from '../support/needs.js';

test('only a miss that is known and no worse is let through', () => {
  const known = [{ study: 'bay', quantity: 'crest', value: 1.3, cause: '' }];
  const verdicts = [1.05, 1.2, 1.3, 1.35, 0.5, NaN].map((value) =>
    judge('bay', within('crest', value, 1, 0.1), known),
  );
  expect(verdicts).toEqual(['PASS', 'MISS', 'MISS', ...Array(3).fill('MISS (worse)')]);
  expect(verdicts.map(fails)).toEqual([false, false, false, true, true, true]);
  expect(judge('cape', within('crest', 1.2, 1, 0.1), known)).toBe('MISS (new)');
});

test('a value that could not be measured never passes', () => {
  expect(passes(atLeast('order', Infinity, 1.5))).toBe(false);
  expect(passes(worst('all', [atMost('a', 0.5, 1), atMost('b', NaN, 1)]))).toBe(false);
  expect(misfit({ x: [0, 1], y: [1, 1] }, { x: [0, 2], y: [1, 1] })).toBeNaN();
});

test('the worst of several checks is the one farthest from its reference', () => {
  const checks = [within('a', 10.5, 10, 0.1), within('b', -1.2, -1, 0.1)];
  expect(worst('all', checks)).toMatchObject({ quantity: 'all', value: -1.2 });
});

test('the measures give the values worked out by hand', () => {
  expect(misfit({ x: [0, 2], y: [0, 2.2] }, { x: [1, 2], y: [1, 2] })).toBeCloseTo(0.1, 12);
  expect(convergenceOrder({ x: [10, 20, 40], y: [16, 4, 1] })).toBeCloseTo(2, 12);
  const { K, kappa } = aida([8, 2], [1, 1]);
  expect(K).toBeCloseTo(4, 12);
  expect(kappa).toBeCloseTo(2, 12);
});

test("the manual has a place for each study's table, and shows each known miss", () => {
  const misses = readKnownMisses();
  for (const [name, studies] of Object.entries(PAGES)) {
    const page = readFileSync(join(root, 'docs', `${name}.md`), 'utf8');
    for (const study of studies) expect(withTable(page, study.name, 'NEW')).toContain('\nNEW\n');
    const own = misses.filter((miss) => studies.some((study) => study.name === miss.study));
    expect(page.match(/\| MISS /g) ?? [], name).toHaveLength(own.length);
  }
});
