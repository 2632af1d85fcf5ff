/** Ozone in the lower air (Jannelli and Fazio 2006, eq. 4.3), in molecules per cm³ and seconds. */
import type { Reaction } from 'forestwave/solvers/stiff';

export type Air = { O: number; NO: number; NO2: number; O3: number };
export type Day = { startHour: number; emission: number };

export const DAWN: Air = { O: 0, NO: 1.3e8, NO2: 5e11, O3: 8e11 };
const [MU2, MU3] = [1e5, 1e-16];

/** μ1: the sun splits NO2 from 4 a.m. to 8 p.m. */
function photolysis(time: number, { startHour }: Day): number {
  const hour = (startHour + time / 3600) % 24;
  if (hour <= 4 || hour >= 20) return 1e-40;
  return 1e-5 * Math.exp(7 * Math.sin((Math.PI * (hour - 4)) / 16) ** 0.2);
}

export const chemistry: Reaction<Air, object, Day> = {
  species: ['O', 'NO', 'NO2', 'O3'],
  control: { change: 1e-3, shortestStep: 0.1, longestStep: 1000 },

  rate({ state: { O, NO, NO2, O3 }, time }, p) {
    const [split, joined, titrated] = [photolysis(time, p) * NO2, MU2 * O, MU3 * NO * O3];
    return {
      O: split - joined,
      NO: split - titrated + p.emission,
      NO2: titrated - split,
      O3: joined - titrated,
    };
  },

  jacobian({ state: { NO, O3 }, time }, p) {
    const [sun, byNO, byO3] = [photolysis(time, p), MU3 * O3, MU3 * NO];
    return [
      [-MU2, 0, sun, 0],
      [0, -byNO, sun, -byO3],
      [0, byNO, -sun, byO3],
      [MU2, -byNO, 0, -byO3],
    ];
  },
};
