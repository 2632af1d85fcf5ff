/** The quick versions of validation studies, as tests. */
import { expect, test } from 'vitest';
import { performStudy } from '../../dist/validation/study.js';
import { needShared, scratchFolder } from './needs.js';

/**
 * Coarse cells earn wider limits than the full studies' own: where `coarseRanges` lists a study and
 * the first words of a quantity, that range holds. `checkMore` is given the folder of the runs.
 */
export function testQuickly(studies, coarseRanges = {}, checkMore = {}) {
  for (const study of studies) {
    test(study.name, async (context) => {
      if (study.needsShared) needShared(context, 'data');
      const out = scratchFolder();
      const { checks } = await performStudy(study, { out, threads: 1, quick: true });
      const coarse = coarseRanges[study.name] ?? {};
      expect(checks.length).toBeGreaterThan(study.isDry ? 0 : 2);
      for (const { quantity, value, range } of checks) {
        const listed = Object.keys(coarse).find((words) => quantity.startsWith(words));
        const [low, high] = listed ? coarse[listed] : range;
        expect.soft(value, quantity).toBeGreaterThanOrEqual(low);
        expect.soft(value, quantity).toBeLessThanOrEqual(high);
      }
      checkMore[study.name]?.(out);
    });
  }
}
