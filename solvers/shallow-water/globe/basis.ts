/**
 * The basis of the whole sphere. The discharge is a vector in space that is kept level, and each face
 * has its own normal and tangent (after Calhoun, Helzel and LeVeque 2008).
 */
import { along, AXES, cross, dot, faceOf, minus, norm, plus } from '../../toolkit.js';
import { sumOfFour, times, type Axis, type Point, type Vector } from '../../toolkit.js';
import type { Basis, Loss } from '../basis.js';
import type { Flux } from '../corrections.js';
import { trapezoidalTurn } from '../sources.js';
import { isWet, isWetAtRest, type WaterCell, type WaterParameters } from '../water.js';

/** The discharge's x points to 0° E on the equator, its y to 90° E, and its z to the north pole. */
export type GlobeWater = { eta: number; hx: number; hy: number; hz: number };

export type GlobeParameters = WaterParameters & {
  /** The unit vector about which the planet turns. */
  spinAxis: readonly number[];
};

/** Both are the same from either side of a seam, but for the sign of the tangent. */
function frame(face: WaterCell, _: WaterParameters, axis: Axis): { tangent: Point; nu: number } {
  const { normal, length } = faceOf(face, axis);
  const before = along(face, axis, -1);
  const tangent = cross(plus(before.up, face.up), normal);
  return {
    tangent: times(1 / norm(tangent), tangent),
    nu: face.dt * length * Math.max(before.perArea, face.perArea),
  };
}

/** The faces of the other direction lie along the line between the two cells' centres. */
function slant(face: WaterCell, _: WaterParameters, axis: Axis): ReturnType<Basis['sideways']> {
  const { normal, length } = faceOf(face, axis);
  const line = minus(face.up, along(face, axis, -1).up);
  const size = norm(line);
  const aside = dot(line, face.once(frame, axis).tangent) / size;
  return {
    nuAcross: (face.dt * size) / (length * dot(line, normal)),
    skew: axis === 'x' ? -aside : aside,
  };
}

const normal: Basis['normal'] = (vector, face, axis) => dot(vector, faceOf(face, axis).normal);
const tangent: Basis['tangent'] = (vector, face, axis) =>
  dot(vector, face.once(frame, axis).tangent);
const level: Basis['level'] = (vector, { up }) => minus(vector, times(dot(vector, up), up));

function loss(cell: WaterCell, axis: Axis, fluxes: Flux[]): Loss {
  const [into, out] = fluxes.map((flux, k) => {
    const face = along(cell, axis, k);
    const weight = cell.dt * cell.perArea * faceOf(face, axis).length;
    const momentum = plus(
      times(weight * flux.normal, faceOf(face, axis).normal),
      times(weight * flux.tangent, face.once(frame, axis).tangent),
    );
    return { mass: weight * flux.mass, momentum };
  });
  return { mass: out.mass - into.mass, momentum: minus(out.momentum, into.momentum) };
}

/** Half a step of the Coriolis force. Dropping the upward part stands for all the metric terms. */
function halfTurn(discharge: Vector, cell: WaterCell, p: WaterParameters): Vector {
  const kept = level(discharge, cell) as Point;
  if (p.coriolis === undefined) return kept;
  const [x, y, z] = (p as GlobeParameters).spinAxis;
  const { cosine, sine } = trapezoidalTurn(0.25 * cell.dt * p.coriolis * dot(cell.up, { x, y, z }));
  return plus(times(cosine, kept), times(sine, cross(kept, cell.up)));
}

export const GLOBE: Basis = {
  components: ['hx', 'hy', 'hz'],
  zero: { x: 0, y: 0, z: 0 },
  discharge: ({ hx, hy, hz }) => ({ x: hx, y: hy, z: hz }),
  fieldsOf: ({ x, y, z }) => ({ hx: x, hy: y, hz: z as number }),
  storesDischarge: true,
  squaredNorm: (vector) => norm(vector) * norm(vector),
  largestPart: norm,
  level,
  normal,
  tangent,
  widening: () => 1,
  nu: (face, axis) => face.once(frame, axis).nu,
  sideways: (face, axis) => face.once(slant, axis),
  loss,

  /**
   * Opposite faces are not parallel, so even a uniform stream flows out of one pair and into the
   * other. That is no wave, so the cell's own flux is taken off.
   */
  carried(cell, axis, { fluxes, second }, { discharge, velocity }) {
    const waves = fluxes.map((flux, k) => {
      const face = along(cell, axis, k);
      const q = normal(discharge, face, axis);
      return {
        mass: flux.mass + second[k].mass - q,
        normal: flux.normal + second[k].normal - q * normal(velocity, face, axis),
        tangent: flux.tangent - q * tangent(velocity, face, axis),
      };
    });
    return loss(cell, axis, waves);
  },

  rate(cell, speeds) {
    const swept = AXES.map((axis) =>
      Math.max(
        ...speeds[axis].map((speed, k) => speed * faceOf(along(cell, axis, k), axis).length),
      ),
    );
    return Math.max(...swept) * cell.perArea;
  },

  bedPush(cell, fall, rise, p) {
    const [x, y] = AXES.map((axis) => {
      const [before, after] = [0, 1]
        .map((k) => faceOf(along(cell, axis, k), axis))
        .map((face) => times(face.length, face.normal));
      const push = 0.125 * p.gravity * cell.dt * cell.perArea * fall * rise[axis];
      return times(push, plus(before, after));
    });
    return plus(x, y);
  },

  update: (discharge, push, lost) => plus(discharge, minus(push, lost)),
  turnBefore: halfTurn,
  turnAfter: halfTurn,

  /**
   * A cell's bed is not quite the mean of its children's, so four cells of land may make one of sea.
   * That one takes its surface at rest.
   */
  parentSurface(eta, aux, children, p) {
    const hasWater = children.some((child) => isWet(child, p) || isWetAtRest(child.aux, p));
    return hasWater ? eta : Math.max(aux.bed, aux.still);
  },

  /** The four children differ in area, so in open water their surface is moved until the volume is kept. */
  childSurfaces(surfaces, parent, children, p) {
    const excess =
      sumOfFour(surfaces.map((eta, k) => (eta - parent.state.eta) * children[k].area)) /
      sumOfFour(children.map(({ area }) => area));
    const isOpen =
      isWet(parent, p) &&
      surfaces.every((eta, k) => eta - children[k].aux.bed > p.dryDepth + Math.abs(excess));
    return surfaces.map((eta) => eta - (isOpen ? excess : 0));
  },
};
