/** Turns tags, buffers and regions into the forest that they ask for. */
import { MeshTooLarge } from './allocator.js';
import { childOf, emptyQuadrant, findNeighbour, type Quadrant } from './connectivity.js';
import { Forest } from './forest.js';
import { boxesOverlap, boxIntersection, type Box } from './geometry.js';
import type { Mesh } from './mesh.js';
import { DIRECTION_X, DIRECTION_Y } from './neighbours.js';
import type { LevelLimits } from './regions.js';
import { TAG } from './solver.js';
import { DIRECTIONS } from './storage.js';

export interface Wishes {
  limits: LevelLimits;
  /** Areas to treat as tagged. */
  marked: readonly Box[];
  /** The cells that a front may cross between two regrids. */
  travel: number;
  /** Whether the tags in a box matter; all do by default. */
  heeds?(box: Box): boolean;
}

/** Cells added to every buffer, for the width of the stencil. */
const MARGIN = 2;

export class Demand {
  readonly forest: Forest;
  /** How long the buffers round the tags will hold their fronts. */
  readonly holdsFor: number;
  private readonly other = emptyQuadrant();

  /** `mayCoarsen` lets each leaf lose one level; `longest` bounds the time to the next regrid. */
  constructor(
    private readonly mesh: Mesh,
    private readonly wishes: Wishes,
    mayCoarsen: boolean,
    longest: number,
  ) {
    const { storage, leaves } = mesh;
    this.forest = new Forest(mesh.geometry.connectivity);
    const tagged: number[] = [];
    this.holdsFor = longest;
    for (const slot of leaves) {
      this.forest.reach(storage.quadrant(slot), storage.level[slot] - (mayCoarsen ? 1 : 0));
      if (!this.isTagged(slot)) continue;
      tagged.push(slot);
      if (this.tracksFront(slot)) {
        this.holdsFor = Math.min(this.holdsFor, wishes.travel / this.localRate(slot));
      }
    }
    for (const slot of tagged) this.followTags(slot);
    for (const root of mesh.roots()) {
      this.raiseToFloor(root);
      this.raiseToCeiling(root, wishes.marked);
    }
    this.forest.balance();
  }

  private isTagged(slot: number): boolean {
    if (this.mesh.storage.tag[slot] === TAG.coarsen) return false;
    return this.wishes.heeds?.(this.mesh.boxOf(slot)) ?? true;
  }

  /** A front within a forced region, or in the staircase round one, needs no buffer in time. */
  private tracksFront(slot: number): boolean {
    const { limits } = this.wishes;
    const level = this.mesh.storage.level[slot];
    if (level <= limits.rules.maxLevel && limits.rules.maxLevel > limits.rules.minLevel)
      return true;
    if (limits.regions.length === 0) return false;
    const box = this.mesh.boxOf(slot);
    const ceiling = limits.ceiling(box);
    return level <= ceiling && ceiling > limits.floor(box);
  }

  private localRate(slot: number): number {
    const { rate, neighbours, level } = this.mesh.storage;
    let fastest = 0;
    for (let at = 2 * DIRECTIONS * slot, end = at + 2 * DIRECTIONS; at < end; at++) {
      const other = neighbours[at];
      // Rates count cells a second, so each level doubles them.
      const scale = level[other] === level[slot] ? 1 : level[other] < level[slot] ? 2 : 0.5;
      fastest = Math.max(fastest, scale * rate[other]);
    }
    return fastest;
  }

  private followTags(slot: number): void {
    const { storage, geometry } = this.mesh;
    const { limits } = this.wishes;
    const { size } = storage.layout;
    const { other, forest } = this;
    const quadrant = storage.quadrant(slot);
    const { level } = quadrant;
    const [i0, i1] = [storage.tagged[4 * slot], storage.tagged[4 * slot + 1] + 1];
    const [j0, j1] = [storage.tagged[4 * slot + 2], storage.tagged[4 * slot + 3] + 1];
    const crossed = Math.ceil(this.localRate(slot) * this.holdsFor || 0);
    const reach = Math.min(crossed, Math.ceil(this.wishes.travel)) + MARGIN;
    const hasRegions = limits.regions.length > 0;
    /** The tags grown by `by` cells, within the quadrant that lies (dx, dy) from this one. */
    const part = (within: Quadrant, dx: number, dy: number, by: number): Box => {
      const cells = geometry.cellsOf(within);
      const column = cells.column - dx * size + i0 - by;
      const row = cells.row - dy * size + j0 - by;
      const grown = { level, column, row, columns: i1 - i0 + 2 * by, rows: j1 - j0 + 2 * by };
      return boxIntersection(geometry.boxOf(cells), geometry.boxOf(grown));
    };

    const ownCeiling = hasRegions ? limits.ceiling(part(quadrant, 0, 0, 0)) : limits.rules.maxLevel;
    // One level at a time: the children's own tags then say which of them go on.
    const wantsFiner = storage.tag[slot] === TAG.refine;
    if (wantsFiner && ownCeiling > level) forest.reach(childOf(quadrant, 0));
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const dx = DIRECTION_X[direction];
      const dy = DIRECTION_Y[direction];
      if (dx < 0 ? i0 >= reach : dx > 0 && i1 + reach <= size) continue;
      if (dy < 0 ? j0 >= reach : dy > 0 && j1 + reach <= size) continue;
      if (!findNeighbour(geometry.connectivity, quadrant, dx, dy, other)) continue;
      if (!hasRegions) {
        forest.reach(other, Math.min(level, ownCeiling));
        continue;
      }
      const buffer = part(other, dx, dy, reach);
      const ceiling = limits.ceiling(buffer);
      forest.reach(other, Math.min(level, ceiling));
      // The front is about to enter a region that allows more.
      if (wantsFiner && ceiling > level && ownCeiling <= level)
        this.raiseToCeiling(other, [buffer]);
    }
  }

  private raiseToFloor(quadrant: Quadrant): void {
    if (this.wishes.limits.floor(this.boxOf(quadrant)) <= quadrant.level) return;
    this.split(quadrant);
    for (let k = 0; k < 4; k++) this.raiseToFloor(childOf(quadrant, k));
  }

  private raiseToCeiling(quadrant: Quadrant, areas: readonly Box[]): void {
    if (areas.length === 0) return;
    const box = this.boxOf(quadrant);
    const { limits } = this.wishes;
    const here = areas.filter(
      (area) =>
        boxesOverlap(area, box) && limits.ceiling(boxIntersection(area, box)) > quadrant.level,
    );
    if (here.length === 0) return;
    this.split(quadrant);
    for (let k = 0; k < 4; k++) this.raiseToCeiling(childOf(quadrant, k), here);
  }

  private split(quadrant: Quadrant): void {
    const { storage } = this.mesh;
    if (0.75 * this.forest.nodeCount > storage.capacity) {
      throw new MeshTooLarge(storage, storage.capacity);
    }
    this.forest.reach(childOf(quadrant, 0));
  }

  private boxOf(quadrant: Quadrant): Box {
    return this.mesh.geometry.boxOf(this.mesh.geometry.cellsOf(quadrant));
  }
}
