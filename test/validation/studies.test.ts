/** The quick version of each study. Coarse cells earn wider limits than those of the full ones. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { STUDIES } from '../../dist/validation/studies/index.js';
import { performStudy } from '../../dist/validation/study.js';
import { needShared, scratchFolder } from '../support/needs.js';

const ANY = [-Number.MAX_VALUE, Number.MAX_VALUE];

/**
 * Where the first words of a quantity are listed, this range replaces its own. `ANY` marks what
 * such coarse cells cannot resolve at all; it must still be a number.
 */
const COARSE_RANGES = {
  'analytic-beach': { misfit: [0, 0.1] },
  'carrier-wu-yeh': { 'farthest retreat': [170, 250], 'farthest advance': [-172, -156] },
  bowls: {
    'planar: order': [0.8, 3],
    'curved: order': [1.3, 3],
    'friction: order': [1.3, 3],
    'planar: misfit': [0, 0.05],
    'curved: misfit': [0, 0.14],
    'friction: misfit': [0, 0.05],
    'negative depth': [0, 1e-4],
  },
  // Which gauge is worst varies on such cells, so the first one is checked by name below.
  'radial-ocean': { crest: ANY, misfit: ANY },
  // GeoClaw also overshoots the tank by this much.
  'conical-island': {
    'A: largest': [0.03, 0.041],
    'B: largest': [0.08, 0.11],
    'A: mean': [0, 0.52],
    'B: mean': [0, 0.52],
  },
  okushiri: { 'run-up': [16, 38], "Aida's K": [0.8, 1.35] },
  hilo: { 'first crest': [0.45, 1.3], 'first trough': [-2.3, -1.2], 'crest after': [0.4, 1.4] },
  chile: { 'crest at south': [0.112, 0.133], misfit: [0, 0.18] },
  tohoku: {
    'crest against buoy 21418': [0.6, 2],
    'crest against buoy 21401': [0.25, 0.7],
    crest: ANY,
    'its time': ANY,
    misfit: [0, 0.95],
  },
  'crescent-city': { passes: ANY, highest: ANY, 'flooded area': ANY, 'run-up': ANY },
};

for (const study of STUDIES) {
  test(study.name, async (context) => {
    if (study.needsShared) needShared(context, 'data');
    const out = scratchFolder();
    const { checks } = await performStudy(study, { out, threads: 1, quick: true });
    const coarse = COARSE_RANGES[study.name] ?? {};
    expect(checks.length).toBeGreaterThan(2);
    for (const { quantity, value, range } of checks) {
      const listed = Object.keys(coarse).find((words) => quantity.startsWith(words));
      const [low, high] = listed ? coarse[listed] : range;
      expect.soft(value, quantity).toBeGreaterThanOrEqual(low);
      expect.soft(value, quantity).toBeLessThanOrEqual(high);
    }
    if (study.name === 'radial-ocean') {
      const { gauges } = JSON.parse(readFileSync(join(out, '230', 'summary.json'), 'utf8'));
      expect(gauges[1].maxEta).toBeGreaterThanOrEqual(3);
      expect(gauges[1].maxEta).toBeLessThanOrEqual(12);
    }
  });
}
