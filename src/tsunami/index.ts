/** The tsunami model: water on real ground, moved by earthquakes and incoming waves. */
import { MODEL_KEYS } from '../model/keys.js';
import { TRIAL_DOMAINS, type Model } from '../model/model.js';
import { withAdjoint } from './adjoint/index.js';
import { WATER_COMPARISON } from './comparison.js';
import type { TsunamiData } from './data.js';
import { GroundMotion } from './earthquake/ground-motion.js';
import { waterPeaks } from './inundation/peaks.js';
import { onlyReachable } from './inundation/reachable.js';
import { InundationTrigger } from './inundation/trigger.js';
import { objectionToSolver, tsunamiParameters } from './parameters.js';
import { tsunamiProblem } from './problem.js';
import { waterVariables } from './variables.js';

const tsunami: Model<TsunamiData> = {
  keys: MODEL_KEYS.filter((key) => key !== 'physics.velocity'),
  parameters: tsunamiParameters,
  objection: objectionToSolver,

  /** A flat basin, since the checks bring their own waves. */
  trialCase: (kind) => ({
    domain: kind === 'plane' ? { x: [0, 2000], y: [0, 2000] } : TRIAL_DOMAINS[kind],
    time: { end: '1h' },
    physics: { coriolis: false },
    topography: -50,
    initial: undefined,
  }),

  read: async (...given) => (await import('./plan.js')).readTsunami(...given),

  caseData: ({ initial, givenSurface, dems, sources, roughness, waves }) => ({
    initial,
    givenSurface,
    topography: dems,
    source: sources,
    manning: roughness,
    waves,
  }),

  setup(run, geometry, solver) {
    const { parameters, travelTimes } = run.data;
    return {
      problem: tsunamiProblem(run, geometry, solver),
      variables: waterVariables(parameters, run.domain, solver, run.data.sites),
      callbacks: [
        new GroundMotion(run),
        new InundationTrigger(run, geometry),
        ...(travelTimes ? [onlyReachable(travelTimes, run.end)] : []),
      ],
      offerPeaks: waterPeaks(run),
    };
  },

  present: async (run, geometry) =>
    (await import('./presentation.js')).presentTsunami(run, geometry),

  comparison: WATER_COMPARISON,

  async addCommands(program) {
    (await import('./commands/deform.js')).addDeformCommand(program);
    (await import('./commands/import.js')).addImportCommand(program);
  },
};

export default withAdjoint(tsunami);
