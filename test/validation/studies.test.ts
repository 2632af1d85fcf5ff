/** The quick version of each study of shallow water. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { PAGES } from '../../dist/validation/studies/index.js';
import { testQuickly } from '../support/studies.js';

/** What such coarse cells cannot resolve at all. It must still be a number. */
const ANY = [-Number.MAX_VALUE, Number.MAX_VALUE];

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

testQuickly(PAGES.validation, COARSE_RANGES, {
  'radial-ocean'(out) {
    const { gauges } = JSON.parse(readFileSync(join(out, '230', 'summary.json'), 'utf8'));
    expect(gauges[1].maxEta).toBeGreaterThanOrEqual(3);
    expect(gauges[1].maxEta).toBeLessThanOrEqual(12);
  },
});
