/**
 * The constant-diagonal Green-Naghdi equations of Lannes and Marche (2015, eq. 17), as a force
 * gh∇η/α - K on shallow water. With d the depth at rest, each component of two vectors obeys one
 * scalar equation, L w = w - (α/3) ∇·(d³ ∇(w/d)):
 *
 *   L W = h∇η,   L K = gh∇η/α + h (Q1 + g Q2) + g Q3(W)
 *
 * The unknowns are W/d and K/d.
 */
import { along, AXES, faceOf, perSize, type Axis } from '../toolkit.js';
import { isRadiating, opennessOf, sharpening } from '../dispersive/column.js';
import { faceMean } from '../dispersive/differences.js';
import { accelerated, solved, withDispersion } from '../dispersive/splitting.js';
import { TUNED_ALPHA, USUAL_SWITCHES, type Equation } from '../dispersive/state.js';
import { depthOf } from '../shallow-water/index.js';
import {
  gentleShareOf,
  higherTerms,
  restDepthOf,
  type Cell,
  type Own,
  type Parameters,
} from './terms.js';

function equation(unknown: string, rightOf: (cell: Cell, p: Parameters) => number): Equation<Own> {
  return {
    name: unknown,
    timing: 'beforeStep',
    unknown,
    tolerance: (p) => p.tolerance,

    face(face, p, axis) {
      const share =
        opennessOf(face, p, axis) *
        Math.min(along(face, axis, -1).once(gentleShareOf), face.once(gentleShareOf));
      const d = faceMean(face, axis, (cell) => restDepthOf(cell, p));
      return {
        conductance:
          (p.alpha / 3) * share * d ** 3 * faceOf(face, axis).length * perSize(face, axis),
      };
    },

    cell: (cell, p) => ({
      own: cell.once(gentleShareOf) > 0 ? cell.area * restDepthOf(cell, p) : 0,
      right: cell.area * rightOf(cell, p),
    }),

    finish: (cell, _, solution) =>
      solved(cell.state, unknown, cell.once(gentleShareOf) > 0 ? solution(0, 0) : 0),
  };
}

function surfaceSlope(cell: Cell, p: Parameters, axis: Axis): number {
  const [before, after] = [cell, along(cell, axis, 1)].map((face) => {
    const surfaces = [-2, -1, 0, 1].map((k) => along(face, axis, k).state.eta);
    return (
      perSize(face, axis) *
      (surfaces[2] - surfaces[1] + sharpening(face, p, axis, surfaces, 1 - 1 / p.alpha))
    );
  });
  return 0.5 * (before + after);
}

const pressureOn = (cell: Cell, p: Parameters, axis: Axis): number =>
  depthOf(cell) * surfaceSlope(cell, p, axis);

const forceOn = (cell: Cell, p: Parameters, axis: Axis): number =>
  (p.gravity / p.alpha) * pressureOn(cell, p, axis) +
  cell.once(gentleShareOf) * opennessOf(cell, p, axis) * higherTerms(cell, p, axis);

/** A force along such a side, in the last cells before it, would drive currents where two levels meet. */
const radiates = (cell: Cell, p: Parameters, across: Axis): boolean =>
  isRadiating(cell, p, across) || isRadiating(along(cell, across, 1), p, across);

const last = equation('ky', (cell, p) => forceOn(cell, p, 'y'));

export default withDispersion<Own>({
  parameters: { ...USUAL_SWITCHES, alpha: TUNED_ALPHA },
  objection: ({ alpha }) =>
    alpha >= 1 ? undefined : 'alpha must be at least 1, or short waves would grow',
  vectors: [
    ['wx', 'wy'],
    ['kx', 'ky'],
  ],
  equations: [
    equation('wx', (cell, p) => pressureOn(cell, p, 'x')),
    equation('wy', (cell, p) => pressureOn(cell, p, 'y')),
    equation('kx', (cell, p) => forceOn(cell, p, 'x')),
    {
      ...last,
      finish(cell, p, solution) {
        const state = last.finish(cell, p, solution);
        if (cell.once(gentleShareOf) === 0) return accelerated(cell, state, { x: 0, y: 0 });
        const [x, y] = AXES.map((axis) => surfaceSlope(cell, p, axis));
        const [push, ratio] = [p.gravity / p.alpha, restDepthOf(cell, p) / depthOf(cell)];
        return accelerated(cell, state, {
          x: radiates(cell, p, 'y') ? 0 : push * x - ratio * state.kx,
          y: radiates(cell, p, 'x') ? 0 : push * y - ratio * state.ky,
        });
      },
    },
  ],
});
