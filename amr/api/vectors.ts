/** Vectors in a plane or in space. Whether one has a `z` is known when a kernel is compiled. */
import type { Point } from './cell.js';

export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z?: number;
}

export const plus = <V extends Vector>(a: V, b: V): V =>
  ('z' in a
    ? { x: a.x + b.x, y: a.y + b.y, z: (a as Point).z + (b as Point).z }
    : { x: a.x + b.x, y: a.y + b.y }) as V;

export const minus = <V extends Vector>(a: V, b: V): V =>
  ('z' in a
    ? { x: a.x - b.x, y: a.y - b.y, z: (a as Point).z - (b as Point).z }
    : { x: a.x - b.x, y: a.y - b.y }) as V;

export const times = <V extends Vector>(k: number, a: V): V =>
  ('z' in a ? { x: k * a.x, y: k * a.y, z: k * (a as Point).z } : { x: k * a.x, y: k * a.y }) as V;

export function dot(a: Vector, b: Vector): number {
  const inPlane = a.x * b.x + a.y * b.y;
  return 'z' in a && 'z' in b ? inPlane + (a as Point).z * (b as Point).z : inPlane;
}

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

export const cross = (a: Point, b: Point): Point => ({
  x: a.y * b.z - a.z * b.y,
  y: a.z * b.x - a.x * b.z,
  z: a.x * b.y - a.y * b.x,
});
