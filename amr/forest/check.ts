/** The forest's invariants. The check is slow, and is meant for tests and for debugging. */
import { COARSER, DIRECTIONS, FINER, OUTSIDE, SAME, type Storage } from '../patch/storage.js';
import {
  childOf,
  emptyQuadrant,
  findNeighbour,
  MAX_LEVEL,
  type Connectivity,
  type Quadrant,
} from './connectivity.js';
import { DIRECTION_X, DIRECTION_Y } from './neighbours.js';

const nameOf = ({ block, level, x, y }: Quadrant): string =>
  `(${x}, ${y}) on level ${level} of block ${block}`;

/** In Morton order each leaf starts where the one before it ends, so they tile the blocks. */
function checkTiling(quadrants: Quadrant[], blocks: number): void {
  const areaOn = (level: number): bigint => 4n ** BigInt(MAX_LEVEL - level);
  let next = 0n;
  for (const quadrant of quadrants) {
    const { block, level, x, y } = quadrant;
    let index = BigInt(block);
    for (let bit = level - 1; bit >= 0; bit--)
      index = 4n * index + BigInt(((x >> bit) & 1) + 2 * ((y >> bit) & 1));
    if (index * areaOn(level) !== next)
      throw new Error(`leaf ${nameOf(quadrant)} is out of Morton order`);
    next += areaOn(level);
  }
  if (next !== BigInt(blocks) * areaOn(0)) throw new Error('the leaves do not cover the blocks');
}

/**
 * Throws unless the leaves tile the blocks in Morton order, are balanced across faces and corners,
 * and list their true neighbours. It finds those by their coordinates, without the tree.
 */
export function checkForest(
  storage: Storage,
  connectivity: Connectivity,
  leaves: Int32Array,
): void {
  const quadrants = Array.from(leaves, (slot) => storage.quadrant(slot));
  checkTiling(quadrants, connectivity.blocks);
  const slots = new Map(quadrants.map((quadrant, k) => [nameOf(quadrant), leaves[k]]));

  /** The leaf of some level that holds the quadrant of the same size as `from`, in a direction. */
  const leafBeside = (
    from: Quadrant,
    dx: number,
    dy: number,
    level: number,
  ): number | undefined => {
    const other = emptyQuadrant();
    findNeighbour(connectivity, from, dx, dy, other);
    const shift = other.level - level;
    return slots.get(nameOf({ ...other, level, x: other.x >> shift, y: other.y >> shift }));
  };

  quadrants.forEach((quadrant, k) => {
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const [dx, dy] = [DIRECTION_X[direction], DIRECTION_Y[direction]];
      const at = DIRECTIONS * leaves[k] + direction;
      const kind = storage.contact[at];
      const exists = findNeighbour(connectivity, quadrant, dx, dy, emptyQuadrant()) >= 0;
      const level = quadrant.level + [COARSER, SAME, FINER].indexOf(kind) - 1;
      const isListed = (which: number): boolean => {
        const listed = storage.neighbours[2 * at + which];
        if (kind === OUTSIDE || !exists) return kind === OUTSIDE && !exists && listed === leaves[k];
        if (kind !== FINER) return listed === leafBeside(quadrant, dx, dy, level);
        const [i, j] = [dx, dy].map((offset) => (offset === 0 ? which : +(offset > 0)));
        return listed === leafBeside(childOf(quadrant, i + 2 * j), dx, dy, level);
      };
      // No kind of contact spans two levels, so this checks the balance too.
      if (!isListed(0) || !isListed(1))
        throw new Error(`leaf ${nameOf(quadrant)} has a wrong neighbour towards (${dx}, ${dy})`);
    }
  });
}
