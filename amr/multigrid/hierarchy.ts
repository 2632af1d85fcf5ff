/**
 * The multigrid's grids are the nodes of the forest itself: each leaf, and above them each parent,
 * all with the same number of cells. A parent belongs to the rank of its first child.
 */
import { moveCells, stripsOf, type Rectangle } from '../patch/copy.js';
import {
  childOf,
  CHILDREN_ALONG,
  emptyQuadrant,
  findNeighbour,
  SIDE_X,
  SIDE_Y,
  type Quadrant,
} from '../forest/connectivity.js';
import { childTowards } from '../forest/forest.js';
import { GHOSTS, originOf } from '../patch/layout.js';
import type { Level } from '../stepping/level.js';
import type { Mesh } from '../simulation/mesh.js';
import type { Message } from '../parallel/communicator.js';

import { workWords } from './planes.js';

/** Some cells of a node that one rank has and another reads. */
export interface Link {
  node: number;
  from: number;
  to: number;
  cells: Rectangle;
}

export class Hierarchy {
  /** Every node, by level. */
  byLevel: number[][] = [];
  /** This rank's links: strips along sides, children for their parents, and parents for their children. */
  strips: Link[] = [];
  upward: Link[] = [];
  downward: Link[] = [];
  private owner = new Int32Array(0);
  private builtFor?: Level[];
  private leavesByLowest: Int32Array[] = [];
  private readonly homes: number[] = [];

  constructor(private readonly mesh: Mesh) {}

  owns(node: number): boolean {
    return this.owner[node] === this.mesh.communicator.rank;
  }

  /** The slots of a level and all finer ones, in Morton order. */
  leavesFrom(level: number): Int32Array {
    const { mesh } = this;
    return (this.leavesByLowest[level] ??= mesh.leaves.filter(
      (slot) => mesh.levelOf(slot) >= level,
    ));
  }

  /** Rebuilds the tables if the mesh has changed. Work planes hold nothing from one solve to the next. */
  update(): void {
    const { mesh } = this;
    if (this.builtFor === mesh.levels) return;
    this.builtFor = mesh.levels;
    this.byLevel = [];
    this.leavesByLowest = [];
    this.owner = new Int32Array(mesh.nodes.length);
    for (const root of mesh.roots()) this.describe(root.block, root, -1);
    const isHeld = Array.from(this.owner, (_, node) => this.owns(node));
    if (mesh.distribution.isShared) this.link();
    for (const { node } of [...this.strips, ...this.upward, ...this.downward]) isHeld[node] = true;
    const { layout, byNode } = mesh.storage;
    let taken = 0;
    isHeld.forEach((held, node) => {
      byNode.home[node] = held
        ? (this.homes[taken++] ??= mesh.allocator.reserve(workWords(layout)) + originOf(layout))
        : 0;
    });
  }

  /** Passes some planes, which start `offset` words into each active node, along the links that `wanted` picks. */
  exchange(
    links: Link[],
    wanted: (node: number) => boolean,
    offset: number,
    planes: number,
    only?: Rectangle,
  ): void {
    const { storage, communicator } = this.mesh;
    const { home, isActive } = storage.byNode;
    const open = links.filter(({ node }) => isActive[node] && wanted(node));
    if (open.length === 0) return;
    const messages = (end: 'from' | 'to'): (Message & { links: Link[] })[] => {
      const ranks = new Set(
        open.map((link) => link[end]).filter((rank) => rank !== communicator.rank),
      );
      return [...ranks].map((rank) => {
        const own = open.filter((link) => link[end] === rank);
        const areas = own
          .map(({ cells }) => only ?? cells)
          .map(([i0, i1, j0, j1]) => (i1 - i0) * (j1 - j0));
        return {
          rank,
          links: own,
          values: new Float64Array(planes * areas.reduce((a, b) => a + b)),
        };
      });
    };
    const move = ({ links: own, values }: Message & { links: Link[] }, way: 'out' | 'in'): number =>
      own.reduce(
        (at, { node, cells }) =>
          moveCells(storage, home[node] + offset, planes, only ?? cells, values, at, way),
        0,
      );
    const [outgoing, incoming] = [messages('to'), messages('from')];
    for (const message of outgoing) move(message, 'out');
    communicator.post(outgoing, incoming);
    communicator.wait();
    for (const message of incoming) move(message, 'in');
  }

  private describe(node: number, quadrant: Quadrant, parent: number): void {
    const { nodes, storage, geometry, distribution } = this.mesh;
    const { byNode } = storage;
    const other = emptyQuadrant();
    (this.byLevel[quadrant.level] ??= []).push(node);
    byNode.level[node] = quadrant.level;
    byNode.parent[node] = parent;
    for (let side = 0; side < 4; side++) {
      const exists =
        findNeighbour(geometry.connectivity, quadrant, SIDE_X[side], SIDE_Y[side], other) >= 0;
      let found = exists ? other.block : -1;
      for (let depth = 0; exists && depth < other.level && nodes[found] >= 0; depth++)
        found = nodes[found] + childTowards(other, depth);
      byNode.beside[4 * node + side] = found;
    }
    const first = nodes[node];
    if (first < 0) byNode.ofSlot[-1 - first] = node;
    else for (let k = 0; k < 4; k++) this.describe(first + k, childOf(quadrant, k), node);
    this.owner[node] = first < 0 ? distribution.owner[-1 - first] : this.owner[first];
  }

  private link(): void {
    const { owner } = this;
    const { nodes, storage, communicator } = this.mesh;
    const { beside, level, parent } = storage.byNode;
    const { size } = storage.layout;
    const edges = stripsOf(size, GHOSTS);
    [this.strips, this.upward, this.downward] = [[], [], []];
    const add = (links: Link[], node: number, reader: number, cells: Rectangle): void => {
      const [from, to] = [owner[node], owner[reader]];
      if (from !== to && (from === communicator.rank || to === communicator.rank))
        links.push({ node, from, to, cells });
    };
    for (let node = 0; node < nodes.length; node++) {
      for (let side = 0; side < 4; side++) {
        const other = beside[4 * node + side];
        if (other < 0) continue;
        add(this.strips, other, node, edges[side ^ 1]);
        if (nodes[node] >= 0 || level[other] < level[node] || nodes[other] < 0) continue;
        for (const child of CHILDREN_ALONG[side ^ 1])
          add(this.strips, nodes[other] + child, node, edges[side ^ 1]);
      }
      if (parent[node] < 0) continue;
      add(this.upward, node, parent[node], [0, size, 0, size]);
      add(this.downward, parent[node], node, [-1, size + 1, -1, size + 1]);
    }
  }
}
