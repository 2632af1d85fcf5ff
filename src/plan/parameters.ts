/** Lays a case's `physics.parameters` over a solver's defaults. */
import type { Parameter, Parameters, Solver } from '../../amr/index.js';
import { suggestion } from '../case/check.js';
import { InputError } from '../errors.js';

const KINDS: Record<string, string> = {
  number: 'a number',
  boolean: 'true or false',
  string: 'text',
};

function parameterKindOf(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return KINDS[typeof value] ?? (value === null ? 'empty' : 'a set of keys and values');
}

/** A value must be of its default's kind. A default that is undefined allows any. */
function overlaid(usual: Parameter, given: unknown, key: string): Parameter {
  if (given === undefined) return usual;
  if (typeof given === 'number' && !Number.isFinite(given))
    throw new InputError('must be finite', { key });
  if (usual === undefined) return given as Parameter;
  if (parameterKindOf(given) !== parameterKindOf(usual))
    throw new InputError(
      `must be ${parameterKindOf(usual)}, not ${parameterKindOf(given)}`,
      { key },
      typeof usual === 'number' && typeof given === 'string'
        ? 'Write a bare number, with no quotes or unit.'
        : undefined,
    );
  if (typeof usual !== 'object') return given as Parameter;
  const entries = given as Record<string, unknown>;
  if (Array.isArray(usual))
    return usual.map((entry, k) => overlaid(entry, entries[k], `${key}[${k}]`));
  const known = Object.keys(usual);
  for (const name of Object.keys(entries).filter((name) => !known.includes(name))) {
    const remedy = known.length > 0 ? suggestion(name, known) : 'The solver has no parameters.';
    throw new InputError('unknown key', { key: `${key}.${name}` }, remedy);
  }
  return Object.fromEntries(
    Object.entries(usual).map(([name, entry]) => [
      name,
      overlaid(entry, entries[name], `${key}.${name}`),
    ]),
  );
}

/** `base` is what the rest of the case gives the solver. */
export function settleParameters(
  solver: Solver,
  given: Record<string, unknown>,
  base: Parameters,
): Parameters {
  const key = 'physics.parameters';
  const parameters = { ...base, ...(overlaid(solver.parameters ?? {}, given, key) as Parameters) };
  for (const [name, choices = []] of Object.entries(solver.choices ?? {})) {
    const value = String(parameters[name]);
    if (!choices.includes(value))
      throw new InputError(
        `"${value}" is not a choice`,
        { key: `${key}.${name}` },
        suggestion(value, choices),
      );
  }
  const objection = solver.objection?.(parameters);
  if (objection) throw new InputError(objection, { key });
  return parameters;
}

/** A solver is compiled before the levels are known, but its numbers are read at run time. */
export function withFinestLevel(parameters: Parameters, finestLevel: number): Parameters {
  return { ...parameters, refine: { ...(parameters.refine as Parameters), finestLevel } };
}
