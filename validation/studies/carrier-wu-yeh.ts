import { carrierWuYeh } from '../../examples/carrier-wu-yeh/case.js';
import { within } from '../check.js';
import { numericRows, sharedFile } from '../files.js';
import { crest, during, traceOf, trough, type Trace } from '../measures.js';
import { profileOf, surfaceProfiles } from '../output.js';
import { computed, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

const file = (name: string): string => sharedFile(`data/nthmp/carrier_wu_yeh/${name}`);
/** The shoreline is taken where the water is this deep: 0.1 m from its edge, at rest. */
const SHORE_DEPTH = 0.01;

/** The landward edge of the sea. Films that are left higher on the beach do not count. */
function shoreline({ x, y: depth }: Trace): number {
  const dry = depth.findLastIndex((h) => !(h > SHORE_DEPTH));
  return (x[dry] + x[dry + 1]) / 2;
}

export const carrierWuYehBeach: Study = {
  name: 'carrier-wu-yeh',
  needsShared: true,
  async perform(runner, quick) {
    const example = carrierWuYeh(file('initial_condition.txt'), quick ? 5 : 2);
    const everySecond = 'frames={every: 1, x: [-200, 800], y: [0, 200], level: 2}';
    const output = await runner('run', example, [everySecond]);
    const positions = (await output.frames('depth')).map(profileOf).map(shoreline);
    const model = { x: positions.map((_, second) => second), y: positions };
    const exact = during(traceOf(numericRows(file('Shoreline.csv'))), 0, output.summary.endTime);
    const surfaces = await surfaceProfiles(output);
    const profiles = [160, 175, 220].map((time) => {
      const profile = traceOf(numericRows(file(`t${time}.csv`)));
      const curves = [
        computed(during(surfaces[time], profile.x[0] - 30, 800)),
        dashed('analytic', profile),
      ];
      return panel(`t = ${time} s`, 'x, m', 'surface, m', curves);
    });
    const path = panel('shoreline', 'time, s', 'x, m', [
      computed(model),
      dashed('analytic', exact),
    ]);
    return {
      checks: [
        within('farthest retreat', crest(model).height, crest(exact).height, 0.03, 'm'),
        within('farthest advance', trough(model).height, trough(exact).height, 0.03, 'm'),
      ],
      figure: { title: 'Carrier, Wu and Yeh', panels: [path, ...profiles], columns: 2 },
    };
  },
};
