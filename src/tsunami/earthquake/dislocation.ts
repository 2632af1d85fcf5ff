// A subfault placed on the map, as a function from position to uplift.
import { RADIANS } from '../../../amr/index.js';
import { InputError } from '../../errors.js';
import {
  areaOf,
  areaVector,
  eastScale,
  flatten,
  isTriangle,
  nearest,
  northScale,
  REFERENCE_POINTS,
  topDepthOf,
  type Ground,
  type Point,
  type Rectangle,
  type Slip,
  type Subfault,
  type Triangle,
} from '../../formats/faults/subfault.js';
import type { Extent } from '../../grids/grid.js';
import { okadaUplift, type PlaneSlip } from './okada.js';
import { polygonUplift } from './polygon.js';

export interface Medium extends Ground {
  poisson: number;
  /** Longitudes are expressed within half a turn of this one. */
  centreLongitude: number;
}

export interface Dislocation {
  /** The box around its outline on the map. */
  footprint: Extent;
  top: number;
  bottom: number;
  area: number;
  /** `metresPerX` is `eastScale` at y, which the caller works out once for a row. */
  uplift(x: number, y: number, metresPerX: number): number;
}

/** A subfault in metres about its origin on the map, with x along strike and y to the left. */
interface Shape {
  origin: { x: number; y: number };
  strike: number;
  corners: Point[];
  uplift(along: number, left: number): number;
}

/** Sines and cosines below this make a triangle level or vertical. */
const FLAT = 1e-3;
/** Metres from the line where a fault meets the seabed. */
const ON_TRACE = 0.01;
const BESIDE_TRACE = 0.1;

function planeSlip({ slip, rake }: Slip, dip: number, { poisson }: Medium): PlaneSlip {
  return {
    sinDip: Math.sin(dip),
    cosDip: Math.cos(dip),
    strikeSlip: slip * Math.cos(rake * RADIANS),
    dipSlip: slip * Math.sin(rake * RADIANS),
    elasticRatio: 1 - 2 * poisson,
  };
}

/** The map is flattened about the middle of the bottom edge, as GeoClaw does it. */
function rectangleShape(rectangle: Rectangle, medium: Medium): Shape {
  const { length, width } = rectangle;
  const strike = rectangle.strike * RADIANS;
  const top = Math.max(topDepthOf(rectangle), 0);
  const fault = { ...planeSlip(rectangle, rectangle.dip * RADIANS, medium), length, width, top };
  const breadth = width * fault.cosDip;
  const point = REFERENCE_POINTS[rectangle.reference];
  const [east, north] = toMap(strike, (0.5 - point.along) * length, (point.down - 1) * breadth);
  return {
    origin: {
      x: rectangle.x + east / eastScale(medium, rectangle.y),
      y: rectangle.y + north / northScale(medium),
    },
    strike,
    corners: [-length / 2, length / 2].flatMap((x) => [
      { x, y: breadth, depth: top },
      { x, y: 0, depth: top + width * fault.sinDip },
    ]),
    uplift: (along, left) => okadaUplift(fault, along, left - breadth),
  };
}

function triangleShape(triangle: Triangle, medium: Medium): Shape {
  const { centre, local } = flatten(triangle, medium);
  const normal = areaVector(local);
  const [east, north, up] = normal.map((part) => part / Math.hypot(...normal));
  const level = Math.hypot(east, north) < FLAT;
  const vertical = Math.abs(up) < FLAT;
  if ((level || vertical) && triangle.strike === undefined) {
    throw new InputError(
      `the triangle at (${centre.x}, ${centre.y}) is ${level ? 'level' : 'vertical'}, so its rake has no fixed meaning`,
      { key: 'fault' },
      'Give it a `strike`.',
    );
  }
  const stated = (triangle.strike ?? 0) * RADIANS;
  // The normal must point into the hanging wall: upwards, and to the right of strike.
  const side = Math.sign(vertical ? east * Math.cos(stated) - north * Math.sin(stated) : up) || 1;
  const strike = east === 0 && north === 0 ? stated : Math.atan2(-side * north, side * east);
  const rake = triangle.rake + (level ? (strike - stated) / RADIANS : 0);
  const [sin, cos] = [Math.sin(strike), Math.cos(strike)];
  const corners = (side > 0 ? local : local.toReversed()).map(({ x, y, depth }) => ({
    x: x * sin + y * cos,
    y: y * sin - x * cos,
    depth,
  }));
  const dip = Math.atan2(Math.hypot(east, north), side * up);
  const fault = { ...planeSlip({ slip: triangle.slip, rake }, dip, medium), vertices: corners };
  const uplift = (along: number, left: number): number => polygonUplift(fault, along, left);
  return { origin: centre, strike, corners, uplift };
}

function toMap(strike: number, along: number, left: number): [east: number, north: number] {
  const [sin, cos] = [Math.sin(strike), Math.cos(strike)];
  return [along * sin - left * cos, along * cos + left * sin];
}

/** The uplift jumps at the trace of a surface-breaking fault, so there take the two sides' mean. */
function acrossTrace({ corners, uplift }: Shape): Shape['uplift'] {
  const trace = corners.find(({ depth }) => depth < ON_TRACE)?.y;
  if (trace === undefined) return uplift;
  return (along, left) =>
    Math.abs(left - trace) < ON_TRACE
      ? (uplift(along, trace - BESIDE_TRACE) + uplift(along, trace + BESIDE_TRACE)) / 2
      : uplift(along, left);
}

export function placeSubfault(subfault: Subfault, medium: Medium): Dislocation {
  const shape = isTriangle(subfault)
    ? triangleShape(subfault, medium)
    : rectangleShape(subfault, medium);
  const x0 = nearest(medium, shape.origin.x, medium.centreLongitude);
  const y0 = shape.origin.y;
  const metresPerY = northScale(medium);
  const outline = shape.corners.map(({ x, y }) => toMap(shape.strike, x, y));
  const ys = outline.map(([, north]) => y0 + north / metresPerY);
  const xs = outline.map(([east], k) => x0 + east / eastScale(medium, ys[k]));
  const depths = shape.corners.map(({ depth }) => depth);
  const area = areaOf(subfault, medium);
  const uplift = acrossTrace(shape);
  const [sin, cos] = [Math.sin(shape.strike), Math.cos(shape.strike)];
  return {
    footprint: { x: [Math.min(...xs), Math.max(...xs)], y: [Math.min(...ys), Math.max(...ys)] },
    top: Math.min(...depths),
    bottom: Math.max(...depths),
    area,
    uplift(x, y, metresPerX) {
      const east = (x - x0) * metresPerX;
      const north = (y - y0) * metresPerY;
      return uplift(east * sin + north * cos, north * sin - east * cos);
    },
  };
}
