/** Every change in the total of a conserved field must be a source's or a boundary's. */
import type { Balance } from '../../amr/index.js';
import { runTrial, type Outcome } from './trial.js';
import {
  BASE_LEVEL,
  closed,
  failed,
  passed,
  showError,
  skipped,
  STEPS,
  worstOf,
  type Check,
  type Discrepancy,
} from './verdict.js';

const LIMIT = 1e-12;
const OUTFLOW =
  '`outflow`, or the `flux` of a Riemann solver, must give just what the step takes through a side';

const unexplained = (b: Balance): number =>
  b.final - b.initial - (b.boundary + b.source + b.regridding + b.refluxing);

export const conservation: Check = async (subject, { disturbed, scales }) => {
  const { fields, conserved, stages } = subject.layout;
  if (conserved.length === 0) return skipped('no field is conserved');
  const trial = {
    domain: subject.plan.domain,
    level: BASE_LEVEL,
    steps: STEPS,
    state: disturbed,
  };
  const uniform = await runTrial(subject, trial);
  const adaptive = await runTrial(subject, { ...trial, refinement: 'moving' });
  const lossIn = (
    { balances, cells }: Outcome,
    loss: (balance: Balance) => number,
  ): Discrepancy => {
    const area = cells.reduce((sum, cell) => sum + cell.area, 0);
    return worstOf(
      Object.entries(balances).map(([field, balance]) => {
        const size = Math.max(Math.abs(balance.final), area * scales[fields.indexOf(field)]);
        return { field, error: Math.abs(loss(balance)) / size };
      }),
    );
  };
  // Across joined sides `outflow` plays no part, which tells its faults from those of the step.
  const leak = lossIn(uniform, unexplained);
  const joined =
    leak.error > LIMIT && (await runTrial(subject, { ...trial, domain: closed(trial.domain) }));
  const isStepSound = !joined || lossIn(joined, unexplained).error <= LIMIT;
  // With no `outflow` at all, what leaks between levels would be booked as a source.
  const isAllSource =
    !stages.some(({ hasOutflow }) => hasOutflow) &&
    !subject.solver.source &&
    !subject.solver.elliptic &&
    lossIn(uniform, ({ source }) => source).error <= LIMIT;
  const losses: [Discrepancy, string][] = [
    [
      leak,
      isStepSound
        ? `at the sides. ${OUTFLOW}`
        : 'on a uniform mesh. What leaves a cell must enter its neighbour: check that the step is in flux form, or that the waves add up to the jump in flux. Any other term belongs in `source`, or its field not in `conserved`',
    ],
    [lossIn(adaptive, unexplained), `where levels meet. ${OUTFLOW}`],
    [
      lossIn(adaptive, ({ source }) => (isAllSource ? source : 0)),
      'where levels meet. A stage that moves a field between cells needs `outflow`',
    ],
    [
      lossIn(adaptive, ({ regridding }) => regridding),
      "in regridding. `refine` and `coarsen` must keep a parent's total, and its `capacity` must be the mean of its children's",
    ],
    [
      lossIn(adaptive, ({ refluxing }) => refluxing),
      'in refluxing. `correct` must apply the whole change, and a cell with no `capacity` must take no flux',
    ],
  ];
  for (const [{ field, error }, cause] of losses)
    if (!(error <= LIMIT))
      return failed(
        error,
        `the total of "${field}" changes by ${showError(error)} of itself ${cause}.`,
      );
  return passed(
    worstOf(losses.map(([loss]) => loss)).error,
    'totals are kept through refinement and subcycling',
  );
};
