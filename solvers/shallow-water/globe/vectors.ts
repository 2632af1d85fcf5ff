/** Vectors in space. */
import type { Point } from '../../../amr/api/index.js';

export const dot = (a: Point, b: Point): number => a.x * b.x + a.y * b.y + a.z * b.z;
export const sizeOf = (a: Point): number => Math.sqrt(dot(a, a));
export const times = (k: number, { x, y, z }: Point): Point => ({ x: k * x, y: k * y, z: k * z });
export const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y, z: a.z + b.z });
export const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y, z: a.z - b.z });
export const cross = (a: Point, b: Point): Point => ({
  x: a.y * b.z - a.z * b.y,
  y: a.z * b.x - a.x * b.z,
  z: a.x * b.y - a.y * b.x,
});

/** The part of a vector that is level, given the unit vector that points up. */
export const levelPart = (a: Point, up: Point): Point => minus(a, times(dot(a, up), up));

/** The unit vectors to the east and the north of a point, which is given in degrees. */
export function compassAt(longitude: number, latitude: number): [east: Point, north: Point] {
  const [lambda, phi] = [longitude, latitude].map((degrees) => (degrees * Math.PI) / 180);
  const [sine, cosine] = [Math.sin(lambda), Math.cos(lambda)];
  return [
    { x: -sine, y: cosine, z: 0 },
    { x: -Math.sin(phi) * cosine, y: -Math.sin(phi) * sine, z: Math.cos(phi) },
  ];
}
