/**
 * Chooses how long the levels run before they are synchronised, and how many steps each takes.
 *
 * Splitting each parent's step on its own rounds up at every level, and the finest level, which
 * does most of the work, can end up with half again as many steps as its waves need. So the counts
 * are chosen together: each a multiple of its parent's, at the least total cost.
 */

export interface LevelLoad {
  /** The longest step that obeys the Courant number; Infinity if the level is empty or dry. */
  longestStep: number;
  /** The cost of one step. */
  cost: number;
}

export interface StepPlan {
  span: number;
  /** Per level, the steps within the span. */
  counts: number[];
}

/** Planned steps are a little short, so that a wave can gain speed without forcing an extra one. */
const HEADROOM = 0.995;
/** A regrid costs about as much as this many steps of every patch. */
const REGRID_COST = 0.5;
const SPANS_TRIED = 8;

/** The fewest equal steps within `span` that are no longer than `step`, rounding errors aside. */
export function stepsWithin(span: number, step: number): number {
  return Math.max(1, Math.ceil((span / step) * (1 - 1e-9)));
}

function cheapestCounts(loads: readonly LevelLoad[], span: number): StepPlan & { cost: number } {
  interface Choice {
    count: number;
    cost: number;
    parent?: Choice;
  }
  let choices: Choice[] = [{ count: 1, cost: 0 }];
  let need = 1;
  for (const load of loads) {
    need = Math.max(need, stepsWithin(span, HEADROOM * load.longestStep));
    // Some multiple of every parent's count lies between the need and twice the need.
    const best: (Choice | undefined)[] = new Array(need + 1);
    for (const parent of choices) {
      const step = parent.count;
      for (let count = step * Math.ceil(need / step); count <= 2 * need; count += step) {
        const cost = parent.cost + count * load.cost;
        if (cost < (best[count - need]?.cost ?? Infinity))
          best[count - need] = { count, cost, parent };
      }
    }
    choices = best.filter((choice) => choice !== undefined);
  }
  const winner = choices.reduce((a, b) => (b.cost < a.cost ? b : a));
  const counts = [];
  for (let choice = winner; choice.parent; choice = choice.parent) counts.unshift(choice.count);
  return { span, counts, cost: winner.cost };
}

/** A plan no longer than `longest`, which ends exactly at `toStop` if that is no longer. */
export function planSteps(loads: readonly LevelLoad[], longest: number, toStop: number): StepPlan {
  if (toStop <= longest * (1 + 1e-9)) return cheapestCounts(loads, toStop);
  const busiest = loads.reduce((a, b) => (b.cost / b.longestStep > a.cost / a.longestStep ? b : a));
  const step = HEADROOM * busiest.longestStep;
  // Take two equal spans, not a long one and then a very short one.
  if (toStop - longest < Math.min(step, longest)) return cheapestCounts(loads, toStop / 2);
  const most = Math.floor(longest / step + 1e-9);
  if (most < 1) return cheapestCounts(loads, longest);
  const regrid = REGRID_COST * loads.reduce((sum, load) => sum + load.cost, 0);
  const plans = [];
  for (let steps = most; steps > Math.max(most - SPANS_TRIED, most / 2); steps--) {
    plans.push(cheapestCounts(loads, steps * step));
  }
  return plans.reduce((a, b) => ((b.cost + regrid) / b.span < (a.cost + regrid) / a.span ? b : a));
}
