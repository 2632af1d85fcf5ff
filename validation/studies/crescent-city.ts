import { rangeOf } from '../../amr/geometry/box.js';
import { within, withinSeconds, type Check } from '../check.js';
import { numericRows, sharedFile } from '../files.js';
import { geoclawRecord, sharedCase } from '../geoclaw-records.js';
import { crest, during, rescaled, shifted, traceOf, type Trace } from '../measures.js';
import { computed, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

/** From ../shared/cases/reference/README.md. */
const GEOCLAW = { passes: 35_222, crest: 1.47, floodedKm2: 0.33, runup: 2.46 };
const COARSER = ['refine.maxLevel=2', 'maxima[0].resolution=16arcsec'];

const passes = ({ x, y }: Trace, height: number): number => x[y.findIndex((eta) => eta > height)];

function extremes(model: Trace, observed: Trace): Check[] {
  const [[low, high], [lowest, highest]] = [rangeOf(model.y), rangeOf(observed.y)];
  return [
    within('with `join`, highest crest against the tide gauge', high, highest, 0.25, 'm'),
    within('with `join`, lowest trough against the tide gauge', low, lowest, 0.25, 'm'),
  ];
}

export const crescentCity: Study = {
  name: 'crescent-city',
  needsShared: true,
  async perform(runner, quick) {
    const late = await runner('late', sharedCase('crescent-city'), quick ? COARSER : []);
    const flood = late.summary.maxima.harbour;
    const fromTheStart = `refine.regions=[{lon: [235.78, 235.835], lat: [41.73, 41.765], minLevel: ${flood.level}}]`;
    // The tests make this comparison on a small cove, where it costs far less.
    const early = quick ? [] : [await runner('early', sharedCase('crescent-city'), [fromTheStart])];
    const [area, ...earlyAreas] = [late, ...early].map(
      ({ summary }) => summary.maxima.harbour.floodedArea / 1e6,
    );
    const model = late.gauge('harbour');
    const tideGauge = numericRows(sharedFile('data/tohoku2011/crescent_city/19750_notide.txt'));
    const joined = quick
      ? undefined
      : (await runner('joined', sharedCase('crescent-city'), ['topography[1].join=true'])).gauge(
          'harbour',
        );
    const observed = during(shifted(traceOf(tideGauge), 111), 0, late.summary.endTime);
    const shown = (trace: Trace): Trace => during(rescaled(trace, 1 / 3600), 9, 12);
    const harbour = panel('harbour', 'time, h', 'surface, m', [
      computed(shown(model)),
      dashed('GeoClaw', shown(geoclawRecord('crescent-city', 'harbour'))),
      { label: 'tide gauge', ...shown(observed) },
      ...(joined ? [{ label: 'with join', ...shown(joined) }] : []),
    ]);
    return {
      checks: [
        withinSeconds('passes 0.3 m', passes(model, 0.3), GEOCLAW.passes, 180),
        within('highest crest', crest(model).height, GEOCLAW.crest, 0.25, 'm'),
        within('flooded area', area, GEOCLAW.floodedKm2, 0.25, 'km²'),
        within('run-up', flood.maxRunup ?? NaN, GEOCLAW.runup, 0.25, 'm'),
        ...earlyAreas.map((earlyArea) =>
          within('late against early refinement, flooded area', area, earlyArea, 0.05, 'km²'),
        ),
        ...(joined ? extremes(joined, observed) : []),
      ],
      figure: { title: 'Tohoku 2011 at Crescent City', panels: [harbour] },
    };
  },
};
