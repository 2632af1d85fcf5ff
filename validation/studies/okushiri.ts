import { extentOf } from '../../src/grids/grid.js';
import { atMost, between, within } from '../check.js';
import { exampleFile } from '../files.js';
import { aida } from '../measures.js';
import { surveyedMarks, type Mark } from '../okushiri-surveys.js';
import { pixelsOf, type Field, type Pixel } from '../output.js';
import { dotted, panel } from '../panels.js';
import type { Study } from '../study.js';

const FINEST_FIRST = ['valley', 'monai', 'west', 'aonae', 'island'];
const MONAI_RUNUP = 31.7;
const CENTRE = { lon: 139.48, lat: 42.15 };
const NARROWING = Math.cos((CENTRE.lat * Math.PI) / 180);

function covers(field: Field, { lon, lat }: Mark): boolean {
  const { x, y } = extentOf(field);
  return lon >= x[0] && lon <= x[1] && lat >= y[0] && lat <= y[1];
}

function nearest(pixels: Pixel[], { lon, lat }: Mark): Pixel {
  const distance = ({ x, y }: Pixel): number => (NARROWING * (x - lon)) ** 2 + (y - lat) ** 2;
  return pixels.reduce((a, b) => (distance(b) < distance(a) ? b : a));
}

function bearing({ lon, lat }: Mark): number {
  const angle = Math.atan2(NARROWING * (lon - CENTRE.lon), lat - CENTRE.lat);
  return ((angle * 180) / Math.PI + 360) % 360;
}

export const okushiri: Study = {
  name: 'okushiri',
  needsShared: true,
  async perform(runner, quick) {
    const output = await runner(
      'run',
      exampleFile('okushiri'),
      quick ? ['domain.blocks=[2, 2]'] : [],
    );
    const grids: { field: Field; wet: Pixel[] }[] = [];
    for (const name of FINEST_FIRST) {
      const field = await output.maxima(name, 'max_eta');
      grids.push({ field, wet: pixelsOf(field).filter(({ value }) => !Number.isNaN(value)) });
    }
    // The few marks on Hokkaido lie in no grid.
    const marks = surveyedMarks().flatMap((mark) => {
      const grid = grids.find(({ field }) => covers(field, mark));
      return grid ? [{ ...mark, computed: nearest(grid.wet, mark).value }] : [];
    });
    const surveyed = marks.map(({ height }) => height);
    const computed = marks.map((mark) => mark.computed);
    const { K, kappa } = aida(surveyed, computed);
    const x = marks.map(bearing);
    const heights = panel(
      `${marks.length} marks`,
      'bearing from the middle of the island, degrees',
      'height, m',
      [dotted('Forestwave', { x, y: computed }), dotted('surveyed', { x, y: surveyed })],
    );
    return {
      checks: [
        within(
          'run-up at Monai',
          output.summary.maxima.valley.maxRunup ?? NaN,
          MONAI_RUNUP,
          0.2,
          'm',
        ),
        between("Aida's K", K, [0.8, 1.2]),
        atMost("Aida's κ", kappa, 1.6),
      ],
      figure: { title: 'Okushiri 1993', panels: [heights] },
    };
  },
};
