/** Reads the case's `initial`. */
import { suggestion } from '../../workers/loader/spelling.js';
import type { Dem, Inputs } from '../case/inputs.js';
import type { CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';
import type { LayeredGrid } from '../grids/layered.js';

export interface InitialData {
  grids: Record<string, LayeredGrid>;
  /** The same as they were given, with their gaps. */
  given: Record<string, Dem>;
}

/** Outside its grid and in its gaps, a field has its value in `elsewhere`, or else 0. */
export async function readInitial(
  { initial, physics }: CheckedCase,
  inputs: Inputs,
  known: readonly string[],
  elsewhere: Record<string, number> = {},
): Promise<InitialData> {
  const specs = Object.entries(initial).flatMap(([name, spec]) =>
    spec === undefined ? [] : [{ name, spec, key: `initial.${name}` }],
  );
  for (const { name, key } of specs.filter(({ name }) => !known.includes(name)))
    throw new InputError(
      `has no meaning for ${physics.equations}`,
      { key },
      suggestion(name, known),
    );
  const data: InitialData = { grids: {}, given: {} };
  for (const { name, spec, key } of specs) {
    const { surface, given } = await inputs.field(
      spec,
      Object.hasOwn(elsewhere, name) ? elsewhere[name] : 0,
      key,
      name === 'surface' ? 'height' : 'other',
    );
    data.grids[name] = surface;
    data.given[name] = given;
  }
  return data;
}
