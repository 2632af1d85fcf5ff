/** `refine.adjoint`: refines only the waves that will matter at the gauges and maxima grids. */
import type { Model } from '../../model/model.js';
import type { TsunamiData } from '../data.js';
import { AdjointGuide } from './guide.js';
import type { Adjoint } from './sensitivity.js';

const CAVEAT =
  'Only waves bound for the gauges and maxima grids were refined (refine.adjoint). Elsewhere the waves are too low and too smooth.';

export function withAdjoint(model: Model<TsunamiData>): Model<TsunamiData & { adjoint?: Adjoint }> {
  return {
    ...model,

    async read(checked, inputs, ...more) {
      if (!checked.refine.adjoint) return model.read(checked, inputs, ...more);
      const { checkTargets, planAdjoint } = await import('./plan.js');
      checkTargets(checked, inputs);
      const reading = await model.read(checked, inputs, ...more);
      return {
        ...reading,
        async plan(settings) {
          const { data, marks } = await reading.plan(settings);
          return { data: { ...data, adjoint: await planAdjoint(data, settings, inputs) }, marks };
        },
      };
    },

    setup(run, geometry, solver) {
      const physics = model.setup(run, geometry, solver);
      const { adjoint } = run.data;
      if (adjoint) physics.callbacks.push(new AdjointGuide(adjoint, run, geometry));
      return physics;
    },

    async present(run, geometry, layout) {
      const presentation = await model.present(run, geometry, layout);
      const { adjoint } = run.data;
      if (!adjoint) return presentation;
      const { describeAdjoint } = await import('./plan.js');
      const { maps } = presentation;
      return {
        ...presentation,
        describe() {
          const own = presentation.describe();
          return { ...own, sections: { ...own.sections, Adjoint: describeAdjoint(adjoint) } };
        },
        maps: maps && { ...maps, water: { ...maps.water, caveat: CAVEAT } },
      };
    },
  };
}
