/** Shallow water with further fields, tracers or a force, on a rectangle and on the globe alike. */
import { faceNeighbours, interpolate, meanOfFour } from '../toolkit.js';
import type { Cell, Description, Fields, Four, Sample, Side, Solver } from '../toolkit.js';
import type { SourceCell, StepResult, Vector } from '../toolkit.js';
import { GLOBE } from './globe/basis.js';
import globeWater from './globe/index.js';
import { RECTANGLE } from './rectangle.js';
import { rectangleWater } from './solver.js';
import { halfForce, type Force } from './sources.js';
import { schemeOver } from './step.js';
import { coarsenTracer, correctTracer, leaving, refineTracer, stepTracer } from './tracer.js';
import { depthOf, isWet } from './water.js';
import type { WaterAux, WaterCell, WaterParameters, WaterState } from './water.js';

/** Any other part of a solver takes the place of the base's own. */
export interface Extension<S = WaterState, P = WaterParameters> extends Partial<
  Omit<Description<S, WaterAux, P>, 'parameters' | 'conserved'>
> {
  /** Further fields. They keep their values unless `step` changes them, and are 0 in dry cells. */
  fields?: readonly (keyof S & string)[];
  /** Further fields that are concentrations, which the water carries and the ledger follows. */
  tracers?: readonly (keyof S & string)[];
  /** The defaults of further parameters. */
  parameters?: Partial<P>;
  /** An acceleration, which acts for half a step at the step's start and for half at its end. */
  force?(cell: SourceCell<S, WaterAux>, p: P, half: 'start' | 'end'): Vector | undefined;
  /** Changes to the state that the base's step has made, and a rate if theirs may be the greater. */
  step?(
    cell: Cell<S, WaterAux, P>,
    p: P,
    after: S,
    velocityOf: (cell: Cell<S, WaterAux, P>) => Vector,
  ): Pick<StepResult<Partial<S>>, 'state' | 'rate'>;
  /** Whether the further parts are at rest too. Without it, a `force` or a `step` keeps every patch awake. */
  resting?(cell: Sample<S, WaterAux>, p: P): boolean;
}

type WaterSolver = Required<Solver<WaterState, WaterAux, WaterParameters>>;
type Parts = Partial<WaterSolver>;

function withFields(
  state: WaterState,
  names: readonly string[],
  valueOf: (name: string, k: number) => number,
): WaterState {
  const result: Fields = { ...state };
  names.forEach((name, k) => (result[name] = valueOf(name, k)));
  return result as WaterState;
}

/** Fields that stay in their cells, and pass between levels as means and limited profiles. */
function carrying(base: WaterSolver, names: readonly string[]): Parts {
  const ifWet = (
    state: WaterState,
    aux: WaterAux,
    p: WaterParameters,
    valueOf: (name: string) => number,
  ): WaterState =>
    withFields(state, names, (name) => (isWet({ state, aux }, p) ? valueOf(name) : 0));

  return {
    fields: [...base.fields, ...names],

    step(cell, p) {
      const result = base.step(cell, p);
      return { ...result, state: ifWet(result.state, cell.aux, p, (name) => cell.state[name]) };
    },

    correct(cell, p, change) {
      const { state, applied } = base.correct(cell, p, change);
      return { state: withFields(state, names, (name) => cell.state[name]), applied };
    },

    coarsen(aux, children, p, use) {
      const areas = children.map(({ area }) => area);
      const valuesOf = (name: string): number[] => children.map(({ state }) => state[name]);
      const state = base.coarsen(aux, children, p, use);
      return ifWet(state, aux, p, (name) => meanOfFour(valuesOf(name), areas));
    },

    refine(parent, children, p, use) {
      const profiles: Record<string, number[]> = {};
      for (const name of names) {
        const around = faceNeighbours(parent).map(({ state }) => state[name]);
        profiles[name] = interpolate(parent.state[name], around, children);
      }
      return base
        .refine(parent, children, p, use)
        .map((state, k) =>
          ifWet(state, children[k].aux, p, (name) => profiles[name][k]),
        ) as unknown as Four<WaterState>;
    },
  };
}

/** One tracer. The water is the first conserved field, and the tracer becomes the last. */
function tracing(base: WaterSolver, name: string): Parts {
  const count = base.conserved.length;
  const tally = `${name}Clipped`;
  return {
    fields: [...base.fields, name],
    conserved: [...base.conserved, name],
    tallies: [...base.tallies, tally],
    sourceTallies: { ...base.sourceTallies, [tally]: name },
    content: (cell, p) => [...base.content(cell, p), depthOf(cell) * cell.state[name]],

    step(cell, p) {
      const { state, rate, tallies = [] } = base.step(cell, p);
      const volumeThrough = (side: Side): number => base.outflow(cell, p, side)[0];
      const { value, made } = stepTracer(name, cell, p, state.eta - cell.aux.bed, volumeThrough);
      return { state: { ...state, [name]: value }, rate, tallies: [...tallies, made] };
    },

    outflow(cell, p, side) {
      const amounts = base.outflow(cell, p, side);
      return [...amounts, amounts[0] * leaving(name, cell, p, side, amounts[0])];
    },

    correct(cell, p, change) {
      const { state, applied } = base.correct(cell, p, change.slice(0, count));
      const given = { water: change[0], added: applied[0], amount: change[count] };
      const own = correctTracer(name, cell, p, given);
      return { state: { ...state, [name]: own.value }, applied: [...applied, own.applied] };
    },

    coarsen: (aux, children, p, use) => ({
      ...base.coarsen(aux, children, p, use),
      [name]: coarsenTracer(name, children),
    }),

    refine(parent, children, p, use) {
      const states = base.refine(parent, children, p, use);
      const depths = states.map((state, k) => depthOf({ state, aux: children[k].aux }));
      const values = refineTracer(name, parent, children, p, depths);
      return states.map((state, k) => ({
        ...state,
        [name]: values[k],
      })) as unknown as Four<WaterState>;
    },
  };
}

function extended(base: WaterSolver, extension: Extension): Parts {
  const { fields = [], tracers = [], vectors = [], force, step, resting, ...others } = extension;
  const [basis, plain] = base.domains?.includes('globe')
    ? [GLOBE, globeWater]
    : [RECTANGLE, rectangleWater];
  if (!base.step || base.stages || base.fields[0] !== 'eta')
    throw new Error('extend needs shallow water, or a solver built on it with one `step`');
  if (force && (base.step as unknown) !== plain.step)
    throw new Error("a force needs shallow water's own step, so declare it in the first extend");

  const scheme = schemeOver(basis, force as Force | undefined);
  const forced = force ? { ...base, step: scheme.step, outflow: scheme.outflow } : base;
  const carried = tracers.reduce((solver, name) => ({ ...solver, ...tracing(solver, name) }), {
    ...forced,
    ...carrying(forced, fields),
  });

  /** The second half of the force, on the state at the step's end. */
  function pushed(cell: WaterCell, p: WaterParameters, state: WaterState): WaterState {
    const { aux, x, y, time, dt } = cell;
    const end = { state, aux, x, y, time: time + dt };
    const acceleration = force?.(end, p, 'end');
    if (!acceleration) return state;
    const h = isWet(end, p) ? depthOf(end) : 0;
    const discharge = halfForce(basis.discharge(state), h, dt, basis.level(acceleration, cell));
    return { ...state, ...basis.fieldsOf(discharge) };
  }

  const canRest = base.resting !== undefined && (resting !== undefined || !(force || step));
  return {
    ...carried,
    ...others,
    vectors: [...base.vectors, ...vectors],
    internal: [...(base.internal ?? []), ...(extension.internal ?? [])],
    parameters: { ...base.parameters, ...extension.parameters },
    objection: (p) => base.objection?.(p) ?? extension.objection?.(p),
    resting: canRest
      ? (cell, p) => base.resting(cell, p) && (resting?.(cell, p) ?? true)
      : undefined,

    step(cell, p) {
      const { state, rate = 0, tallies } = carried.step(cell, p);
      const own = step?.(cell, p, state, scheme.velocityOf);
      return {
        state: pushed(cell, p, { ...state, ...own?.state } as WaterState),
        rate: own?.rate === undefined ? rate : Math.max(rate, own.rate),
        tallies,
      };
    },
  };
}

/** `base` is shallow water on a rectangle or the globe, or a solver that is built on one with a single `step`. */
export function extend<S = WaterState, P = WaterParameters>(
  base: Pick<Solver, 'fields'>,
  extension: Extension<NoInfer<S>, NoInfer<P>>,
): Solver<S, WaterAux, P> {
  return extended(base as never, extension as never) as never;
}
