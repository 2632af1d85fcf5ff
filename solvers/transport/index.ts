/**
 * A tracer in a flow with no divergence, q_t + ∇·(u q) = 0, where u = ψ_y and v = -ψ_x: corner
 * transport with limited slopes (LeVeque 2002, §20.5-20.8), stable to a Courant number of 1.
 *
 * What crosses a face is the difference of ψ between its ends, so a cell's faces add up to nothing on
 * any grid, and a face of one level to its halves on the next.
 */
import { across, along, AXES, flushed, LIMITERS } from '../toolkit.js';
import type { Axis, Cell, Limiter, Point, Solver } from '../toolkit.js';
import { builtInStream, FLOWS, type FlowParameters, type Surface } from './flows.js';
import { slopes, type Tracer } from './slopes.js';

export type { Surface, Tracer };
export type TransportParameters = FlowParameters & { limiter: Limiter };

/** ψ, in the kernel subset. On the globe the point is in metres from its centre. */
export type Stream<P> = (point: Point, time: number, parameters: P, on: Surface) => number;

/**
 * Four-point Gauss quadrature over a step. The midpoint would do for the order, but a constant stays
 * one only if a long step moves the same volume as the short ones of the next level.
 */
const INSTANTS = [0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970263];
const WEIGHTS = [
  0.17392742256872692, 0.32607257743127305, 0.32607257743127305, 0.17392742256872692,
];

/** The solver for a stream function of your own, with the defaults of its parameters. */
export function fromStream<Own extends object = object>(
  stream: Stream<Own>,
  parameters?: Own,
): Solver<Tracer, object, Own & { limiter: Limiter }> {
  type P = Own & { limiter: Limiter };
  type Here = Cell<Tracer, object, P>;

  const streamAt = (cell: Here, p: P, time: number): number =>
    stream(cell.corner, time, p, cell.isOnSphere ? 'globe' : cell.isMapped ? 'disk' : 'plane');

  const streams = (cell: Here, p: P): number[] =>
    INSTANTS.map((share) => streamAt(cell, p, cell.time + share * cell.dt));

  /** The volume that crosses the face before a cell, its largest discharge, and the q that it carries. */
  function crossing(cell: Here, _: P, axis: Axis): { volume: number; most: number; q: number } {
    const [near, far] = [cell, along(cell, across(axis), 1)].map((end) => end.once(streams));
    const discharges = near.map((own, k) => (axis === 'x' ? far[k] - own : own - far[k]));
    const volume =
      cell.dt * discharges.reduce((sum, discharge, k) => sum + WEIGHTS[k] * discharge, 0);
    const left = along(cell, axis, -1);
    const forth = 0.5 * (1 - volume * left.perArea) * left.once(slopes)[axis].forth;
    const back = 0.5 * (1 + volume * cell.perArea) * cell.once(slopes)[axis].back;
    const q = volume > 0 ? left.state.q + forth : cell.state.q - back;
    return { volume, most: Math.max(...discharges.map((discharge) => Math.abs(discharge))), q };
  }

  /** What a cell gains along an axis, if its faces carry these values. */
  function gain(cell: Here, axis: Axis, carried: (face: Here) => number): number {
    const [into, out] = [cell, along(cell, axis, 1)].map(
      (face) => face.once(crossing, axis).volume * (carried(face) - cell.state.q),
    );
    return (into - out) * cell.perArea;
  }

  /** The q at a face, with what the other direction brings to the upwind cell in half a step. */
  function carried(cell: Here, _: P, axis: Axis): number {
    const other = across(axis);
    const { volume, q } = cell.once(crossing, axis);
    const [left, right] = [along(cell, axis, -1), cell].map((side) =>
      gain(side, other, (face) => face.once(crossing, other).q),
    );
    return q + 0.5 * (volume > 0 ? left : right);
  }

  return {
    fields: ['q'],
    domains: ['plane', 'disk', 'globe'],
    parameters: { limiter: 'mc', ...parameters } as P,
    choices: { limiter: LIMITERS } as Solver<Tracer, object, P>['choices'],

    step(cell) {
      const [x, y] = AXES.map((axis) => gain(cell, axis, (face) => face.once(carried, axis)));
      const q = cell.state.q + (x + y);
      const discharges = AXES.flatMap((axis) =>
        [cell, along(cell, axis, 1)].map((face) => face.once(crossing, axis).most),
      );
      return {
        state: { q: flushed(q, 1e-100) },
        rate: Math.max(...discharges) * cell.perArea,
      };
    },

    outflow(cell, _, side) {
      const axis = side === 'west' || side === 'east' ? 'x' : 'y';
      const isFar = side === 'east' || side === 'north';
      const face = isFar ? along(cell, axis, 1) : cell;
      return [(isFar ? 1 : -1) * face.once(crossing, axis).volume * face.once(carried, axis)];
    },

    rate(cell, p) {
      const round = [cell, cell.at(1, 0), cell.at(1, 1), cell.at(0, 1)];
      const values = round.map((at) => streamAt(at, p, cell.time));
      const discharges = values.map((value, k) => Math.abs(value - values[(k + 1) % 4]));
      return Math.max(...discharges) * cell.perArea;
    },
  };
}

const transport: Solver<Tracer, object, TransportParameters> = {
  ...fromStream<FlowParameters>(builtInStream, { flow: 'rotation', period: 1, centre: [0, 0] }),
  choices: { flow: FLOWS, limiter: LIMITERS },
  objection: ({ period }) => (period > 0 ? undefined : `period must be positive, not ${period}`),
};

export default transport;
