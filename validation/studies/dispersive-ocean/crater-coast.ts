import { CRATER, craterOffCalifornia } from '../../../examples/asteroid/case.js';
import { atLeast, atMost } from '../../check.js';
import { sharedFile } from '../../files.js';
import { crest, during, rescaled, trough } from '../../measures.js';
import { pixelsOf } from '../../output.js';
import { computed, panel } from '../../panels.js';
import type { Study } from '../../study.js';

/** By then the waves have left the gauge on the slope. */
const CALM_FROM = 55 * 60;

export const craterCoast: Study = {
  name: 'crater-coast',
  needsShared: true,
  async perform(runner) {
    const dem = sharedFile('data/tohoku2011/crescent_city/cresc1secm_mod.asc');
    const output = await runner('run', craterOffCalifornia(dem));
    const { summary } = output;
    const slope = output.gauge('slope');
    const height = (from: number): number =>
      Math.max(
        crest(during(slope, from, Infinity)).height,
        -trough(during(slope, from, Infinity)).height,
      );
    const highest = pixelsOf(await output.maxima('harbour', 'max_eta')).reduce(
      (most, { value }) => (value > most ? value : most),
      0,
    );
    const panels = Object.keys(summary.gauges).map((name) =>
      panel(name, 'time, min', 'surface, m', [computed(rescaled(output.gauge(name), 1 / 60))]),
    );
    return {
      checks: [
        atLeast('levels in use', summary.levels.length, 7),
        atLeast('flooded area', summary.maxima.harbour.floodedArea / 1e6, 0.01, 'km²'),
        atMost('highest water ashore / crater depth', highest / CRATER.depth, 0.03, '%'),
        atMost('last 15 min on the slope / highest wave', height(CALM_FROM) / height(0), 0.25, '%'),
      ],
      figure: { title: 'An asteroid off Crescent City', panels },
    };
  },
};
