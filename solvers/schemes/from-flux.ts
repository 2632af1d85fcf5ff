/**
 * A second-order scheme from a flux and a largest speed alone: MUSCL-Hancock, unsplit, with Rusanov's
 * flux (LeVeque 2002, §12.5). Its Courant number is the sum of the two directions'.
 */
import type { Axis, Cell, Description, Fields, Sample, Solver } from '../toolkit.js';
import { along, AXES, faceOf, outflowThrough, perVolumeOf, type Face } from '../axes.js';
import { limitedSlope, limiterOf, type Limiter } from './limiters.js';
import { flushed } from '../numbers.js';
import { solverOf } from './rebuild.js';
import { NEGLIGIBLE, recordOf } from './records.js';

export interface FluxEquations<S, A, P> extends Description<S, A, P> {
  /** The flux of each field along the face's normal. */
  flux(cell: Sample<S, A>, face: Face<A>, parameters: P): S;
  /** The largest speed of any wave along it, either way. */
  speed(cell: Sample<S, A>, face: Face<A>, parameters: P): number;
  /** `mc` by default. A parameter called `limiter` overrides it. */
  limiter?: Limiter;
}

type AnyCell = Cell<Fields, Fields, unknown>;

function scheme(
  equations: FluxEquations<Fields, Fields, unknown>,
): Omit<Solver<Fields, Fields, unknown>, 'fields'> {
  const { fields, capacity } = equations;

  /** The state just inside each face, half a step on. */
  function predicted(cell: AnyCell, p: unknown): Record<Axis, Fields[]> {
    const { state, aux } = cell;
    const limiter = limiterOf(equations.limiter, p);
    const [x, y] = AXES.map((axis) => {
      const [before, after] = [-1, 1].map((k) => along(cell, axis, k).state);
      const half = recordOf(
        fields,
        (name) =>
          0.5 * limitedSlope(limiter, state[name] - before[name], after[name] - state[name]),
      );
      const ends = [-1, 1].map((sign) =>
        recordOf(fields, (name) => state[name] + sign * half[name]),
      );
      const faces = [faceOf(cell, axis), faceOf(along(cell, axis, 1), axis)];
      const [into, out] = faces.map((face, k) => equations.flux({ state: ends[k], aux }, face, p));
      return {
        ends,
        net: recordOf(fields, (name) => faces[1].length * out[name] - faces[0].length * into[name]),
      };
    });
    const scale = 0.5 * cell.dt * perVolumeOf(cell, capacity);
    const advanced = (end: Fields): Fields =>
      recordOf(fields, (name) => end[name] - scale * (x.net[name] + y.net[name]));
    return { x: x.ends.map(advanced), y: y.ends.map(advanced) };
  }

  function flux(cell: AnyCell, p: unknown, axis: Axis): { flux: Fields; swept: number } {
    const face = faceOf(cell, axis);
    const [left, right] = [along(cell, axis, -1), cell].map((side, k) => ({
      state: side.once(predicted)[axis][1 - k],
      aux: side.aux,
    }));
    const speed = Math.max(equations.speed(left, face, p), equations.speed(right, face, p));
    const [l, r] = [equations.flux(left, face, p), equations.flux(right, face, p)];
    return {
      flux: recordOf(
        fields,
        (name) => 0.5 * (l[name] + r[name] - speed * (right.state[name] - left.state[name])),
      ),
      swept: speed * face.length,
    };
  }

  return {
    step(cell) {
      const [x, y] = AXES.map((axis) => {
        const ends = [cell, along(cell, axis, 1)];
        const [before, after] = ends.map((end) => end.once(flux, axis));
        const [into, out] = ends.map((end) => faceOf(end, axis).length);
        const net = recordOf(fields, (name) => out * after.flux[name] - into * before.flux[name]);
        return { net, swept: Math.max(before.swept, after.swept) };
      });
      const perVolume = perVolumeOf(cell, capacity);
      const state = recordOf(fields, (name) =>
        flushed(cell.state[name] - cell.dt * perVolume * (x.net[name] + y.net[name]), NEGLIGIBLE),
      );
      return { state, rate: (x.swept + y.swept) * perVolume };
    },

    outflow: (cell, _, side) =>
      (equations.conserved ?? fields).map((name) =>
        outflowThrough(cell, side, (face, axis) => face.once(flux, axis).flux[name]),
      ),

    rate(cell, p) {
      const [x, y] = AXES.map((axis) => faceOf(cell, axis)).map(
        (face) => equations.speed(cell, face, p) * face.length,
      );
      return (x + y) * perVolumeOf(cell, capacity);
    },
  };
}

export function fromFlux<S = Fields, A = Fields, P = object>(
  equations: FluxEquations<S, A, P>,
): Solver<S, A, P> {
  return solverOf(equations as never, scheme) as never;
}
