/** In code that runs as written a misspelt name only gives NaN. This finds the read that caused it. */
import { framesOf, isUsers, SolverError } from '../loader/solver-error.js';
import { suggestion } from '../loader/spelling.js';
import { CELL_KEYS, ReadCell } from './cell.js';

export type Watch = <T>(value: T) => T;

/** Runs `work`, and gives the first read by the user's code of an entry that a watched value lacks. */
export function misreadIn(work: (watch: Watch) => void): SolverError | undefined {
  let found: SolverError | undefined;

  function watch<T>(value: T): T {
    if (typeof value !== 'object' || !value || Array.isArray(value) || Object.isFrozen(value))
      return value;
    return new Proxy(value, {
      get(target, key) {
        const entry = Reflect.get(target, key);
        if (typeof entry === 'function')
          return (...args: unknown[]) => watch(entry.apply(target, args));
        if (key in target || typeof key === 'symbol' || found) return watch(entry);
        const [, reader] = framesOf(new Error());
        const known = target instanceof ReadCell ? CELL_KEYS : Object.keys(target);
        if (reader && isUsers(reader.url))
          found = new SolverError(`there is no "${key}" here`, reader, suggestion(key, known));
        return undefined;
      },
    });
  }

  try {
    work(watch);
  } catch {
    // The caller already has a failure to report.
  }
  return found;
}
