/** Finds what lies round each patch. The result is the plan that ghost filling follows. */
import { emptyQuadrant, findNeighbour, type Connectivity } from './connectivity.js';
import { childTowards } from './forest.js';
import { COARSER, DIRECTIONS, FINER, OUTSIDE, SAME, type Storage } from '../patch/storage.js';

export const DIRECTION_X = [-1, 0, 1, -1, 0, 1, -1, 0, 1] as const;
export const DIRECTION_Y = [-1, -1, -1, 0, 0, 0, 1, 1, 1] as const;

/** The first index, and one past the last, of the zone at offset -1, 0 or 1 from a square. */
export const zoneFrom = (offset: number, size: number, depth: number): number =>
  offset < 0 ? -depth : offset * size;
export const zoneTo = (offset: number, size: number, depth: number): number =>
  offset > 0 ? size + depth : (offset + 1) * size;

/** Whether three blocks meet in some direction, so that there is no patch and no boundary. */
export function isMissingCorner({ contact }: Storage, slot: number, direction: number): boolean {
  const centre = DIRECTIONS * slot + 4;
  const [dx, dy] = [DIRECTION_X[direction], 3 * DIRECTION_Y[direction]];
  return (
    contact[centre + dx + dy] === OUTSIDE &&
    contact[centre + dx] !== OUTSIDE &&
    contact[centre + dy] !== OUTSIDE
  );
}

const other = emptyQuadrant();

/** What each child is called after one turn. */
const TURNED_CHILD = [1, 3, 0, 2];

function turnedChild(child: number, turns: number): number {
  for (let turn = 0; turn < turns; turn++) child = TURNED_CHILD[child];
  return child;
}

/** Two finer neighbours are listed in ascending order along our face; a single one, twice. */
export function linkPatch(storage: Storage, connectivity: Connectivity, slot: number): void {
  const { nodes, contact, neighbours } = storage;
  const quadrant = storage.quadrant(slot);
  for (let direction = 0; direction < DIRECTIONS; direction++) {
    const dx = DIRECTION_X[direction];
    const dy = DIRECTION_Y[direction];
    const at = DIRECTIONS * slot + direction;
    const turns = findNeighbour(connectivity, quadrant, dx, dy, other);
    storage.turns[at] = Math.max(turns, 0);
    if (turns < 0) {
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
      neighbours[2 * at] = -1 - nodes[entry + turnedChild(first, turns)];
      neighbours[2 * at + 1] = -1 - nodes[entry + turnedChild(second, turns)];
    }
  }
}
