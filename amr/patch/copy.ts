import type { Storage } from './storage.js';

/** The first i, one past the last, and likewise j. */
export type Rectangle = readonly [number, number, number, number];

/** The cells of a square within `depth` of each side, in the order of `SIDES`. */
export const stripsOf = (size: number, depth: number): Rectangle[] => [
  [0, depth, 0, size],
  [size - depth, size, 0, size],
  [0, size, 0, depth],
  [0, size, size - depth, size],
];

/** Copies a rectangle of some planes out to a flat list, or in from it. Returns the list's next place. */
export function moveCells(
  { words, layout: { stride, plane } }: Storage,
  origin: number,
  planes: number,
  [i0, i1, j0, j1]: Rectangle,
  values: Float64Array,
  at: number,
  way: 'out' | 'in',
): number {
  for (let k = 0; k < planes; k++) {
    for (let j = j0; j < j1; j++) {
      const row = origin + k * plane + j * stride;
      if (way === 'out') for (let i = i0; i < i1; i++) values[at++] = words[row + i];
      else for (let i = i0; i < i1; i++) words[row + i] = values[at++];
    }
  }
  return at;
}
