/** The quick versions of validation studies, as tests. */
import { expect, test } from 'vitest';
import { performStudy } from '../../dist/validation/study.js';
import { needShared, scratchFolder } from './needs.js';

/** A range as shares of the check's reference, which is the middle of its own range. */
export const ofReference =
  (low, high) =>
  ([from, to]) => [(low * (from + to)) / 2, (high * (from + to)) / 2];

/** A range on both sides of the check's reference. */
export const offReference =
  (room) =>
  ([from, to]) => [(from + to) / 2 - room, (from + to) / 2 + room];

/**
 * Tohoku's crests on cells of half a degree, as shares of what each buoy observed. The full study
 * meets the buoys; these cells keep a quarter to a half. Each range is the share that they keep,
 * give or take 15 %, so a source that is a fifth too strong or too weak fails.
 */
export const COARSE_BUOY_CRESTS = {
  'crest against buoy 21418': ofReference(0.325, 0.43),
  'crest against buoy 21401': ofReference(0.4, 0.54),
  'crest against buoy 21419': ofReference(0.39, 0.53),
  'crest against buoy 21415': ofReference(0.39, 0.53),
  'crest against buoy 21414': ofReference(0.35, 0.47),
  'crest against buoy 52402': ofReference(0.265, 0.36),
  'crest against buoy 46404': ofReference(0.22, 0.295),
};

/**
 * Coarse cells earn wider limits than the full studies' own: where `coarseRanges` lists a study and
 * the first words of a quantity, that range holds. `checkMore` is given the folder of the runs.
 * Most quick runs take less time than the C compiler would, so they use WebAssembly by default.
 */
export function testQuickly(studies, coarseRanges = {}, checkMore = {}, backend = 'wasm') {
  for (const study of studies) {
    test(study.name, async (context) => {
      if (study.needsShared) needShared(context, 'data');
      const out = scratchFolder();
      const { checks } = await performStudy(study, { out, threads: 1, backend, quick: true });
      const coarse = coarseRanges[study.name] ?? {};
      expect(checks.length).toBeGreaterThan(study.isDry ? 0 : 2);
      for (const { quantity, value, range } of checks) {
        const listed = Object.keys(coarse).find((words) => quantity.startsWith(words));
        const limits = listed ? coarse[listed] : range;
        const [low, high] = typeof limits === 'function' ? limits(range) : limits;
        expect.soft(value, quantity).toBeGreaterThanOrEqual(low);
        expect.soft(value, quantity).toBeLessThanOrEqual(high);
      }
      checkMore[study.name]?.(out);
    });
  }
}
