/** Makes a solver whose scheme follows its equations when someone spreads it and replaces a part. */
import type { Description, Fields, Solver } from '../toolkit.js';
import type { Limiter } from './limiters.js';

type AnySolver = Solver<Fields, Fields, unknown>;
type Equations = Description<Fields, Fields, unknown> & { limiter?: Limiter };
type Parts = Record<string, unknown>;

/** A parameter called `limiter` overrides the part, so a replaced part becomes its default. */
function withLimiter<E extends Equations>(final: E, first: E): E {
  if (final.limiter === undefined || final.limiter === first.limiter) return final;
  const usual = (final.parameters as Parts | undefined)?.limiter;
  if (usual === undefined || usual !== (first.parameters as Parts | undefined)?.limiter)
    return final;
  return { ...final, parameters: { ...(final.parameters as Parts), limiter: final.limiter } };
}

/** `derive` gives the scheme, and any other parts that follow from the equations unless they are given. */
export function solverOf<E extends Equations>(
  equations: E,
  derive: (equations: E) => Omit<AnySolver, 'fields'>,
): AnySolver {
  const derived = derive(equations);
  const { step, outflow, rate } = derived;

  function rebuild(spread: AnySolver): AnySolver {
    if (spread.stages || spread.step !== step) return spread;
    const final = withLimiter(spread as unknown as E, equations);
    const [before, after] = [derived, derive(final)] as Parts[];
    const solver: Parts = { ...(final as object) };
    for (const name of Object.keys({ ...before, ...after }))
      if (solver[name] === before[name]) solver[name] = after[name];
    return solver as unknown as AnySolver;
  }

  return { ...derived, ...equations, step, outflow, rate, rebuild };
}
