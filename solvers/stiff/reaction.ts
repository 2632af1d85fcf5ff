/** A user's reaction, and the system of plain vectors that it is in one cell. */
import type { Fields, SourceCell } from '../toolkit.js';
import type { StepControl } from './control.js';
import type { Matrix } from './lu.js';
import { maxNorm, type System } from './methods.js';

/** Its functions are ordinary code. */
export interface Reaction<S = Fields, A = Fields, P = object> {
  /** The fields that react. */
  species: readonly (keyof S & string)[];
  /** The time derivative of each. */
  rate(cell: SourceCell<S, A>, parameters: P): Partial<S>;
  /** Row i holds the derivatives of rate i, in the order of `species`. By default, differences. */
  jacobian?(cell: SourceCell<S, A>, parameters: P): Matrix;
  /** A parameter called `stiff` overrides it. */
  control?: Partial<StepControl>;
}

const NUDGE = Math.sqrt(Number.EPSILON);
/** A trace species is nudged as if it were this share of the largest, or rounding would swamp it. */
const TRACE = 1e-4;

function differences(rate: System['rate'], c: number[], time: number): Matrix {
  const base = rate(c, time);
  const least = TRACE * maxNorm(c) || NUDGE;
  const columns = c.map((value, j) => {
    const nudged = c.with(j, value + NUDGE * Math.max(Math.abs(value), least, 1e-200));
    return rate(nudged, time).map((moved, i) => (moved - base[i]) / (nudged[j] - value));
  });
  return c.map((_, i) => columns.map((column) => column[i]));
}

export function systemOf(reaction: Reaction, cell: SourceCell, p: object): System {
  const { species } = reaction;
  const size = species.length;
  const trial = { ...cell, state: { ...cell.state } };
  const trialAt = (c: number[], time: number): SourceCell => {
    for (let i = 0; i < size; i++) trial.state[species[i]] = c[i];
    trial.time = time;
    return trial;
  };
  const rate = (c: number[], time: number): number[] => {
    const rates = reaction.rate(trialAt(c, time), p);
    return species.map((name) => {
      const value = rates[name];
      if (value === undefined) throw new Error(`the reaction's rate gives nothing for "${name}"`);
      return value;
    });
  };
  return {
    rate,
    jacobian(c, time) {
      if (!reaction.jacobian) return differences(rate, c, time);
      const rows = reaction.jacobian(trialAt(c, time), p);
      if (rows.length !== size || rows.some((row) => row.length !== size))
        throw new Error(`the reaction's jacobian must have ${size} rows of ${size} numbers`);
      return rows;
    },
  };
}
