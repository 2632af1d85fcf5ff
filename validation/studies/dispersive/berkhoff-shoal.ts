import { berkhoffShoal, WAVE } from '../../../examples/berkhoff-shoal/case.js';
import { within } from '../../check.js';
import { numericRows, sharedFile } from '../../files.js';
import { lastPeriods } from '../../harmonics.js';
import { crest, traceOf, trough, type Trace } from '../../measures.js';
import { dotted, panel } from '../../panels.js';
import type { Study } from '../../study.js';

const stations = (from: number): number[] => Array.from({ length: 51 }, (_, k) => from + k / 5);
const acrossAt = (number: number, x: number): Section => ({
  number,
  title: `x = ${x} m`,
  label: '-y, m',
  positions: stations(-5),
  pointAt: (position) => ({ x, y: -position }),
});

interface Section {
  number: number;
  title: string;
  label: string;
  positions: number[];
  pointAt(position: number): { x: number; y: number };
}

const SECTIONS: Section[] = [
  {
    number: 7,
    title: 'y = 0',
    label: 'x, m',
    positions: stations(0),
    pointAt: (x) => ({ x, y: 0 }),
  },
  acrossAt(2, 3),
  acrossAt(3, 5),
  acrossAt(5, 9),
];

/** From trough to crest, as the experiment measured it, over the incident wave's. */
function relativeHeight(record: Trace): number {
  const last = lastPeriods(record, WAVE.period);
  return (crest(last).height - trough(last).height) / (2 * WAVE.amplitude);
}

export const berkhoff: Study = {
  name: 'berkhoff-shoal',
  needsShared: true,
  async perform(runner) {
    const points = SECTIONS.flatMap(({ positions, pointAt }) => positions.map(pointAt));
    const output = await runner('basin', berkhoffShoal(640, points));
    const heights = points.map((_, k) => relativeHeight(output.gauge(String(k))));
    const sections = SECTIONS.map(({ number, title, label, positions }, n) => ({
      title,
      label,
      model: { x: positions, y: heights.slice(n * positions.length, (n + 1) * positions.length) },
      measured: traceOf(numericRows(sharedFile(`data/dispersive/berkhoff/section-${number}`))),
    }));
    const checks = [sections[0], sections[2]].map(({ title, model, measured }) =>
      within(`peak of the focus on ${title}`, crest(model).height, crest(measured).height, 0.15),
    );
    const panels = sections.map(({ title, label, model, measured }) =>
      panel(title, label, 'height / incident', [
        { label: 'sgn', ...model },
        dotted('measured', measured),
      ]),
    );
    return { checks, figure: { title: "Berkhoff's shoal", panels, columns: 2 } };
  },
};
