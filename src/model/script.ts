/** What every thread of a run loads. */
import type { Box } from '../../amr/geometry.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import type { Script } from '../../workers/script.js';
import { sampleGauges } from '../records/gauges.js';
import { flushPeaks } from '../records/maxima.js';
import { OverviewRecorder } from '../records/overview.js';
import { Director } from './director.js';
import { displacedVolume, heightWithin } from './disturbance.js';
import { globeModel } from './globe-model.js';
import { VISIT, type Message, type RunInput, type RunResult } from './messages.js';
import { plainModel } from './plain-model.js';
import { waterModel } from './water-model.js';

const script: Script<RunInput, RunResult | undefined, Message> = {
  problem(input, geometry, solver) {
    const { plan } = input;
    const water = plan.water?.parameters;
    const model = plan.water
      ? (geometry.mapping ? globeModel : waterModel)(
          plan,
          plan.water,
          geometry,
          solver.fields.length,
        )
      : plainModel(plan, geometry, solver);
    const overview = new OverviewRecorder(input.overview, water);
    return {
      ...model,
      observe: (patch, time) =>
        sampleGauges(input.gauges, plan.gauges, model, geometry, patch, time),
      glance: (patch, time) => overview.glance(patch, time),
      visit(job, patch, argument) {
        if (job === VISIT.displaced) return displacedVolume(patch, water);
        if (job === VISIT.picture) return overview.paint(patch, argument);
        if (job === VISIT.watch) {
          return heightWithin(
            patch,
            plan.maxima[argument].watched as Box,
            geometry,
            water as WaterParameters,
          );
        }
        for (const pixels of input.maxima)
          flushPeaks(patch, pixels, geometry, water as WaterParameters);
      },
    };
  },

  lead: (input, leader) => new Director(input, leader).run(),
};

export default script;
