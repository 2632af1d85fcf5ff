/** Wraps the parts of a solver that are not compiled, so that a fault in one names its line. */
import type { Fields, Parameters, Solver } from '../../amr/index.js';
import { misreadIn } from '../compiler/misreads.js';
import { lineOfPart, type PartPath } from './part-lines.js';
import { SolverError, thrownBy } from './solver-error.js';
import { suggestion } from './spelling.js';

/** Throws if a result is wrong. */
type Check = (result: unknown, args: unknown[]) => void;

class NotANumber extends SolverError {}

/** The quick test for the usual result: a number for every name, in their order. */
function isInOrder(given: unknown, names: readonly string[]): boolean {
  let count = 0;
  for (const name in given as Fields)
    if (name !== names[count++] || !Number.isFinite((given as Fields)[name])) return false;
  return count > 0 && count === names.length;
}

function checkRecord(given: unknown, part: string, names: readonly string[], all: boolean): void {
  if (isInOrder(given, names)) return;
  if (typeof given !== 'object' || !given || Array.isArray(given) || given instanceof Promise) {
    const remedy = given === undefined ? 'An arrow function returns one as `=> ({ ... })`.' : '';
    throw new SolverError(`${part} must return a record of ${names.join(', ')}`, undefined, remedy);
  }
  const record = given as Record<string, unknown>;
  for (const name in record) {
    if (!names.includes(name))
      throw new SolverError(
        `${part} gives an unknown "${name}"`,
        undefined,
        suggestion(name, names),
      );
    if (!Number.isFinite(record[name]))
      throw new NotANumber(`${part} gives ${String(record[name])} for "${name}"`);
  }
  if (!all) return;
  for (const name of names)
    if (!(name in record)) throw new SolverError(`${part} gives no "${name}"`);
}

const must =
  (holds: (result: never) => boolean, problem: string): Check =>
  (result) => {
    if (!holds(result as never)) throw new SolverError(problem);
  };

const isNames = (list: unknown): boolean =>
  Array.isArray(list) && list.every((name) => typeof name === 'string');
const isPoints = (list: unknown): boolean =>
  Array.isArray(list) && list.every((point) => Number.isFinite(point?.x + point?.y));

export function watched(solver: Solver, url: string): Solver {
  /** A copy of the holder at a path, with some of its functions wrapped. */
  function watch<T extends object>(
    holder: T,
    at: PartPath,
    checks: Record<string, Check | null>,
  ): T {
    const copy = Object.assign(Object.create(Object.getPrototypeOf(holder)), holder);
    for (const [name, check] of Object.entries(checks)) {
      const own = copy[name];
      if (typeof own !== 'function') continue;
      copy[name] = (...args: unknown[]): unknown => {
        try {
          const result = own.apply(holder, args);
          check?.(result, args);
          return result;
        } catch (error) {
          const misread =
            error instanceof NotANumber && misreadIn((spy) => own.apply(holder, args.map(spy)));
          throw misread || thrownBy(error, () => lineOfPart(url, [...at, name]));
        }
      };
    }
    return copy;
  }

  const { fields, uniform, elliptic } = solver;
  let auxiliary: { of: unknown; names: readonly string[] } | undefined;
  const copy = watch(solver, [], {
    objection: null,
    auxiliary: must(isNames, 'auxiliary must return a list of names'),
    initial: (state) => checkRecord(state, 'initial', fields, false),
    boundary: (state) => checkRecord(state, 'boundary', fields, true),
    auxiliaryAt(aux, [, p]) {
      if (!auxiliary || auxiliary.of !== p)
        auxiliary = { of: p, names: solver.auxiliary?.(p as Parameters) ?? [] };
      checkRecord(aux, 'auxiliaryAt', auxiliary.names, !solver.model);
    },
  });
  if (uniform)
    copy.uniform = watch(uniform, ['uniform'], {
      probes: must(isPoints, 'probes must return a list of { x, y }'),
      update: (state) => checkRecord(state, 'update', fields, false),
    });
  const tolerance = must((value: number) => value > 0, 'tolerance must return a number above 0');
  if (elliptic)
    copy.elliptic = elliptic.map((one, k) => watch(one, ['elliptic', k], { tolerance }));
  return copy;
}
