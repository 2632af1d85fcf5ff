import { radialOcean } from '../../examples/radial-ocean/case.js';
import { atMost, within, worst } from '../check.js';
import { crest, during, misfit } from '../measures.js';
import { dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

/** One path runs across the cells, and the other nearly along them. */
const BEARINGS = [230, 190];
/** No wave reaches a gauge before this. */
const QUIET_UNTIL = 7000;

export const radial: Study = {
  name: 'radial-ocean',
  needsShared: false,
  async perform(runner, quick) {
    const outputs = [];
    for (const bearing of BEARINGS)
      outputs.push(await runner(`${bearing}`, radialOcean(bearing, quick ? 3 : 5)));
    const [first, second] = outputs;
    const gauges = Object.keys(first.summary.gauges).map((name) => {
      const [a, b] = [first.gauge(name), during(second.gauge(name), QUIET_UNTIL, Infinity)];
      return { title: `gauge ${name}`, a, b };
    });
    const crests = gauges.map(({ title, a, b }) =>
      within(title, crest(a).height, crest(b).height, 0.1, 'm'),
    );
    const misfits = gauges.map(({ title, a, b }) => atMost(title, misfit(a, b), 0.1, '%'));
    const panels = gauges.map(({ title, a, b }) =>
      panel(title, 'time, s', 'surface, m', [
        { label: `bearing ${BEARINGS[0]}°`, ...during(a, QUIET_UNTIL, Infinity) },
        dashed(`bearing ${BEARINGS[1]}°`, b),
      ]),
    );
    return {
      checks: [worst('crest, worst of 4', crests), worst('misfit, worst of 4', misfits)],
      figure: { title: 'Radial ocean: one island in two places', panels, columns: 2 },
    };
  },
};
