import { atMost } from '../../check.js';
import { exampleFile } from '../../files.js';
import { mean, type Trace } from '../../measures.js';
import { pixelsOf } from '../../output.js';
import { panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { contours, drift, mapPanel, settings } from './shared.js';

/** In this time the wind crosses a whole number of cells. */
const [WIND, END] = [10, 100];
const LEVELS = [0.1, 0.3, 0.5, 0.7, 0.9];

export const smog: Study = {
  name: 'smog',
  needsShared: false,
  isDry: true,
  async perform(runner) {
    const windy = await runner('windy', exampleFile('smog'));
    const calm = await runner(
      'calm',
      exampleFile('smog'),
      settings({ 'physics.parameters.wind': { x: 0, y: 0 } }),
    );
    const [carried, still] = [await windy.lastFrame('NO'), await calm.lastFrame('NO')];
    const { columns, dx } = still;
    const back = (index: number): number =>
      (index + columns - Math.round((WIND * END) / dx)) % columns;
    const exact = pixelsOf(still).map(
      (_, k) => still.values[back(Math.floor(k / columns)) * columns + back(k % columns)],
    );
    const error = mean(exact.map((value, k) => Math.abs(carried.values[k] - value))) / mean(exact);
    const levels = LEVELS.map((share) => share * Math.max(...exact));
    const start = (await windy.frames('NO2'))[0];
    const curves = [
      contours(
        'NO2 at the start',
        start,
        LEVELS.map((share) => share * 5e11),
      ),
      contours('NO at the end', carried, levels),
      contours('NO in calm air, moved', { ...still, values: exact }, levels),
    ];
    const diagonal = (values: ArrayLike<number>): Trace => ({
      x: Array.from({ length: columns }, (_, k) => still.x0 + k * dx),
      y: Array.from({ length: columns }, (_, k) => values[k * (columns + 1)]),
    });
    const profiles = [start.values, carried.values, exact].map((values, k) => ({
      label: curves[k].label,
      ...diagonal(values),
    }));
    return {
      checks: [
        atMost('drift of O + NO2 + O3', drift(windy, ['O', 'NO2', 'O3']), 1e-12),
        atMost('drift of NO + NO2', drift(windy, ['NO', 'NO2']), 1e-12),
        atMost('NO against calm air, 1-norm', error, 0.05, '%'),
      ],
      figure: {
        title: 'Smog on the wind',
        panels: [
          mapPanel('contours', [-500, 1500], [-300, 1300], curves),
          panel('along the wind', 'x', 'per cm³', profiles),
        ],
        columns: 2,
      },
    };
  },
};
