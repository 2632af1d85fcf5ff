/** Vectors in a plane or in space. Whether one has a `z` is known when a kernel is compiled. */
import type { Point } from './toolkit.js';

export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z?: number;
}

/** The vector with the same components as `like`, each given by its name. */
function vectorLike<V extends Vector>(like: V, component: (name: keyof Point) => number): V {
  const [x, y] = [component('x'), component('y')];
  return ('z' in like ? { x, y, z: component('z') } : { x, y }) as V;
}

export const plus = <V extends Vector>(a: V, b: V): V =>
  vectorLike(a, (name) => (a as Point)[name] + (b as Point)[name]);

export const minus = <V extends Vector>(a: V, b: V): V =>
  vectorLike(a, (name) => (a as Point)[name] - (b as Point)[name]);

export const times = <V extends Vector>(factor: number, a: V): V =>
  vectorLike(a, (name) => factor * (a as Point)[name]);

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
