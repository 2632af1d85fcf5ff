/** The quick version of each study of shallow water. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { PAGES } from '../../dist/validation/studies/index.js';
import { COARSE_BUOY_CRESTS, offReference, ofReference, testQuickly } from '../support/studies.js';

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
  // Such cells barely resolve the hump, so the two bearings differ by up to 65 %. A misfit of 1 is
  // that of no wave at all. The times of the crests, and the first one's height, are checked below.
  'radial-ocean': { crest: ofReference(0.55, 1.8), misfit: [0, 0.99] },
  // GeoClaw also overshoots the tank by this much.
  'conical-island': {
    'A: largest': [0.03, 0.041],
    'B: largest': [0.08, 0.11],
    'A: mean': [0, 0.52],
    'B: mean': [0, 0.52],
  },
  okushiri: { 'run-up': [16, 38], "Aida's K": [0.8, 1.35] },
  hilo: { 'first crest': [0.45, 1.3], 'first trough': [-2.3, -1.2], 'crest after': [1.2, 1.63] },
  chile: { 'crest at south': [0.112, 0.133], misfit: [0, 0.18] },
  tohoku: {
    ...COARSE_BUOY_CRESTS,
    // The farthest buoy is the worst: it keeps 21 % of GeoClaw's crest.
    'crest against GeoClaw': ofReference(0.18, 0.245),
    // A wave in 4 km of water crosses two of these cells in 550 s.
    'its time': offReference(550),
    misfit: [0, 0.95],
  },
  // The flooded area meets the full study's limit. The ocean's cells are Tohoku's, so the harbour gets
  // 24 % of GeoClaw's crest, and the run-up stays near that crest. Only the second wave passes 0.3 m.
  'crescent-city': {
    passes: [38_360, 38_720],
    highest: ofReference(0.2, 0.275),
    'run-up': ofReference(0.12, 0.165),
  },
};

const MORE_CHECKS = {
  'radial-ocean'(out) {
    const [gauges, others] = ['230', '190'].map(
      (bearing) => JSON.parse(readFileSync(join(out, bearing, 'summary.json'), 'utf8')).gauges,
    );
    // A wave crosses two cells of the shelf, which is 100 m deep, in 350 s.
    for (const [name, { timeOfMax }] of Object.entries(gauges))
      expect(Math.abs(timeOfMax - others[name].timeOfMax), name).toBeLessThan(350);
    expect(gauges[1].maxEta).toBeGreaterThanOrEqual(3);
    expect(gauges[1].maxEta).toBeLessThanOrEqual(12);
  },
};

// These runs are long, and share a few kernels.
testQuickly(PAGES.validation, COARSE_RANGES, MORE_CHECKS, 'auto');
