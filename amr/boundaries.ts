/** Ghost cells beyond a physical boundary. */
import type { Boundary } from './geometry.js';
import { GHOSTS, type Layout } from './layout.js';

/**
 * Fills the ghosts of one side of a square of `size` cells, corners included: a wall mirrors the
 * cells inside and any other boundary repeats the last one. `flipped` marks planes that change sign.
 */
export function extendSide(
  words: Float64Array,
  { stride, plane }: Layout,
  origin: number,
  planes: number,
  size: number,
  side: number,
  boundary: Boundary,
  flipped?: readonly boolean[],
): void {
  const across = side < 2 ? 1 : stride;
  const along = side < 2 ? stride : 1;
  const outward = side & 1 ? across : -across;
  const isWall = boundary === 'wall';
  for (let k = 0; k < planes; k++) {
    const sign = isWall && flipped?.[k] ? -1 : 1;
    const edge = origin + k * plane + (side & 1 ? (size - 1) * across : 0) - GHOSTS * along;
    for (let layer = 0; layer < GHOSTS; layer++) {
      let from = isWall ? edge - layer * outward : edge;
      let to = edge + (layer + 1) * outward;
      for (let n = size + 2 * GHOSTS; n > 0; n--, from += along, to += along) {
        words[to] = sign * words[from];
      }
    }
  }
}
