/** A solver's numbers are read from the arguments at run time, so one kernel serves all values. */
import { MOST_PARAMETERS, type Parameter, type Parameters } from '../../amr/index.js';
import { SolverError } from '../loader/solver-error.js';
import type { Value } from './values.js';

/** A copy with each number replaced, in a fixed order. */
export function mapNumbers(
  parameters: Parameters,
  replace: (value: number, index: number) => Value,
): Value {
  let index = 0;
  const copy = (value: Parameter): Value => {
    if (typeof value === 'number') return replace(value, index++);
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(copy);
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, copy(entry)]));
  };
  return copy(parameters);
}

export function parameterValues(parameters: Parameters): number[] {
  const values: number[] = [];
  mapNumbers(parameters, (value) => values.push(value));
  if (values.length > MOST_PARAMETERS)
    throw new SolverError(
      `a solver's parameters may hold at most ${MOST_PARAMETERS} numbers, not ${values.length}`,
      undefined,
      'Make a long table a constant of the module, or an auxiliary field.',
    );
  return values;
}
