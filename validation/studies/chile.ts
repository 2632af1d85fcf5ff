import { atMost, within } from '../check.js';
import { geoclawRecord, sharedCase } from '../geoclaw-records.js';
import { crest, misfit, rescaled } from '../measures.js';
import { computed, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

const COARSER = ['refine.maxLevel=4', 'refine.regions[0].minLevel=4'];

export const chile: Study = {
  name: 'chile',
  needsShared: true,
  async perform(runner, quick) {
    const output = await runner('run', sharedCase('chile'), quick ? COARSER : []);
    const gauges = Object.keys(output.summary.gauges).map((name) => ({
      name,
      model: output.gauge(name),
      peer: geoclawRecord('chile', name),
    }));
    const checks = gauges.flatMap(({ name, model, peer }) => [
      within(`crest at ${name}`, crest(model).height, crest(peer).height, 0.05, 'm'),
      atMost(`misfit at ${name}`, misfit(model, peer), 0.1, '%'),
    ]);
    const panels = gauges.map(({ name, model, peer }) =>
      panel(name, 'time, h', 'surface, m', [
        computed(rescaled(model, 1 / 3600)),
        dashed('GeoClaw', rescaled(peer, 1 / 3600)),
      ]),
    );
    return { checks, figure: { title: 'Chile 2010', panels } };
  },
};
