/**
 * Stiff reactions, integrated in each cell by steps of its own (Jannelli and Fazio 2006). The number
 * of steps depends on the data, so this part runs as written while the transport stays vector code.
 */
import type { Fields, Solver, Source, SourceCell } from '../toolkit.js';
import { integrate, objectionTo, USUAL_CONTROL, type StepControl } from './control.js';
import { systemOf, type Reaction } from './reaction.js';

export type { Reaction, StepControl };
export type Counts = { steps: number; rejections: number };

function advance(reaction: Reaction, cell: SourceCell, p: object, dt: number): Fields {
  const { state, time } = cell;
  const { species } = reaction;
  const control = { ...USUAL_CONTROL, ...reaction.control, ...(p as { stiff?: object }).stiff };
  const stranger = species.find((name) => !(name in state));
  const objection = stranger ? `the species "${stranger}" is not a field` : objectionTo(control);
  if (objection) throw new Error(objection);
  const first = species.map((name) => state[name]);
  const { c, steps, rejections } = integrate(systemOf(reaction, cell, p), control, first, time, dt);
  const next: Fields = {};
  species.forEach((name, i) => (next[name] = c[i]));
  if ('steps' in state) next.steps = state.steps + steps;
  if ('rejections' in state) next.rejections = state.rejections + rejections;
  return next;
}

/** A `source` for any solver. If that has fields called `steps` and `rejections`, they count them. */
export function stiffSource<S = Fields, A = Fields, P = object>(
  reaction: Reaction<S, A, P>,
): Source<S, A, P> {
  return {
    asWritten: true,
    advance: (cell, p, dt) => advance(reaction as never, cell as never, p as object, dt) as never,
  };
}

/** A solver in which nothing moves. Its steps go from one frame to the next, or to the end. */
export function stiffReactor<S = Fields, P = object>(
  reaction: Reaction<S, object, P> & { parameters?: P },
): Solver<S & Counts, object, P & { stiff: StepControl }> {
  const solver: Solver<Fields, Fields, { stiff: StepControl }> = {
    fields: [...reaction.species, 'steps', 'rejections'],
    conserved: reaction.species,
    parameters: { ...reaction.parameters, stiff: { ...USUAL_CONTROL, ...reaction.control } },
    objection: (p) => objectionTo(p.stiff),
    rate: () => 0,
    step: ({ state }) => ({ state, rate: 0 }),
    outflow: () => reaction.species.map(() => 0),
    source: { ...stiffSource(reaction as unknown as Reaction), splitting: 'godunov' },
  };
  return solver as never;
}

/** The ball of flame of §4.1, with the paper's steps: c' = c²(1 - c). */
export default stiffReactor<{ c: number }>({
  species: ['c'],
  rate: ({ state: { c } }) => ({ c: c * c * (1 - c) }),
  jacobian: ({ state: { c } }) => [[c * (2 - 3 * c)]],
  control: { change: 0.1, shortestStep: 5e-4, longestStep: 5000 },
});
