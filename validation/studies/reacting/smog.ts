import { atLeast, atMost } from '../../check.js';
import { exampleFile } from '../../files.js';
import { mean } from '../../measures.js';
import { pixelsOf } from '../../output.js';
import type { Study } from '../../study.js';
import { contours, drift, mapPanel, settings } from './shared.js';

const WIND = 10;
const SIDE = [-500, 1500] as const;
const LEVELS = [0.1, 0.3, 0.5, 0.7, 0.9];

export const smog: Study = {
  name: 'smog',
  needsShared: false,
  isDry: true,
  async perform(runner, quick) {
    // In either time the wind crosses a whole number of cells.
    const end = quick ? 6.25 : 100;
    const timing = { 'time.end': end, 'frames.every': end };
    const windy = await runner('windy', exampleFile('smog'), settings(timing));
    const calm = await runner(
      'calm',
      exampleFile('smog'),
      settings({ ...timing, 'physics.parameters.wind': { x: 0, y: 0 } }),
    );
    const [carried, still] = [await windy.lastFrame('NO'), await calm.lastFrame('NO')];
    const { columns, dx } = still;
    const back = (index: number): number =>
      (index + columns - Math.round((WIND * end) / dx)) % columns;
    const exact = pixelsOf(still).map(
      (_, k) => still.values[back(Math.floor(k / columns)) * columns + back(k % columns)],
    );
    const error = mean(exact.map((value, k) => Math.abs(carried.values[k] - value))) / mean(exact);
    const levels = LEVELS.map((share) => share * Math.max(...exact));
    const start = (await windy.frames('NO2'))[0];
    const curves = [
      contours('NO2 at the start', start, LEVELS.map((share) => share * 5e11)),
      contours('NO at the end', carried, levels),
      contours('NO in calm air, moved', { ...still, values: exact }, levels),
    ];
    return {
      checks: [
        atMost('drift of O + NO2 + O3', drift(windy, ['O', 'NO2', 'O3']), 1e-12),
        atMost('drift of NO + NO2', drift(windy, ['NO', 'NO2']), 1e-12),
        atMost('NO against calm air, 1-norm', error, 0.05, '%'),
        atLeast('levels in use', windy.summary.levels.length, 2),
      ],
      figure: { title: 'Smog on the wind', panels: [mapPanel('contours', SIDE, SIDE, curves)], columns: 3 },
    };
  },
};
