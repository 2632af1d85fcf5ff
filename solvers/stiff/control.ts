/** Steps chosen by the relative change of the solution alone (Jannelli and Fazio 2006, §3). */
import { maxNorm, METHODS, type Step, type System } from './methods.js';

export type StepControl = {
  method: keyof typeof METHODS;
  /** η max: a step that changes the species by more than this share is rejected. */
  change: number;
  /** ε: changes count against the largest species plus this. */
  floor: number;
  /** A step this short stands, whatever it changes. By default 1e-9 of the time to be covered. */
  shortestStep?: number;
  /** The first step is half of it. By default there is no limit. */
  longestStep?: number;
};

export const USUAL_CONTROL: StepControl = {
  method: 'ros2',
  change: 0.01,
  floor: 2.220446049250313e-16,
  shortestStep: undefined,
  longestStep: undefined,
};

/** The paper's ρ, σ and η min / η max. */
const [GROWTH, SHRINKAGE, CALM] = [50, 0.5, 0.1];
const SHORTEST_SHARE = 1e-9;
/** A species below this share of the largest is negative by more than rounding. */
const NEGATIVE = -1e-12;
const MOST_STEPS = 1e6;

/** Not in the paper, whose η cannot see a trace species. Many reactions run away once one is negative. */
function turnsNegative(c: number[], change: number[]): boolean {
  const least = NEGATIVE * maxNorm(c);
  return c.some((value, i) => value >= least && value + change[i] < least);
}

export function objectionTo(control: StepControl): string | undefined {
  const { method, shortestStep = 0, longestStep = Infinity } = control;
  if (!Object.hasOwn(METHODS, method))
    return `stiff.method must be one of ${Object.keys(METHODS).join(', ')}, not ${method}`;
  for (const name of ['change', 'floor', 'shortestStep', 'longestStep'] as const) {
    const value = control[name];
    if (value !== undefined && !(typeof value === 'number' && value > 0))
      return `stiff.${name} must be a number above 0, not ${value}`;
  }
  return shortestStep > longestStep ? 'stiff.shortestStep exceeds stiff.longestStep' : undefined;
}

/** If even the shortest step fails, the values that come back are not finite. */
export function integrate(
  system: System,
  control: StepControl,
  first: number[],
  start: number,
  span: number,
): { c: number[]; steps: number; rejections: number } {
  const { longestStep = Infinity } = control;
  const { shortestStep = Math.min(SHORTEST_SHARE * span, longestStep) } = control;
  let [c, steps, rejections] = [first, 0, 0];
  let last: Step | undefined;
  for (let done = 0, wanted = 0.5 * longestStep; done < span;) {
    const dt = Math.min(Math.max(wanted, shortestStep), longestStep, span - done);
    const change = METHODS[control.method](system, c, start + done, dt, last);
    const eta = maxNorm(change) / (maxNorm(c) + control.floor);
    if ((!(eta <= control.change) || turnsNegative(c, change)) && dt > shortestStep) {
      wanted = SHRINKAGE * dt;
      rejections++;
      continue;
    }
    c = c.map((value, i) => value + change[i]);
    if (!Number.isFinite(eta)) break;
    if (++steps > MOST_STEPS) {
      throw new Error(
        `the reaction took a million steps in one cell, and came only to t = ${start + done}, with the ` +
          `species at ${c.join(', ')}: it runs away, or stiff.change or stiff.longestStep is too small`,
      );
    }
    last = { dt, change };
    done = dt === span - done ? span : done + dt;
    wanted = eta < CALM * control.change ? GROWTH * dt : dt;
  }
  return { c, steps, rejections };
}
