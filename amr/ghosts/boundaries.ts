/** Ghost cells beyond a physical boundary, or in a corner that has no block. */
import type { Boundary } from '../geometry/geometry.js';
import { CELL_METRICS, GHOSTS, type Layout } from '../patch/layout.js';
import { DIRECTION_X, DIRECTION_Y } from '../forest/neighbours.js';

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

/** On a mapped domain: reflects the vectors in the ghosts of one side about the boundary's faces. */
export function reflectSide(
  words: Float64Array,
  layout: Layout,
  state: number,
  metrics: number,
  side: number,
): void {
  const { size, stride, plane } = layout;
  const [across, along] = side < 2 ? [1, stride] : [stride, 1];
  const normals = metrics + plane * CELL_METRICS[side < 2 ? 'westNormal' : 'southNormal'];
  for (const components of layout.vectors) {
    for (let n = -GHOSTS; n < size + GHOSTS; n++) {
      const normal = normals + n * along + (side & 1 ? size * across : 0);
      for (let layer = 0; layer < GHOSTS; layer++) {
        const cell = state + n * along + (side & 1 ? size + layer : -1 - layer) * across;
        let through = 0;
        for (let k = 0; k < components.length; k++)
          through += words[cell + components[k] * plane] * words[normal + k * plane];
        for (let k = 0; k < components.length; k++)
          words[cell + components[k] * plane] -= 2 * through * words[normal + k * plane];
      }
    }
  }
}

/**
 * Where three blocks meet, the ghosts in the corner repeat the cells inside, mirrored in the corner
 * point. A mean of cells would be no state that the solver made, and need not be at rest when they are.
 */
export function fillCorner(
  words: Float64Array,
  { stride, plane }: Layout,
  origin: number,
  planes: number,
  size: number,
  direction: number,
): void {
  const [east, north] = [DIRECTION_X[direction], DIRECTION_Y[direction] * stride];
  const corner = origin + (east > 0 ? size - 1 : 0) + (north > 0 ? (size - 1) * stride : 0);
  for (let first = corner, k = 0; k < planes; k++, first += plane) {
    for (let b = 1; b <= GHOSTS; b++) {
      for (let a = 1; a <= GHOSTS; a++)
        words[first + a * east + b * north] = words[first + (1 - a) * east + (1 - b) * north];
    }
  }
}
