import { atMost, worst } from '../../check.js';
import { panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { energies, largestGrowth, randomBox } from './energy.js';
import { ANGLES, reflections, RINGS } from './reflection.js';

/** The most that may come back, by the angle to the side's normal. */
const LIMITS = [
  [0, 0.02],
  [45, 0.1],
];

export const openSides: Study = {
  name: 'open-sides',
  needsShared: false,
  async perform(runner, quick) {
    const rings = [];
    for (const label of Object.keys(RINGS) as (keyof typeof RINGS)[])
      rings.push({ label, ...(await reflections(runner, label, quick ? 80 : 160)) });
    const boxes = [];
    for (let seed = 0; seed < (quick ? 4 : 32); seed++) {
      const given = await randomBox(seed, quick ? 8 : 16, quick ? 3 : 6);
      const history = await energies(await runner(`box-${seed}`, given), true);
      boxes.push({ label: `box ${seed}`, history });
    }
    const checks = [
      ...rings.flatMap(({ label, y }) =>
        LIMITS.map(([angle, most]) =>
          atMost(`${label}: reflection at ${angle}°`, y[ANGLES.indexOf(angle)], most, '%'),
        ),
      ),
      worst(
        'energy over that of 6 h before, worst',
        boxes.map(({ label, history }) => atMost(label, largestGrowth(history), 1)),
      ),
    ];
    const shares = boxes.map(({ history }) => history.map((energy) => energy / history[0]));
    const days = shares[0].map((_, frame) => frame / 4);
    const extreme = (pick: typeof Math.max): number[] =>
      days.map((_, frame) => pick(...shares.map((share) => share[frame])));
    const panels = [
      panel(
        'reflection',
        'angle to the normal, degrees',
        'per cent',
        rings.map(({ label, x, y }) => ({ label, x, y: y.map((share) => 100 * share) })),
      ),
      {
        title: 'random boxes',
        x: { label: 'days' },
        y: { label: "energy over the source's", log: true },
        curves: [
          { label: 'most', x: days, y: extreme(Math.max) },
          { label: 'least', x: days, y: extreme(Math.min) },
        ],
      },
    ];
    return { checks, figure: { title: 'Open sides', panels } };
  },
};
