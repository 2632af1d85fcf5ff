import { atMost, within, withinSeconds, worst } from '../check.js';
import { numericRows, sharedFile } from '../files.js';
import { geoclawRecord, sharedCase } from '../geoclaw-records.js';
import { crest, during, misfit, rescaled, shifted, traceOf, type Trace } from '../measures.js';
import { computed, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

/** The records in files with this in their name count from 111 s after the earthquake. */
const LATE = '_5day-03132011';
export const BUOYS = [
  { name: '21418', suffix: '', limit: 0.1 },
  { name: '21401', suffix: '', limit: 0.1 },
  { name: '21419', suffix: '', limit: 0.1 },
  { name: '21415', suffix: LATE, limit: 0.3 },
  { name: '21414', suffix: LATE, limit: 0.3 },
  { name: '52402', suffix: LATE, limit: 0.3 },
  { name: '46404', suffix: LATE, limit: 0.3 },
];
/** Until then the buoys record seismic waves. */
const SHAKING_ENDS = 1200;
export const COARSER = ['refine.maxLevel=2', 'refine.regions[0].minLevel=2'];

export function buoyRecord(name: string, suffix: string): Trace {
  const rows = numericRows(sharedFile(`data/tohoku2011/dart/${name}${suffix}_notide.txt`));
  return during(shifted(traceOf(rows), suffix === LATE ? 111 : 0), SHAKING_ENDS, Infinity);
}

export const tohoku: Study = {
  name: 'tohoku',
  needsShared: true,
  async perform(runner, quick) {
    const output = await runner('run', sharedCase('tohoku'), quick ? COARSER : []);
    const gauges = BUOYS.map(({ name, suffix, limit }) => {
      const [model, peer] = [output.gauge(name), geoclawRecord('tohoku', name)];
      const [own, theirs, buoy] = [crest(model), crest(peer), buoyRecord(name, suffix)];
      const shown = (trace: Trace): Trace =>
        rescaled(during(trace, theirs.at - 1800, theirs.at + 3600), 1 / 3600);
      return {
        height: within(name, own.height, theirs.height, 0.08, 'm'),
        time: withinSeconds(name, own.at, theirs.at, 90),
        shape: atMost(name, misfit(model, during(peer, 0, theirs.at + 1800)), 0.15, '%'),
        buoy: within(`crest against buoy ${name}`, own.height, crest(buoy).height, limit, 'm'),
        panel: panel(name, 'time, h', 'surface, m', [
          computed(shown(model)),
          dashed('GeoClaw', shown(peer)),
          { label: 'buoy', ...shown(buoy) },
        ]),
      };
    });
    const checks = [
      worst(
        'crest against GeoClaw, worst of 7',
        gauges.map(({ height }) => height),
      ),
      worst(
        'its time, worst of 7',
        gauges.map(({ time }) => time),
      ),
      worst(
        'misfit, worst of 7',
        gauges.map(({ shape }) => shape),
      ),
      ...gauges.map(({ buoy }) => buoy),
    ];
    return { checks, figure: { title: 'Tohoku 2011', panels: gauges.map((gauge) => gauge.panel) } };
  },
};
