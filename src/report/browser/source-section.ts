/** How the earthquake moved the ground. */
import type { Summary } from '../../output/summary.js';
import type { Contents } from '../../formats/report.js';
import { Scale, scaleEnd } from './colours.js';
import { facts, section } from './dom.js';
import { showIn } from './format.js';
import { MapView } from './map.js';
import { describeGround, markGauges } from './marks.js';

export function sourceSection(contents: Contents, summary: Summary): HTMLElement | undefined {
  const { source, radius } = contents;
  if (!source) return undefined;
  const { mw, maxUplift, minUplift } = summary.source;
  const { displaced } = summary.volume;
  const { uplift } = source;
  const map = new MapView(source, {
    label: 'Displacement of the ground',
    radius,
    mostHeight: 440,
    describe: (pixel) => [
      `${uplift[pixel] < 0 ? 'Sank' : 'Rose'} by ${showIn('m', Math.abs(uplift[pixel]))}`,
      describeGround(source, pixel),
    ],
  });
  const end = scaleEnd(Math.max(maxUplift, -minUplift));
  const scale = new Scale({
    title: 'Uplift of the ground (m)',
    ramp: 'blueToRed',
    low: -end,
    high: end,
  });
  map.paint(uplift, (value) => scale.colourOf(value));
  map.explain(scale.legend());
  markGauges(map, contents);
  return section(
    'source',
    'Source',
    facts({
      Magnitude: mw !== undefined && `Mw ${mw.toFixed(2)}`,
      'Greatest uplift': showIn('m', Math.max(maxUplift, 0)),
      'Greatest subsidence': showIn('m', Math.max(-minUplift, 0)),
      'Water displaced':
        displaced >= 1e7 ? showIn('km³', displaced / 1e9) : showIn('m³', displaced),
    }),
    map.element,
  );
}
