/** What the models read off one column of water, and how far dispersion acts in it. */
import { along, clamp, faceNeighbours, perSize, type Axis, type Vector } from '../toolkit.js';
import { depthOf, perDepth } from '../shallow-water/index.js';
import { curvatures, faceMean, gradient } from './differences.js';
import type { DispersiveCell, DispersiveParameters } from './state.js';

/** Dispersion comes in between minDepth and this many times it, and goes out likewise above breakingSlope. */
const BAND = 1.5;
const LEAST_DEPTH_IN_DRY_DEPTHS = 10;
/** It fades towards an open side over this many depths, or this share of the domain if that is less. */
const FADING_DEPTHS = 4;
const FADING_SHARE = 1 / 8;
const LEAST_SHARPENING = 0.75;
/** A jump across an open side under this share of the wave is a solve's error, in a wave along the side. */
const LEAST_JUMP = 0.005;
/** A smaller share counts as none. */
const LEAST_SHARE = 1e-3;

export const surfaceOf = (cell: DispersiveCell): number => cell.state.eta;
export const bedOf = (cell: DispersiveCell): number => cell.aux.bed;

export function velocityOf(cell: DispersiveCell, p: DispersiveParameters): Vector {
  const perH = perDepth(depthOf(cell), p);
  return { x: cell.state.hu * perH, y: cell.state.hv * perH };
}

export function smoothStep(from: number, to: number, value: number): number {
  const t = clamp((value - from) * (1 / (to - from)), 0, 1);
  return t * t * (3 - 2 * t);
}

/**
 * From 1 in open water down to 0 in the shallows, beside dry cells and in breaking waves. It is
 * continuous in the state, since a switch that flips sends out short waves each time.
 */
export function shareOf(cell: DispersiveCell, p: DispersiveParameters): number {
  const corners = [cell.at(-1, -1), cell.at(1, -1), cell.at(-1, 1), cell.at(1, 1)];
  const shallowest = Math.min(...[cell, ...faceNeighbours(cell), ...corners].map(depthOf));
  const least = Math.max(p.minDepth, LEAST_DEPTH_IN_DRY_DEPTHS * p.dryDepth);
  const { x, y } = gradient(cell, surfaceOf);
  const [fading, breaking] = [p.breakingSlope ** 2, (BAND * p.breakingSlope) ** 2];
  const share =
    smoothStep(least, BAND * least, shallowest) * (1 - smoothStep(fading, breaking, x * x + y * y));
  return share > LEAST_SHARE ? share : 0;
}

/** Along the face's own axis, in the domain's units. */
function distanceToOpenSide(face: DispersiveCell, p: DispersiveParameters, axis: Axis): number {
  const { from, to } = p.openSides[axis];
  const at = face.corner[axis];
  return Math.min(from === undefined ? Infinity : at - from, to === undefined ? Infinity : to - at);
}

/** Whether a face is part of an open side that holds the surface beyond it at another level than the cell's. */
export function isRadiating(face: DispersiveCell, p: DispersiveParameters, axis: Axis): boolean {
  const before = along(face, axis, -1);
  const isSide =
    distanceToOpenSide(face, p, axis) < 0.5 * (face.corner[axis] - before.corner[axis]);
  const heights = [before, face].flatMap((cell) =>
    [-1, 0, 1].map((k) =>
      Math.abs(along(cell, axis === 'x' ? 'y' : 'x', k).state.eta - p.seaLevel),
    ),
  );
  const jump = Math.abs(face.state.eta - before.state.eta);
  return isSide && jump > LEAST_JUMP * Math.max(...heights);
}

/**
 * From 1 down to 0 as a face nears an open side across its own axis. A wave then turns into one of
 * shallow water, which can leave, while one that runs along the side keeps its dispersion.
 */
export function opennessOf(face: DispersiveCell, p: DispersiveParameters, axis: Axis): number {
  const { from, to, extent } = p.openSides[axis];
  if (from === undefined && to === undefined) return 1;
  const metres = p.openSides.metres * (axis === 'x' ? Math.sqrt(1 - face.sinLatitude ** 2) : 1);
  const depth = Math.max(faceMean(face, axis, depthOf), p.dryDepth);
  return smoothStep(
    0,
    Math.min((FADING_DEPTHS * depth) / metres, FADING_SHARE * extent),
    distanceToOpenSide(face, p, axis),
  );
}

/**
 * What the shallow-water step adds to the difference across a face, given four values in a row. In short
 * waves dispersion cancels most of that step's pressure, so without the same addition its error would be
 * many times the step's own. At κ radians a cell and Courant number ν, it is the share κ² (1 - ν + ν²) / 4,
 * or κ² (2 + ν²) / 12 with the fourth-order scheme.
 *
 * `spare` is the share of the pressure that the model leaves to the shortest waves. With none, they would
 * grow wherever the step's limiter takes back some of its addition.
 */
export function sharpening(
  face: DispersiveCell,
  p: DispersiveParameters,
  axis: Axis,
  values: number[],
  spare: number,
): number {
  const before = along(face, axis, -1);
  const share = Math.min(before.once(shareOf), face.once(shareOf));
  const celerity = Math.sqrt(p.gravity * faceMean(face, axis, depthOf));
  const courant = Math.min((before.state.lag + face.state.lag) * celerity * perSize(face, axis), 1);
  // The values beyond an open side are no part of the wave.
  const isInside =
    distanceToOpenSide(face, p, axis) > 1.5 * (face.corner[axis] - before.corner[axis]);
  const thirdDifference = isInside ? values[3] - values[0] - 3 * (values[2] - values[1]) : 0;
  const safety = Math.min(LEAST_SHARPENING + 2 * spare, 1);
  const added = p.fourthOrder === true ? (2 + courant * courant) / 3 : 1 - courant * (1 - courant);
  return -0.25 * share * safety * added * thirdDifference;
}

/** The two quadratic forms in Q1: (∇·u)² + v_x u_y - u_x v_y, and u·(u·∇)∇b. */
export function strainOf(
  cell: DispersiveCell,
  p: DispersiveParameters,
): { stretch: number; bend: number } {
  const u = gradient(cell, (other) => other.once(velocityOf).x);
  const v = gradient(cell, (other) => other.once(velocityOf).y);
  const { x, y } = cell.once(velocityOf);
  const bed = curvatures(cell, bedOf);
  // A kink in the bed is a curvature of one over the cell size, which no model of this order can bear.
  const most = (x * x + y * y) * perDepth(depthOf(cell), p);
  const bend = x * x * bed.xx + y * y * bed.yy + 2 * x * y * bed.xy;
  return { stretch: (u.x + v.y) ** 2 + (v.x * u.y - u.x * v.y), bend: clamp(bend, -most, most) };
}
