import { stiffReactor } from 'forestwave/solvers/stiff';
import { chemistry, DAWN } from './chemistry.js';

export default {
  ...stiffReactor({ ...chemistry, parameters: { startHour: 4, emission: 1e6 } }),
  initial: () => DAWN,
};
