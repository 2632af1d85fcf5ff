/** The wind carries a cloud of NO2 through the noon sun. Atomic oxygen lives for 10 µs. */
import { fromRiemann, tagByJump } from 'forestwave/solver';
import { stiffSource } from 'forestwave/solvers/stiff';
import { chemistry, DAWN, type Air, type Day } from '../ozone/chemistry.js';

export default fromRiemann<Air, object, Day & { wind: { x: number; y: number } }>({
  fields: ['O', 'NO', 'NO2', 'O3'],
  parameters: { startHour: 12, emission: 0, wind: { x: 10, y: 10 } },
  initial: ({ x, y }) => ({ O3: DAWN.O3, NO2: DAWN.NO2 * Math.exp(-(x * x + y * y) / 150 ** 2) }),
  riemann: ({ state: a }, { state: b }, { axis }, { wind }) => ({
    waves: [{ O: b.O - a.O, NO: b.NO - a.NO, NO2: b.NO2 - a.NO2, O3: b.O3 - a.O3 }],
    speeds: [wind[axis]],
  }),
  source: stiffSource({ ...chemistry, control: { change: 0.01 } }),
  tag: (cell, p) => tagByJump(cell, p, ({ state }) => (state.NO + state.NO2) / DAWN.NO2),
});
