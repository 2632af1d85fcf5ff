/** The model of a solver that brings its own data. Its fields stand for themselves. */
import type { Callback, Geometry, Parameters, PatchTask, Solver } from '../../amr/index.js';
import { readInitial } from './initial.js';
import { integralOver } from './integral.js';
import type { CaseData, Model } from './model.js';
import { isFinerThanMesh, regionsOver, type Settings } from './settings.js';
import { objectionToData, solverProblem } from './solver-problem.js';
import { storedVariable, type Variables } from './variables.js';

export type PlainData = Pick<CaseData, 'initial'>;

function plainVariables(solver: Solver, parameters: Parameters): Variables {
  const count = solver.fields.length;
  const fields = solver.fields.map(storedVariable);
  const firstAux = (solver.auxiliary?.(parameters) ?? []).slice(0, 1);
  return {
    list: [
      ...fields,
      ...firstAux.map((name) => ({ ...storedVariable(name, count), isLeftOutOfGauges: true })),
    ],
    isMasked: () => false,
    isMaskedIn: () => false,
    clawpack: {
      columns: `q[ ${solver.fields.map((_, k) => k + 1).join(' ')}]`,
      gauge: (stored) => [...stored.subarray(0, count)],
      frame: (stored) => [...stored],
    },
  };
}

/** Measures the first field's size at the start, as a scale for the ledger. */
function initialSize(): Callback {
  const task: PatchTask = (patch) =>
    integralOver(patch, (cell) => Math.abs(patch.words[patch.state + cell]));
  let displaced = 0;
  return {
    tasks: [task],
    atSync({ mesh }) {
      if (mesh.time === 0) displaced = mesh.sumOverPatches(task);
    },
    save: () => ({ state: { displaced } }),
    restore: (state: { displaced: number }) => ({ displaced } = state),
  };
}

/** Holds the mesh at the level of each finer maxima grid, from the start. */
function fineGrids({ maxima, levels }: Settings, geometry: Geometry): Callback {
  const fine = maxima.filter((grid) => isFinerThanMesh(grid, levels));
  const regions = fine.flatMap((grid) => regionsOver(grid, geometry));
  const steppedDownAt = maxima.map((grid) => (fine.includes(grid) ? 0 : null));
  return { refinement: () => ({ regions }), save: () => ({ state: { steppedDownAt } }) };
}

const plain: Model<PlainData> = {
  keys: [],
  parameters: ({ checked: { refine } }) => ({
    refine: { error: refine.error, wavelet: refine.wavelet },
  }),
  objection: objectionToData,

  async read(checked, inputs, solver) {
    const { grids } = await readInitial(checked, inputs, solver.fields);
    return { plan: () => ({ data: { initial: grids } }) };
  },

  caseData: (data) => data,

  setup: (run, geometry, solver) => ({
    problem: solverProblem(solver, run.parameters, geometry, run.data.initial),
    variables: plainVariables(solver, run.parameters),
    callbacks: [initialSize(), fineGrids(run, geometry)],
    offerPeaks({ peaks }, pixel, patch, cell) {
      for (let k = 0; k < peaks.length; k++)
        peaks[k][pixel] = Math.max(
          peaks[k][pixel],
          patch.words[patch.peaks + k * patch.plane + cell],
        );
    },
  }),

  present: async (run, geometry, layout) =>
    (await import('./plain-presentation.js')).presentPlain(run, geometry, layout),
};

export default plain;
