/** The quick version of each study. Coarse cells earn wider limits than those of the full ones. */
import { expect, test } from 'vitest';
import { STUDIES } from '../../dist/validation/studies/index.js';
import { performStudy } from '../../dist/validation/study.js';
import { needShared, scratchFolder } from '../support/needs.js';

const near = (value, share) => [value - share * Math.abs(value), value + share * Math.abs(value)];

/** The range for each quantity that coarse cells cannot get right. The rest keep their own. */
const COARSE_RANGES = {
  'analytic-beach': { 'misfit, worst of 8 profiles': [0, 0.1] },
};

for (const study of STUDIES) {
  test(study.name, async (context) => {
    if (study.needsShared) needShared(context, 'data');
    const { checks } = await performStudy(study, { out: scratchFolder(), threads: 1, quick: true });
    const coarse = COARSE_RANGES[study.name] ?? {};
    const quantities = checks.map(({ quantity }) => quantity);
    expect(quantities).toEqual(expect.arrayContaining(Object.keys(coarse)));
    for (const { quantity, value, range } of checks) {
      const [low, high] = coarse[quantity] ?? range;
      expect.soft(value, quantity).toBeGreaterThanOrEqual(low);
      expect.soft(value, quantity).toBeLessThanOrEqual(high);
    }
  });
}
