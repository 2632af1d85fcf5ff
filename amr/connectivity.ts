/** How the root quadtrees (blocks) are joined. Topology is all in integers. */

/** A square of a block: `x` and `y` count squares of its level from the block's lower left. */
export interface Quadrant {
  block: number;
  level: number;
  x: number;
  y: number;
}

/** The block across a face, and the anticlockwise quarter turns from our axes to its own. */
export interface FaceLink {
  block: number;
  turns: number;
}

/** Positions within a block stay below 2^24, so 32-bit operators are safe on them. */
export const MAX_LEVEL = 24;

export interface Connectivity {
  blocks: number;
  /** Four to a block, in the order of `SIDES`; none at a physical boundary. */
  links: readonly (FaceLink | undefined)[];
}

/** `columns` × `rows` blocks, numbered row by row from the lower left. */
export function brick(columns: number, rows: number, wrapX: boolean, wrapY: boolean): Connectivity {
  const link = (column: number, row: number): FaceLink | undefined => {
    const x = wrapX ? (column + columns) % columns : column;
    const y = wrapY ? (row + rows) % rows : row;
    const inside = x >= 0 && x < columns && y >= 0 && y < rows;
    return inside ? { block: y * columns + x, turns: 0 } : undefined;
  };
  const links = [];
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      links.push(link(x - 1, y), link(x + 1, y), link(x, y - 1), link(x, y + 1));
    }
  }
  return { blocks: columns * rows, links };
}

/** Sets `out` to the quadrant of the same size (dx, dy) away; false beyond a physical boundary. */
export function findNeighbour(
  { links }: Connectivity,
  from: Quadrant,
  dx: number,
  dy: number,
  out: Quadrant,
): boolean {
  const { level } = from;
  const last = (1 << level) - 1;
  let { block } = from;
  let x = from.x + dx;
  let y = from.y + dy;
  while (x < 0 || x > last || y < 0 || y > last) {
    const face = x < 0 ? 0 : x > last ? 1 : y < 0 ? 2 : 3;
    const link = links[4 * block + face];
    if (!link) return false;
    if (face < 2) x &= last;
    else y &= last;
    for (let turn = 0; turn < link.turns; turn++) [x, y] = [last - y, x];
    block = link.block;
  }
  out.block = block;
  out.level = level;
  out.x = x;
  out.y = y;
  return true;
}

export function emptyQuadrant(): Quadrant {
  return { block: 0, level: 0, x: 0, y: 0 };
}

/** Children are numbered in Morton order: bit 0 is x, bit 1 is y. */
export function childOf({ block, level, x, y }: Quadrant, child: number): Quadrant {
  return { block, level: level + 1, x: 2 * x + (child & 1), y: 2 * y + (child >> 1) };
}
