/** The shape of a forest of quadtrees, with no data: it can be split and balanced. */
import { emptyQuadrant, findNeighbour, type Connectivity, type Quadrant } from './connectivity.js';

/** Which child of the node at `depth` lies on the way down to the quadrant. */
export function childTowards({ level, x, y }: Quadrant, depth: number): number {
  const shift = level - depth - 1;
  return ((x >> shift) & 1) | (((y >> shift) & 1) << 1);
}

export class Forest {
  /** Node b is the root of block b. Each entry is a node's first child, or -1 for a leaf. */
  readonly firstChild: number[];
  /** Per level, the block, x and y of each node that has children. */
  private readonly parents: number[][] = [];

  constructor(readonly connectivity: Connectivity) {
    this.firstChild = new Array<number>(connectivity.blocks).fill(-1);
  }

  /** Splits leaves until the quadrant's ancestor on `level` (by default, itself) is a node. */
  reach(quadrant: Quadrant, level = quadrant.level): void {
    const { firstChild } = this;
    let node = quadrant.block;
    for (let depth = 0; depth < level; depth++) {
      if (firstChild[node] < 0) {
        firstChild[node] = firstChild.length;
        firstChild.push(-1, -1, -1, -1);
        const shift = quadrant.level - depth;
        (this.parents[depth] ??= []).push(quadrant.block, quadrant.x >> shift, quadrant.y >> shift);
      }
      node = firstChild[node] + childTowards(quadrant, depth);
    }
  }

  /** Splits leaves until no two that share a face or a corner are more than a level apart. */
  balance(): void {
    const parent = emptyQuadrant();
    const neighbour = emptyQuadrant();
    const touch = (dx: number, dy: number): void => {
      if (findNeighbour(this.connectivity, parent, dx, dy, neighbour)) this.reach(neighbour);
    };
    // A node with children needs all its neighbours, which only ever splits coarser nodes.
    for (let level = this.parents.length - 1; level > 0; level--) {
      const parents = this.parents[level];
      for (let k = 0; k < parents.length; k += 3) {
        parent.block = parents[k];
        parent.level = level;
        parent.x = parents[k + 1];
        parent.y = parents[k + 2];
        // The other five are its siblings, or siblings of these three.
        const dx = parent.x & 1 ? 1 : -1;
        const dy = parent.y & 1 ? 1 : -1;
        touch(dx, 0);
        touch(0, dy);
        touch(dx, dy);
      }
    }
  }

  get nodeCount(): number {
    return this.firstChild.length;
  }
}
