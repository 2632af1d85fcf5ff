/** The shallow-water equations on the whole sphere, with no poles and no metric terms. */
import type { Solver } from '../../toolkit.js';
import { solverOver } from '../solver.js';
import type { WaterAux } from '../water.js';
import { GLOBE, type GlobeParameters, type GlobeWater } from './basis.js';

const globeWater: Solver<GlobeWater, WaterAux, GlobeParameters> = {
  ...solverOver<GlobeWater, GlobeParameters>(GLOBE),
  domains: ['globe'],
  // The case supplies the rest.
  parameters: { spinAxis: [0, 0, 1] } as Partial<GlobeParameters> as GlobeParameters,
  objection: ({ spinAxis }) =>
    Math.abs(Math.hypot(...spinAxis) - 1) < 1e-3 ? undefined : 'spinAxis must have length 1',
};

export default globeWater;
