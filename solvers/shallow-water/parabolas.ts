/** Interpolation between levels for the fourth-order scheme. A limited slope would clip every crest. */
import type { Parent } from '../toolkit.js';
import type { Children } from './basis.js';
import { GENTLE_RATIO, SMOOTH_SHARE } from './taylor.js';
import { depthOf, type WaterAux, type WaterParameters, type WaterState } from './water.js';

type WaterParent = Parent<WaterState, WaterAux>;

const OFFSETS = [-1, 0, 1];
/** Second differences on cells twice as wide are four times the children's. */
const MOST_BEND = 4 * SMOOTH_SHARE;

/** Whether the surface round a parent is smooth, and the bed gentle under it and its children. */
export function isSmoothAround(
  parent: WaterParent,
  children: Children,
  p: WaterParameters,
): boolean {
  const { eta } = parent.state;
  const h = depthOf(parent);
  const depths = [
    ...OFFSETS.flatMap((i) => OFFSETS.map((j) => depthOf(parent.at(i, j)))),
    ...children.map(({ aux }) => eta - aux.bed),
  ];
  const bend = (i: number, j: number): number =>
    Math.abs(parent.at(i, j).state.eta + parent.at(-i, -j).state.eta - 2 * eta);
  return (
    Math.min(...depths) > p.dryDepth &&
    Math.max(...depths) < GENTLE_RATIO * h &&
    h < GENTLE_RATIO * Math.min(...depths) &&
    Math.max(bend(1, 0), bend(0, 1), 0.5 * bend(1, 1), 0.5 * bend(1, -1)) < MOST_BEND * h
  );
}

/** The children's means of the parabolic surface that has the means of the nine cells. They keep the parent's. */
export function parabolic(parent: WaterParent, children: Children, field: string): number[] {
  const at = (i: number, j: number): number => parent.at(i, j).state[field];
  const alongX = 0.125 * (at(1, 0) - at(-1, 0));
  const alongY = 0.25 * (at(0, 1) - at(0, -1));
  const twist = (1 / 64) * (at(1, 1) + at(-1, -1) - (at(1, -1) + at(-1, 1)));
  const rows = children[0].area + children[2].area;
  const down = alongY * (children[2].area / rows);
  const up = alongY * (children[0].area / rows);
  return [
    twist - (alongX + down),
    alongX - down - twist,
    up - alongX - twist,
    twist + (alongX + up),
  ].map((offset) => at(0, 0) + offset);
}
