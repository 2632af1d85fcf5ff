/** The basis of a plane, or of longitude and latitude: the discharge lies along the grid's two axes. */
import { across, divergence, dot, minus, plus, stepPerSize } from '../toolkit.js';
import type { Axis, Vector } from '../toolkit.js';
import type { Basis } from './basis.js';
import type { Flux } from './corrections.js';
import { trapezoidalTurn } from './sources.js';

const vectorOf = (axis: Axis, normal: number, tangent: number): Vector =>
  axis === 'x' ? { x: normal, y: tangent } : { x: tangent, y: normal };

export const RECTANGLE: Basis = {
  components: ['hu', 'hv'],
  zero: { x: 0, y: 0 },
  discharge: ({ hu, hv }) => ({ x: hu, y: hv }),
  fieldsOf: ({ x, y }) => ({ hu: x, hv: y }),
  storesDischarge: false,
  squaredNorm: (vector) => dot(vector, vector),
  largestPart: ({ x, y }) => Math.max(Math.abs(x), Math.abs(y)),
  level: (vector) => vector,

  normal: (vector, _, axis) => vector[axis],
  tangent: (vector, _, axis) => vector[across(axis)],
  /** Meridians converge, so a steady northward discharge is not a constant hv. */
  widening: (cell, face, axis, p) =>
    axis === 'y' && p.spherical ? cell.width * face.perSouthLength : 1,
  nu: stepPerSize,
  sideways: (face, axis) => ({
    nuAcross: face.dt * (axis === 'x' ? face.perHeight : face.perSouthLength),
  }),

  loss(cell, axis, [before, after], p) {
    const net = (part: keyof Flux): number =>
      divergence(cell, axis, p.spherical, before[part], after[part]);
    return { mass: net('mass'), momentum: vectorOf(axis, net('normal'), net('tangent')) };
  },

  carried(cell, axis, { loss, second: [before, after] }, _, p) {
    const net = (part: keyof Flux): number =>
      divergence(cell, axis, p.spherical, before[part], after[part]);
    const { mass, momentum } = loss;
    return {
      mass: mass + net('mass'),
      momentum: vectorOf(axis, momentum[axis] + net('normal'), momentum[across(axis)]),
    };
  },

  rate: (cell, { x, y }) =>
    Math.max(Math.max(...x) * cell.perWidth, Math.max(...y) * cell.perHeight),

  bedPush(cell, fall, rise, p) {
    const push = (axis: Axis): number =>
      0.25 * p.gravity * stepPerSize(cell, axis) * fall * rise[axis];
    return { x: push('x'), y: push('y') };
  },

  update: (discharge, push, loss) => minus(plus(discharge, push), loss),
  turnBefore: (discharge) => discharge,

  /** Both turn the discharge, at f + u tan(φ) / R, here for the whole step. */
  turnAfter(discharge, cell, p, velocity) {
    if (!p.spherical) return discharge;
    const { x, y } = discharge;
    const bend = cell.dt * cell.curvature * velocity.x;
    if (p.coriolis === undefined) return { x: x + bend * y, y: y - bend * x };
    const { cosine, sine } = trapezoidalTurn(
      0.5 * (bend + cell.dt * p.coriolis * cell.sinLatitude),
    );
    return { x: cosine * x + sine * y, y: cosine * y - sine * x };
  },
};
