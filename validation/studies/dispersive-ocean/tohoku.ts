import { atMost, within } from '../../check.js';
import { sharedCase } from '../../geoclaw-records.js';
import { crest, during, rescaled, trough, type Trace } from '../../measures.js';
import { dashed, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { buoyRecord, BUOYS, COARSER } from '../tohoku.js';

/** The buoy nearest the source has long been calm by then, unless something grows. */
const LAST_HOUR = 9 * 3600;

export const tohokuSgn: Study = {
  name: 'tohoku-sgn',
  needsShared: true,
  async perform(runner, quick) {
    const set = quick ? COARSER : [];
    const shallow = await runner('shallow-water', sharedCase('tohoku'), set);
    const sgn = await runner('sgn', sharedCase('tohoku'), [...set, 'physics.equations=sgn']);
    const gauges = BUOYS.map(({ name, suffix, limit }) => {
      const [own, plain, buoy] = [sgn.gauge(name), shallow.gauge(name), buoyRecord(name, suffix)];
      const against = (trace: Trace): ReturnType<typeof within> =>
        within(`crest against buoy ${name}`, crest(trace).height, crest(buoy).height, limit, 'm');
      const { at } = crest(plain);
      const shown = (trace: Trace): Trace =>
        rescaled(during(trace, at - 1800, at + 3600), 1 / 3600);
      const check = against(own);
      return {
        check: {
          ...check,
          measured: `${check.measured}; shallow water ${against(plain).measured}`,
        },
        panel: panel(name, 'time, h', 'surface, m', [
          { label: 'sgn', ...shown(own) },
          dashed('shallow water', shown(plain)),
          { label: 'buoy', ...shown(buoy) },
        ]),
      };
    });
    const [late, usual] = [sgn, shallow].map((output) => {
      const trace = during(output.gauge(BUOYS[0].name), LAST_HOUR, Infinity);
      return crest(trace).height - trough(trace).height;
    });
    return {
      checks: [
        ...gauges.map(({ check }) => check),
        atMost(
          `range in the last hour at ${BUOYS[0].name}, over shallow water's`,
          late / usual,
          1.5,
        ),
      ],
      figure: { title: 'Tohoku 2011 with dispersion', panels: gauges.map((gauge) => gauge.panel) },
    };
  },
};
