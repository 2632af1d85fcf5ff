/** The data that a solver brings itself, by `auxiliaryAt`, `initial` and `boundary`, or the case gives by name. */
import {
  eachPlace,
  Geometry,
  type Domain,
  type Fields,
  type Parameters,
  type Patch,
  type Problem,
  type Solver,
} from '../../amr/index.js';
import { CellSets } from '../grids/cell-set.js';
import type { LayeredGrid } from '../grids/layered.js';
import { customBoundary } from './custom-boundary.js';
import type { Objection } from './model.js';

function read({ words, plane }: Patch, at: number, names: readonly string[]): Fields {
  const record: Fields = {};
  for (let k = 0; k < names.length; k++) record[names[k]] = words[at + k * plane];
  return record;
}

function write(
  { words, plane }: Patch,
  at: number,
  names: readonly string[],
  given: Partial<Fields>,
  first = 0,
): void {
  for (let k = first; k < names.length; k++) words[at + k * plane] = given[names[k]] ?? 0;
}

/** How many of the fields and of the auxiliary fields, from the first on, the model fills itself. */
export interface Supplied {
  fields: number;
  auxiliary: number;
}

export function solverProblem(
  solver: Solver,
  parameters: Parameters,
  geometry: Geometry,
  grids: Record<string, LayeredGrid>,
  supplied: Supplied = { fields: 0, auxiliary: 0 },
): Required<Pick<Problem, 'aux' | 'initial' | 'boundary'>> {
  const { fields, auxiliaryAt } = solver;
  const auxiliary = solver.auxiliary?.(parameters) ?? [];
  const sets = new CellSets(geometry);

  return {
    aux(patch) {
      if (auxiliary.length === supplied.auxiliary) return;
      eachPlace(geometry, patch.quadrant, true, (i, j, place) => {
        const given = auxiliaryAt?.(place, parameters) ?? {};
        write(patch, patch.aux + j * patch.stride + i, auxiliary, given, supplied.auxiliary);
      });
    },

    initial(patch) {
      const { state, aux, stride, plane } = patch;
      const interior = sets.interiorOf(patch);
      for (let k = supplied.fields; k < fields.length; k++)
        interior.write(state + k * plane, new Float64Array(interior.cells.count));
      if (solver.initial) {
        eachPlace(geometry, patch.quadrant, false, (i, j, place) => {
          const cell = j * stride + i;
          const given = solver.initial?.(place, parameters, read(patch, aux + cell, auxiliary));
          write(patch, state + cell, fields, given ?? {}, supplied.fields);
        });
      }
      for (let k = supplied.fields; k < fields.length; k++)
        if (Object.hasOwn(grids, fields[k]))
          interior.write(state + k * plane, interior.cells.sample(grids[fields[k]]));
    },

    boundary: customBoundary(solver, parameters, geometry),
  };
}

/** Tries the solver's ordinary code at one place, and objects if it gives too few values or too many. */
export function objectionToData(
  solver: Solver,
  parameters: Parameters,
  domain: Domain,
  supplied: Supplied = { fields: 0, auxiliary: 0 },
): Objection | undefined {
  const auxiliary = solver.auxiliary?.(parameters) ?? [];
  const own = auxiliary.slice(supplied.auxiliary);
  if (own.length > 0 && !solver.auxiliaryAt)
    return {
      part: 'auxiliary',
      problem: `\`auxiliary\` needs \`auxiliaryAt\`, to give a value to "${own[0]}"`,
    };
  let objection: Objection | undefined;
  const refuseSupplied = (part: keyof Solver, given: object, names: readonly string[]): void => {
    const name = names.find((one) => one in given);
    if (name === undefined) return;
    const problem = `\`${part}\` gives "${name}", which the ${solver.model} model takes from the case`;
    objection ??= { part, problem, remedy: 'Give only the fields that the solver adds.' };
  };
  eachPlace(new Geometry(domain), { block: 0, level: 0, x: 0, y: 0 }, false, (_i, _j, place) => {
    const aux = solver.auxiliaryAt?.(place, parameters) ?? {};
    const missing = own.find((name) => !(name in aux));
    if (missing)
      objection ??= { part: 'auxiliaryAt', problem: `auxiliaryAt gives no "${missing}"` };
    refuseSupplied('auxiliaryAt', aux, auxiliary.slice(0, supplied.auxiliary));
    // The model's own values are not known yet.
    const standIns = Object.fromEntries(
      auxiliary.slice(0, supplied.auxiliary).map((name) => [name, 0]),
    );
    const state = solver.initial?.(place, parameters, { ...standIns, ...aux }) ?? {};
    refuseSupplied('initial', state, solver.fields.slice(0, supplied.fields));
  });
  return objection;
}
