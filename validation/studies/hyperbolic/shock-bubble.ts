import { flowOf, type Gas } from 'forestwave/solvers/euler';
import { atLeast, atMost } from '../../check.js';
import { exampleFile } from '../../files.js';
import { mean } from '../../measures.js';
import type { Field } from '../../output.js';
import type { Study } from '../../study.js';
import { cellsOf, smallest } from './cells.js';
import { conservation, contours, settings } from './shared.js';

const DENSITIES = [0.6, 1.5, 2.4, 3.1];

function difference({ values }: Field, other: (k: number) => number): number {
  return (
    mean(Array.from(values, (value, k) => Math.abs(value - other(k)))) / mean(Array.from(values))
  );
}

export const shockBubble: Study = {
  name: 'shock-bubble',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    const file = exampleFile('shock-bubble');
    const [finest, patch] = [quick ? 3 : 4, 8];
    const [adaptive, uniform] = [finest - 2, finest].map((minLevel) =>
      settings({
        'domain.patch': patch,
        'refine.minLevel': minLevel,
        'refine.maxLevel': finest,
        'frames.level': finest,
      }),
    );
    const outputs = [
      await runner('adaptive', file, adaptive),
      await runner('uniform', file, uniform),
    ];
    const [ours, reference] = await Promise.all(outputs.map((output) => output.frames('density')));
    const last = ours[ours.length - 1];
    const { columns, rows, values } = last;
    const mirrored = (k: number): number =>
      values[(rows - 1 - Math.floor(k / columns)) * columns + (k % columns)];
    const pressures = [1, 2]
      .flatMap((frame) => cellsOf(outputs[0], frame))
      .map(({ values }) => flowOf(values as Gas, 1.4).pressure);
    const [work, whole] = outputs.map(({ summary }) => summary.cellUpdates);
    const panels = [ours, reference].flatMap((frames, k) =>
      [1, 2].map((frame) => ({
        title: `${k ? 'uniform' : 'three levels'}, t = ${frame / 4}`,
        x: { label: 'x', range: [0, 2] as const },
        y: { label: 'y', range: [0, 1] as const },
        curves: [contours(`density ${DENSITIES.join(', ')}`, frames[frame], DENSITIES)],
      })),
    );
    return {
      checks: [
        conservation('change of any sum', outputs),
        atLeast('least pressure', smallest(pressures), 0),
        atMost(
          'density, against uniform',
          difference(last, (k) => reference[2].values[k]),
          0.01,
          '%',
        ),
        atMost('work / uniform', work / whole, 0.75, '%'),
        atMost('asymmetry', difference(last, mirrored), 1e-6),
      ],
      figure: { title: 'A shock hits a bubble', panels, columns: 2 },
    };
  },
};
