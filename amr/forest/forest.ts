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
  /** Per level, the block, x and y of each node that has been split since the last balancing. */
  private readonly parents: number[][] = [];

  constructor(readonly connectivity: Connectivity) {
    this.firstChild = new Array<number>(connectivity.blocks).fill(-1);
  }

  /** Splits leaves until the quadrant's ancestor on `level` (by default, itself) is a node. */
  refineTo(quadrant: Quadrant, level = quadrant.level): void {
    const { firstChild } = this;
    let node = quadrant.block;
    for (let depth = 0; depth < level; depth++) {
      if (firstChild[node] < 0) {
        const shift = quadrant.level - depth;
        this.split(node, quadrant.block, depth, quadrant.x >> shift, quadrant.y >> shift);
      }
      node = firstChild[node] + childTowards(quadrant, depth);
    }
  }

  /**
   * Takes in the shape of a mesh, given as `Storage.nodes`. With `kept`, four sibling leaves are left
   * out unless it marks one of them.
   */
  include(nodes: readonly number[], kept?: Uint8Array): void {
    const { firstChild } = this;
    const copy = (
      from: number,
      node: number,
      block: number,
      level: number,
      x: number,
      y: number,
    ): void => {
      const first = nodes[from];
      let isNeeded = !kept;
      for (let k = first; kept && k < first + 4; k++)
        isNeeded ||= nodes[k] >= 0 || kept[-1 - nodes[k]] === 1;
      if (!isNeeded) return;
      if (firstChild[node] < 0) this.split(node, block, level, x, y);
      for (let k = 0; k < 4; k++) {
        if (nodes[first + k] >= 0)
          copy(
            first + k,
            firstChild[node] + k,
            block,
            level + 1,
            2 * x + (k & 1),
            2 * y + (k >> 1),
          );
      }
    };
    for (let block = 0; block < this.connectivity.blocks; block++)
      if (nodes[block] >= 0) copy(block, block, block, 0, 0, 0);
  }

  /** Splits leaves until no two that share a face or a corner are more than a level apart. */
  balance(): void {
    const parent = emptyQuadrant();
    const neighbour = emptyQuadrant();
    const touch = (dx: number, dy: number): void => {
      if (findNeighbour(this.connectivity, parent, dx, dy, neighbour) >= 0)
        this.refineTo(neighbour);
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
      parents.length = 0;
    }
  }

  get nodeCount(): number {
    return this.firstChild.length;
  }

  private split(node: number, block: number, level: number, x: number, y: number): void {
    this.firstChild[node] = this.firstChild.length;
    this.firstChild.push(-1, -1, -1, -1);
    (this.parents[level] ??= []).push(block, x, y);
  }
}
