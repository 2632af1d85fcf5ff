/** What a solver must leave alone: a constant state, and a mirror or a transposition of its data. */
import { hasSources } from '../../amr/index.js';
import { runTrial, type Profile, type Subject, type TrialCell } from './trial.js';
import {
  agreementLimit,
  BASE_LEVEL,
  discrepancy,
  failed,
  isPlane,
  passed,
  showError,
  skipped,
  squareIn,
  STEPS,
  worstOf,
  type Check,
} from './verdict.js';

/** Each is its own inverse. */
interface Symmetry {
  name: string;
  point(u: number, v: number): [number, number];
  vector(x: number, y: number): [number, number];
}

const MIRRORS: Symmetry[] = [
  { name: 'mirrored in x', point: (u, v) => [1 - u, v], vector: (x, y) => [-x, y] },
  { name: 'mirrored in y', point: (u, v) => [u, 1 - v], vector: (x, y) => [x, -y] },
];
const TRANSPOSITION: Symmetry = {
  name: 'with x and y swapped',
  point: (u, v) => [v, u],
  vector: (x, y) => [y, x],
};
const CONSTANT_LIMIT = 1e-12;
const NEEDS_PLANE = skipped('it needs a plane: give a case on one');

/** The cell that holds a point, among cells that tile the square with none smaller than 1 / `count`. */
function finder(cells: TrialCell[], count: number): (u: number, v: number) => TrialCell {
  const indexOf = (u: number, v: number): number =>
    Math.floor(v * count + 0.25) * count + Math.floor(u * count + 0.25);
  const table = new Map(cells.map((cell) => [indexOf(cell.u, cell.v), cell]));
  return (u, v) => table.get(indexOf(u, v)) as TrialCell;
}

/** The solver's auxiliary fields on the base level, which finer cells then share. */
async function auxiliaryOf(subject: Subject): Promise<{ cells: TrialCell[]; profile: Profile }> {
  const domain = squareIn(subject.plan.domain);
  const state: Profile = () => subject.layout.fields.map(() => 1);
  const { cells } = await runTrial(subject, { domain, level: BASE_LEVEL, steps: 0, state });
  const count = domain.patch * 2 ** BASE_LEVEL;
  const find = finder(cells, count);
  const centre = (at: number): number => (Math.floor(at * count) + 0.5) / count;
  return { cells, profile: (u, v) => find(centre(u), centre(v)).aux };
}

export const constant: Check = async (subject, samples) => {
  const { solver, plan, layout } = subject;
  if (!isPlane(plan.domain)) return NEEDS_PLANE;
  const { cells: medium } = await auxiliaryOf(subject);
  const capacity = layout.auxiliary.indexOf(solver.capacity ?? '');
  const { aux } = medium.reduce((best, cell) =>
    cell.aux[capacity] > best.aux[capacity] ? cell : best,
  );
  // With one step for all levels, a source changes every cell alike.
  const { cells } = await runTrial(subject, {
    domain: squareIn(plan.domain),
    level: BASE_LEVEL,
    refinement: 'moving',
    subcycling: false,
    steps: STEPS / 2,
    state: samples.constant,
    aux: () => aux,
  });
  const start = samples.constant(0, 0);
  const kept = hasSources(solver, plan.parameters) ? [] : layout.conserved;
  const expected = layout.fields.map((name, k) =>
    kept.includes(name) ? start[k] : cells[0].state[k],
  );
  const { field, error } = discrepancy(subject, samples, cells, () => expected);
  const limit = solver.elliptic ? agreementLimit(subject) : CONSTANT_LIMIT;
  if (error <= limit) return passed(error, 'a constant state in a uniform medium stays constant');
  return failed(
    error,
    `"${field}" departs from a constant state by ${showError(error)} of its size. Fluxes must cancel between equal cells, and \`refine\` and \`coarsen\` keep a constant. Skip this check if the equations depend on x or y.`,
  );
};

function symmetryCheck(symmetries: Symmetry[], what: string): Check {
  return async (subject, samples) => {
    const { plan, layout } = subject;
    if (!isPlane(plan.domain)) return NEEDS_PLANE;
    if (layout.staggered.length > 0) return skipped('how staggered fields turn is not known');
    if (symmetries.includes(TRANSPOSITION) && layout.vectors.some(({ length }) => length < 2))
      return skipped('a vector has no y component');
    const domain = squareIn(plan.domain);
    const { profile: aux } = await auxiliaryOf(subject);
    const trial = { domain, level: BASE_LEVEL, refinement: 'fixed', steps: STEPS } as const;
    const { cells } = await runTrial(subject, { ...trial, state: samples.disturbed, aux });
    const find = finder(cells, domain.patch * 2 ** (BASE_LEVEL + 1));
    const found = [];
    for (const { name, point, vector } of symmetries) {
      const turned = (state: readonly number[]): number[] => {
        const result = [...state];
        for (const components of layout.vectors) {
          const image = vector(state[components[0]], state[components[1]]);
          components.slice(0, 2).forEach((field, axis) => (result[field] = image[axis]));
        }
        return result;
      };
      const image = await runTrial(subject, {
        ...trial,
        state: (u, v) => turned(samples.disturbed(...point(u, v))),
        aux: (u, v) => aux(...point(u, v)),
      });
      const { field, error } = discrepancy(subject, samples, image.cells, ({ u, v }) =>
        turned(find(...point(u, v)).state),
      );
      if (!(error <= agreementLimit(subject)))
        return failed(
          error,
          `data ${name} give another result: "${field}" differs by ${showError(error)} of its size. Check the signs and the two directions, and that \`vectors\` lists every vector. Skip this check if the equations have a direction of their own, such as a wind.`,
        );
      found.push({ field, error });
    }
    return passed(worstOf(found).error, what);
  };
}

export const mirror = symmetryCheck(MIRRORS, 'mirrored data give the mirrored result');
export const transposition = symmetryCheck([TRANSPOSITION], 'x and y are treated alike');
