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

/** The outward direction of each side. */
export const SIDE_X = [-1, 1, 0, 0] as const;
export const SIDE_Y = [0, 0, -1, 1] as const;
/** The two children, or corners, along each side, in ascending order. */
export const CHILDREN_ALONG = [
  [0, 2],
  [1, 3],
  [0, 1],
  [2, 3],
] as const;
/** What each side is called after one turn. */
const TURNED_SIDE = [2, 3, 1, 0];

/** The name that a side of ours has in axes that are `turns` from ours. */
export function turnedSide(side: number, turns: number): number {
  for (let turn = 0; turn < turns; turn++) side = TURNED_SIDE[side];
  return side;
}

/** Joins the blocks that share two corners, given as numbers in Morton order for each block. */
export function glued(corners: readonly (readonly number[])[]): Connectivity {
  const edges = corners.flatMap((own) =>
    CHILDREN_ALONG.map((ends) =>
      ends
        .map((k) => own[k])
        .sort()
        .join(),
    ),
  );
  const links = edges.map((edge, face): FaceLink | undefined => {
    const other = edges.findIndex((candidate, k) => k !== face && candidate === edge);
    if (other < 0) return undefined;
    const turns = [0, 1, 2, 3].findIndex(
      (turns) => turnedSide(face & 3, turns) === ((other & 3) ^ 1),
    );
    return { block: other >> 2, turns };
  });
  return { blocks: corners.length, links };
}

/** The block beyond a corner: across side `first`, and then across side `second` of our own axes. */
function blockBeyond(
  links: Connectivity['links'],
  block: number,
  first: number,
  second: number,
): number | undefined {
  const link = links[4 * block + first];
  return link && links[4 * link.block + turnedSide(second, link.turns)]?.block;
}

/**
 * Sets `out` to the quadrant of the same size (dx, dy) away, and returns the turns from our axes to
 * its own. There is none, and it returns -1, beyond a physical boundary or a corner where three blocks meet.
 */
export function findNeighbour(
  { links }: Connectivity,
  from: Quadrant,
  dx: number,
  dy: number,
  out: Quadrant,
): number {
  const { level } = from;
  const last = (1 << level) - 1;
  let { block } = from;
  let x = from.x + dx;
  let y = from.y + dy;
  let turns = 0;
  if ((x < 0 || x > last) && (y < 0 || y > last)) {
    const [alongX, alongY] = [x < 0 ? 0 : 1, y < 0 ? 2 : 3];
    if (blockBeyond(links, block, alongX, alongY) !== blockBeyond(links, block, alongY, alongX))
      return -1;
  }
  while (x < 0 || x > last || y < 0 || y > last) {
    const face = x < 0 ? 0 : x > last ? 1 : y < 0 ? 2 : 3;
    const link = links[4 * block + face];
    if (!link) return -1;
    if (face < 2) x &= last;
    else y &= last;
    for (let turn = 0; turn < link.turns; turn++) [x, y] = [last - y, x];
    turns += link.turns;
    block = link.block;
  }
  out.block = block;
  out.level = level;
  out.x = x;
  out.y = y;
  return turns & 3;
}

export function emptyQuadrant(): Quadrant {
  return { block: 0, level: 0, x: 0, y: 0 };
}

/** Children are numbered in Morton order: bit 0 is x, bit 1 is y. */
export function childOf({ block, level, x, y }: Quadrant, child: number): Quadrant {
  return { block, level: level + 1, x: 2 * x + (child & 1), y: 2 * y + (child >> 1) };
}
