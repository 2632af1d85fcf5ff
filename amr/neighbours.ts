/** Finds what lies round each patch. The result is the plan that ghost filling follows. */
import { emptyQuadrant, findNeighbour, type Connectivity } from './connectivity.js';
import { childTowards } from './forest.js';
import { COARSER, DIRECTIONS, FINER, OUTSIDE, SAME, type Storage } from './storage.js';

export const DIRECTION_X = [-1, 0, 1, -1, 0, 1, -1, 0, 1] as const;
export const DIRECTION_Y = [-1, -1, -1, 0, 0, 0, 1, 1, 1] as const;

const other = emptyQuadrant();

/** Two finer neighbours are listed in ascending order along the face; a single one, twice. */
export function linkPatch(storage: Storage, connectivity: Connectivity, slot: number): void {
  const { nodes, contact, neighbours } = storage;
  const quadrant = storage.quadrant(slot);
  for (let direction = 0; direction < DIRECTIONS; direction++) {
    const dx = DIRECTION_X[direction];
    const dy = DIRECTION_Y[direction];
    const at = DIRECTIONS * slot + direction;
    if (!findNeighbour(connectivity, quadrant, dx, dy, other)) {
      contact[at] = OUTSIDE;
      neighbours[2 * at] = neighbours[2 * at + 1] = slot;
      continue;
    }
    let entry = nodes[other.block];
    let depth = 0;
    while (entry >= 0 && depth < other.level) entry = nodes[entry + childTowards(other, depth++)];
    if (entry < 0) {
      contact[at] = depth === other.level ? SAME : COARSER;
      neighbours[2 * at] = neighbours[2 * at + 1] = -1 - entry;
    } else {
      const first = (dx < 0 ? 1 : 0) + (dy < 0 ? 2 : 0);
      const second = first + (dx === 0 ? 1 : dy === 0 ? 2 : 0);
      contact[at] = FINER;
      neighbours[2 * at] = -1 - nodes[entry + first];
      neighbours[2 * at + 1] = -1 - nodes[entry + second];
    }
  }
}
