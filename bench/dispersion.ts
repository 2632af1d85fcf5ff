/** What dispersion costs beside shallow water. */
import type { Repeats, Row } from './benchmarks.js';
import { interleaved, median, timeRun, type OwnRun } from './processes.js';
import { steppingSeconds } from '../src/scale/study.js';

/** The first hours hold every kind of patch, in a tenth of the time. */
const END = 'time.end=3h';

export function dispersionCost(tohoku: string, repeats: Repeats): Row[] {
  const settings = ['shallow-water', 'sgn'].map((name) => `physics.equations=${name}`);
  for (const equations of settings) timeRun(tohoku, 1, 'native', [equations, 'time.end=1']);
  const perUpdate = (runs: OwnRun[]): number =>
    median(runs.map(({ summary }) => steppingSeconds(summary) / summary.cellUpdates));
  const [shallow, sgn] = interleaved(
    repeats.own,
    settings.map((equations) => () => timeRun(tohoku, 1, 'native', [equations, END])),
  ).map(perUpdate);
  return [
    {
      work: 'Tohoku, a cell update of sgn against shallow water',
      own: `${(1e9 * sgn).toPrecision(3)} ns`,
      figure: sgn / shallow,
      unit: '×',
      targets: [10, 4],
    },
  ];
}
