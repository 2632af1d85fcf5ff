/**
 * LeVeque's wave propagation (2002, chapters 6, 16, 21 and 23) from a Riemann solver: unsplit, second
 * order, with transverse terms, and stable to a Courant number of 1.
 *
 *   waves (face) → fluctuations (face) → sweep (cell) → transverseFlux (face)
 */
import type { Axis, Cell, Description, Fields, Sample, Side, Solver } from '../toolkit.js';
import { across, along, AXES, faceOf, outflowThrough, perVolumeOf, type Face } from '../axes.js';
import { limited, limiterOf, type Limiter } from './limiters.js';
import { flushed } from '../numbers.js';
import { solverOf } from './rebuild.js';
import { NEGLIGIBLE, recordOf, sumOf } from './records.js';
import { likeness, weightedRules } from './weighted.js';

/** Clawpack's amdq and apdq. */
interface Fluctuations<S> {
  leftGoing: S;
  rightGoing: S;
}

/** The fluctuations follow from the waves unless they are given, as an entropy fix must. */
export interface RiemannSolution<S> extends Partial<Fluctuations<S>> {
  waves: readonly S[];
  speeds: readonly number[];
}

export interface RiemannEquations<S, A, P>
  extends Description<S, A, P>, Pick<Solver<S, A, P>, 'correct'> {
  /** The face's normal points from left to right. */
  riemann(
    left: Sample<S, A>,
    right: Sample<S, A>,
    face: Face<A>,
    parameters: P,
  ): RiemannSolution<S>;
  /** The waves add up to the jump in flux, not in state. */
  fWaves?: boolean;
  /**
   * Splits a change of state by the waves of this face, each times its speed. By default that is done
   * with more Riemann problems, which is safer where the change is large.
   */
  transverse?(
    left: Sample<S, A>,
    right: Sample<S, A>,
    face: Face<A>,
    parameters: P,
    change: S,
  ): Fluctuations<S>;
  /** Flux registers need it. By default it is found from a Riemann problem against a fixed state. */
  flux?(cell: Sample<S, A>, face: Face<A>, parameters: P): S;
  /**
   * A capacity for each field by itself, as the density is for a velocity. What is conserved is the
   * field times its weight, and waves and fluxes are of that product.
   */
  weights?(aux: A, parameters: P): S;
  /** Whether a state is possible. A second-order or transverse term that leads out of those is dropped. */
  admits?(state: S, parameters: P): boolean;
  /** `mc` by default. A parameter called `limiter` overrides it. */
  limiter?: Limiter;
}

type AnyCell = Cell<Fields, Fields, unknown>;
type Solution = RiemannSolution<Fields> & Fluctuations<Fields>;
const TINY = 1e-300;
/** A state that is impossible even after so short a step is not the step's fault. */
const LEAST_COURANT = 1e-3;

function scheme(
  equations: RiemannEquations<Fields, Fields, unknown>,
): Omit<Solver<Fields, Fields, unknown>, 'fields'> {
  const { fields, capacity, fWaves } = equations;
  const product = (a: Fields, b: Fields): number => sumOf(fields.map((name) => a[name] * b[name]));
  const weighted = (waves: readonly Fields[], weights: number[]): Fields =>
    recordOf(fields, (name) => sumOf(waves.map((wave, k) => weights[k] * wave[name])));

  /** The change of state that these amounts, per volume, make in a cell. */
  function unweighted({ aux }: Sample, p: unknown, amountOf: (name: string) => number): Fields {
    const weights = equations.weights?.(aux, p);
    return recordOf(fields, (name) => (weights ? amountOf(name) / weights[name] : amountOf(name)));
  }

  const moved = ({ state, aux }: Sample, change: Fields): Sample => ({
    state: recordOf(fields, (name) => state[name] + change[name]),
    aux,
  });

  /** What a unit of flux through the face before `end` does to a cell in the step. */
  const changePerFlux = (cell: AnyCell, end: AnyCell, axis: Axis): number =>
    cell.dt * perVolumeOf(cell, capacity) * faceOf(end, axis).length;

  function solve(left: Sample, right: Sample, face: Face<Fields>, p: unknown): Solution {
    const { waves, speeds, leftGoing, rightGoing } = equations.riemann(left, right, face, p);
    const going = (way: number): number[] =>
      speeds.map((s) =>
        fWaves ? 0.5 + 0.5 * way * Math.sign(s) : way < 0 ? Math.min(s, 0) : Math.max(s, 0),
      );
    return {
      waves,
      speeds,
      leftGoing: leftGoing ?? weighted(waves, going(-1)),
      rightGoing: rightGoing ?? weighted(waves, going(1)),
    };
  }

  /** The flux, up to a constant: its jump from the zero state. Where that is no valid state, as in a gas,
   * the jump is from one with vectors 0 and other fields 1. */
  function fluxOf(cell: Sample, face: Face<Fields>, p: unknown): Fields {
    if (equations.flux) return equations.flux(cell, face, p);
    const from = (state: Fields): Fields => {
      const { leftGoing, rightGoing } = solve({ state, aux: cell.aux }, cell, face, p);
      return recordOf(fields, (name) => leftGoing[name] + rightGoing[name]);
    };
    const fromZero = from(recordOf(fields, () => 0));
    if (Number.isFinite(product(fromZero, fromZero))) return fromZero;
    const components = (equations.vectors ?? []).flatMap((vector) => vector);
    return from(recordOf(fields, (name) => (components.some((other) => other === name) ? 0 : 1)));
  }

  function waves(cell: AnyCell, p: unknown, axis: Axis): Solution {
    return solve(along(cell, axis, -1), cell, faceOf(cell, axis), p);
  }

  /** The second-order flux (eq. 6.60 and 15.70). */
  function correction(cell: AnyCell, p: unknown, axis: Axis): Fields {
    const [before, here, after] = [-1, 0, 1].map((k) => along(cell, axis, k).once(waves, axis));
    const perVolume =
      0.5 * (perVolumeOf(along(cell, axis, -1), capacity) + perVolumeOf(cell, capacity));
    const nu = cell.dt * faceOf(cell, axis).length * perVolume;
    const kept = equations.weights
      ? likeness(
          [along(cell, axis, -1), cell].map(({ aux }) => equations.weights?.(aux, p) as Fields),
        )
      : 1;
    const weights = here.waves.map((wave, k) => {
      const s = here.speeds[k];
      const upwind = s > 0 ? product(before.waves[k], wave) : product(after.waves[k], wave);
      const share = limited(limiterOf(equations.limiter, p), upwind / (product(wave, wave) + TINY));
      return 0.5 * (fWaves ? Math.sign(s) : Math.abs(s)) * (1 - nu * Math.abs(s)) * share * kept;
    });
    const flux = weighted(here.waves, weights);
    if (!equations.admits) return flux;
    // A cell ends as the mean of two states, each with twice the term of one of its faces.
    const isSafe = [along(cell, axis, -1), cell].every((side, k) => {
      const [into, out] = [side, along(side, axis, 1)].map((end) => changePerFlux(side, end, axis));
      const [{ rightGoing }, { leftGoing }] = k === 0 ? [before, here] : [here, after];
      const twice = k === 0 ? 2 * out : -2 * into;
      const change = unweighted(
        side,
        p,
        (name) => -(into * rightGoing[name] + out * leftGoing[name] + twice * flux[name]),
      );
      return equations.admits?.(moved(side, change).state, p);
    });
    return recordOf(fields, (name) => (isSafe ? flux[name] : 0));
  }

  /**
   * What a one-dimensional step would take from the cell, and the change that is carried sideways.
   * The latter counts the second-order terms twice, which makes the step agree with two split ones.
   */
  function sweep(cell: AnyCell, p: unknown, axis: Axis): { loss: Fields; change: Fields } {
    const next = along(cell, axis, 1);
    const [into, out] = [cell, next].map((end) => changePerFlux(cell, end, axis));
    const [{ rightGoing }, { leftGoing }] = [cell, next].map((end) => end.once(waves, axis));
    const [before, after] = [cell, next].map((end) => end.once(correction, axis));
    const second = recordOf(fields, (name) => out * after[name] - into * before[name]);
    const loss = recordOf(
      fields,
      (name) => into * rightGoing[name] + out * leftGoing[name] + second[name],
    );
    const change = unweighted(cell, p, (name) => -0.5 * (loss[name] + second[name]));
    const isSafe = equations.admits ? equations.admits(moved(cell, change).state, p) : true;
    return { loss, change: recordOf(fields, (name) => (isSafe ? change[name] : 0)) };
  }

  function transverseFlux(cell: AnyCell, p: unknown, axis: Axis): Fields {
    const face = faceOf(cell, axis);
    const sides = [along(cell, axis, -1), cell];
    const changes = sides.map((side) => side.once(sweep, across(axis)).change);
    const later = sides.map((side, k) => moved(side, changes[k]));
    const { transverse, flux } = equations;
    if (flux && !transverse) {
      // The flux between the two changed states, less that between the states themselves.
      const [old, now] = [cell.once(waves, axis), solve(later[0], later[1], face, p)];
      const [from, to] = [sides[0], later[0]].map((side) => flux(side, face, p));
      return recordOf(
        fields,
        (name) => to[name] - from[name] + (now.leftGoing[name] - old.leftGoing[name]),
      );
    }
    const [l, r] = sides.map((side, k) =>
      transverse
        ? transverse(sides[0], sides[1], face, p, changes[k])
        : solve(side, later[k], face, p),
    );
    return recordOf(fields, (name) => l.rightGoing[name] + r.leftGoing[name]);
  }

  /** The faces of a cell on a sphere do not close, so the cell's own flux through them does not cancel. */
  function unclosed(cell: AnyCell, p: unknown, axis: Axis): Fields {
    const faces = [faceOf(cell, axis), faceOf(along(cell, axis, 1), axis)];
    const [into, out] = faces.map((face) => fluxOf(cell, face, p));
    return recordOf(fields, (name) => faces[1].length * out[name] - faces[0].length * into[name]);
  }

  function outflow(cell: AnyCell, p: unknown, side: Side): number[] {
    const flux = (face: AnyCell, axis: Axis, name: string): number => {
      const { leftGoing, rightGoing } = face.once(waves, axis);
      const entering = side === 'west' || side === 'south' ? -rightGoing[name] : leftGoing[name];
      const rest = face.once(correction, axis)[name] + face.once(transverseFlux, axis)[name];
      return fluxOf(cell, faceOf(face, axis), p)[name] + entering + rest;
    };
    return (equations.conserved ?? fields).map((name) =>
      outflowThrough(cell, side, (face, axis) => flux(face, axis, name)),
    );
  }

  return {
    ...(equations.weights && weightedRules(equations, equations.weights)),
    outflow,

    step(cell, p) {
      const scale = cell.dt * perVolumeOf(cell, capacity);
      const [x, y] = AXES.map((axis) => {
        const ends = [cell, along(cell, axis, 1)];
        const [into, out] = ends.map((end) => faceOf(end, axis).length);
        const [before, after] = ends.map((end) => end.once(transverseFlux, axis));
        const open = cell.isOnSphere ? unclosed(cell, p, axis) : undefined;
        const { loss } = cell.once(sweep, axis);
        const net = (name: string): number => {
          const sideways = out * after[name] - into * before[name];
          return loss[name] + scale * (open ? sideways + open[name] : sideways);
        };
        const [entering, returning] = ends.map((end) => end.once(waves, axis).speeds);
        return {
          loss: recordOf(fields, net),
          swept: Math.max(into * Math.max(...entering), -out * Math.min(...returning)),
        };
      });
      const loss = unweighted(cell, p, (name) => x.loss[name] + y.loss[name]);
      const state = recordOf(fields, (name) => flushed(cell.state[name] - loss[name], NEGLIGIBLE));
      const rate = Math.max(x.swept, y.swept, 0) * perVolumeOf(cell, capacity);
      // Each term was admitted alone, but their sum may not be. This rate has the step retaken, half as long.
      const mustRetake = equations.admits
        ? !equations.admits(state, p) && rate * cell.dt > LEAST_COURANT
        : false;
      return { state, rate: mustRetake ? Math.max(rate, 2 / cell.dt) : rate };
    },

    rate(cell, p) {
      const swept = AXES.map((axis) => faceOf(cell, axis)).flatMap((face) =>
        equations.riemann(cell, cell, face, p).speeds.map((s) => Math.abs(s) * face.length),
      );
      return Math.max(...swept) * perVolumeOf(cell, capacity);
    },
  };
}

export function fromRiemann<S = Fields, A = Fields, P = object>(
  equations: RiemannEquations<S, A, P>,
): Solver<S, A, P> {
  return solverOf(equations as never, scheme) as never;
}
