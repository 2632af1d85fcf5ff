/** Checks that a module's default export has the parts of a solver. */
import type { Solver } from '../../amr/solver.js';

/** A field's name heads a column of text and names a variable of a NetCDF file. */
const NAME = /^[A-Za-z][A-Za-z0-9_]*$/;
const TAKEN = ['time', 'level', 'x', 'y', 'lon', 'lat', 'crs'];

function fieldsFault({
  fields,
  conserved = [],
  vectors = [],
  elliptic = [],
}: Solver): string | undefined {
  if (!Array.isArray(fields) || fields.length === 0)
    return 'the solver needs `fields`, a list of names';
  for (const [k, name] of fields.entries()) {
    if (typeof name !== 'string' || !NAME.test(name) || TAKEN.includes(name))
      return `a field cannot be called ${JSON.stringify(name)}: use letters, digits and _, and none of ${TAKEN.join(', ')}`;
    if (fields.indexOf(name) < k) return `the field "${name}" is listed twice`;
  }
  const named = {
    conserved,
    vectors: vectors.flat(),
    elliptic: elliptic.map(({ unknown }) => unknown),
  };
  for (const [part, names] of Object.entries(named)) {
    const stranger = names.find((name) => !fields.includes(name));
    if (stranger !== undefined)
      return `\`${part}\` names "${stranger}", which is not one of the fields`;
  }
  return undefined;
}

/** What is wrong, if anything is. */
export function faultOf(solver: Solver | undefined): string | undefined {
  if (typeof solver !== 'object' || !solver) return 'the file must `export default` a solver';
  if (!solver.step && !solver.stages) {
    const maker = 'riemann' in solver ? 'fromRiemann' : 'flux' in solver ? 'fromFlux' : undefined;
    return maker
      ? `pass the solver to ${maker}(), from 'forestwave/solver'`
      : 'the solver needs `step` or `stages`';
  }
  if (solver.step && !solver.outflow) return 'a solver with `step` needs `outflow`';
  if (solver.model !== undefined && solver.model !== 'tsunami')
    return "the only `model` is 'tsunami'";
  if (!solver.rate) return 'the solver needs `rate`';
  if (solver.auxiliary && !solver.auxiliaryAt && !solver.model)
    return '`auxiliary` needs `auxiliaryAt`';
  if (solver.source && !solver.source.rate === !solver.source.advance)
    return '`source` needs either `rate` or `advance`';
  return fieldsFault(solver);
}
