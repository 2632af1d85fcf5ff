/** The data on the mesh: water on the ground, the ground's motion, and what comes in at the sides. */
import type { Domain, Geometry, Parameters, Patch, Problem, Solver } from '../../amr/index.js';
import type { CellSet } from '../grids/cell-set.js';
import { solverProblem, type Supplied } from '../model/solver-problem.js';
import { Bathymetry } from './bathymetry/bathymetry.js';
import type { TsunamiRun } from './data.js';
import { auxiliaryOf, BED, MANNING, STILL, WATER_INITIAL, waterFieldsOn } from './fields.js';
import { SideGhosts } from './sides/ghosts.js';

/** The ground lifts its column of water whole. */
function liftWater(
  { words, state, aux, plane, stride, rows, columns }: Patch,
  before: number,
): void {
  const [bed, still] = [BED * plane, STILL * plane];
  for (let j = 0; j < rows; j++) {
    for (let cell = j * stride; cell < j * stride + columns; cell++) {
      if (words[aux + still + cell] === words[before + still + cell]) continue;
      const eta = words[state + cell];
      // `still` is near sea level, so its differences keep digits that the bed's would lose.
      const lifted = words[aux + still + cell] + (eta - words[before + still + cell]);
      const isWet = eta > words[before + bed + cell];
      words[state + cell] = Math.max(words[aux + bed + cell], isWet ? lifted : -Infinity);
    }
  }
}

export const suppliedByModel = (parameters: Parameters, domain: Domain): Supplied => ({
  fields: waterFieldsOn(domain).names.length,
  auxiliary: auxiliaryOf(parameters).length,
});

export function tsunamiProblem(
  { data, parameters, domain }: TsunamiRun,
  geometry: Geometry,
  solver: Solver,
): Problem {
  const bathymetry = new Bathymetry(data, geometry);
  const { names, discharge } = waterFieldsOn(domain);
  const { u, v } = data.initial;
  const addedGrids = Object.fromEntries(
    Object.entries(data.initial).filter(([name]) => !WATER_INITIAL.includes(name)),
  );
  const added = solverProblem(
    solver,
    parameters,
    geometry,
    addedGrids,
    suppliedByModel(parameters, domain),
  );
  const sides = new SideGhosts(data, geometry, solver.dispersiveDepth?.(parameters) ?? Infinity);

  /** One array for each component. */
  function initialDischarge(cells: CellSet, eta: Float64Array, bed: Float64Array): Float64Array[] {
    const components = names.slice(1).map(() => new Float64Array(cells.count));
    const [east, north] = [u, v].map((grid) => grid && cells.sample(grid));
    for (let k = 0; (east || north) && k < cells.count; k++) {
      const depth = eta[k] - bed[k];
      if (depth <= data.parameters.dryDepth) continue;
      discharge(depth * (east?.[k] ?? 0), depth * (north?.[k] ?? 0), cells.centre(k)).forEach(
        (value, axis) => (components[axis][k] = value),
      );
    }
    return components;
  }

  return {
    aux(patch, time) {
      const { aux, plane } = patch;
      for (const { cells, write } of bathymetry.sets.withGhostsOf(patch)) {
        const { bed, still } = bathymetry.undisturbed(cells);
        const manning = bathymetry.manning(cells, bed);
        if (manning) write(aux + MANNING * plane, manning);
        const uplift = bathymetry.uplift(cells, time);
        for (let k = 0; uplift && k < uplift.length; k++) {
          bed[k] += uplift[k];
          still[k] += uplift[k];
        }
        write(aux + BED * plane, bed);
        write(aux + STILL * plane, still);
      }
      added.aux(patch, time);
    },

    initial(patch) {
      const { state, aux, plane } = patch;
      const { cells, read, write } = bathymetry.sets.interiorOf(patch);
      const [bed, still] = [read(aux + BED * plane), read(aux + STILL * plane)];
      const eta = bathymetry.initialSurface(cells, { bed, still });
      [eta, ...initialDischarge(cells, eta, bed)].forEach((values, k) =>
        write(state + k * plane, values),
      );
      added.initial(patch);
    },

    boundary(patch, side, time) {
      if (data.waves[side]) sides.fill(patch, side, time);
      else added.boundary(patch, side, time);
    },

    openSide: (patch, side, time) => sides.fill(patch, side, time),

    auxChanged: liftWater,
  };
}
