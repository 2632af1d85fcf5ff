import type { Case } from 'forestwave';
import { slottedDisks } from '../../../examples/slotted-disks/solver.js';
import { atLeast, atMost } from '../../check.js';
import { exampleFile } from '../../files.js';
import type { Study } from '../../study.js';
import { cellsOf, errorOf, largest, smallest } from './cells.js';
import { conservation, contours, gaugeOf, ROUNDING, settings } from './shared.js';

const DEGREES = 180 / Math.PI;
const CORNER_LATITUDE = DEGREES * Math.atan(Math.SQRT1_2);
/** On the cube's corners, on its edges and in its faces. */
const GAUGES = [-135, -90, -45, 0, 45, 90, 135, 180].flatMap((lon) =>
  [-CORNER_LATITUDE, 0, CORNER_LATITUDE].map((lat, k) => ({ name: `at${lon}-${k}`, lon, lat })),
);

/** A constant asks for no refinement, so regions come and go over the cube's corners instead. */
const constant = (end: number): Case => ({
  domain: { shape: 'globe', patch: 8 },
  time: { end },
  physics: { equations: 'transport', earthRadius: 1, parameters: { flow: 'swirl', period: 5 } },
  initial: { q: 1 },
  refine: {
    minLevel: 1,
    maxLevel: 1,
    regions: [
      { lon: [20, 44], lat: [10, 40], minLevel: 3, until: 0.6 * end },
      { lon: [-140, -100], lat: [-60, -20], minLevel: 3, from: 0.3 * end },
    ],
  },
  gauges: GAUGES,
});

export const slotted: Study = {
  name: 'slotted-disks',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const coarse = settings({ 'domain.patch': 8, 'refine.maxLevel': 2, 'refine.error': 0.2 });
    const output = await runner('disks', exampleFile('slotted-disks'), quick ? coarse : []);
    const cells = cellsOf(output);
    const values = cells.map(({ values }) => values.q);
    const error = errorOf(cells, 'q', ({ x, y, z }) =>
      slottedDisks(DEGREES * Math.atan2(y, x), DEGREES * Math.atan2(z, Math.hypot(x, y))),
    );
    const level = await runner('constant', constant(quick ? 1 : 5));
    const departures = GAUGES.flatMap(({ name }) => gaugeOf(level, name, 'q').y).map((q) =>
      Math.abs(q - 1),
    );
    const frames = await output.frames('q');
    const panels = ['start', 'half way', 'end'].map((label, k) => ({
      title: `q = 0.55, ${label}`,
      x: { label: 'longitude', range: k === 1 ? ([-180, 180] as const) : ([-70, 70] as const) },
      y: { label: 'latitude', range: k === 1 ? ([-90, 90] as const) : ([-54, 54] as const) },
      curves: [contours('Forestwave', frames[k], [0.55])],
    }));
    return {
      checks: [
        conservation('change of mass', [output]),
        atLeast('levels at the end', new Set(cells.map(({ values }) => values.level)).size, 2),
        atMost('error on return', error, 0.2, '%'),
        atMost('overshoot', Math.max(largest(values) - 1, 0.1 - smallest(values), 0), 0.02, '%'),
        atMost('change of a constant', largest(departures), ROUNDING),
      ],
      figure: { title: 'Slotted disks on the cubed sphere', panels },
    };
  },
};
