/** Sound at unit speed from an off-centre pulse, by the scheme of a flux. */
import { fromFlux } from 'forestwave/solver';

export default fromFlux({
  fields: ['p', 'u', 'v'],
  vectors: [['u', 'v']],
  initial: ({ x, y }) => ({ p: Math.exp(-30 * ((x - 0.3) ** 2 + (y - 0.2) ** 2)) }),
  flux: ({ state }, { normal }) => ({
    p: state.u * normal.x + state.v * normal.y,
    u: state.p * normal.x,
    v: state.p * normal.y,
  }),
  speed: () => 1,
});
