/**
 * Turns tags, buffers and regions into the forest that they ask for. One thread does this while the
 * others wait, so the common leaf, inside a refined area and far from any region, is kept cheap.
 */
import { MeshTooLarge } from '../patch/allocator.js';
import { childOf, emptyQuadrant, findNeighbour, type Quadrant } from '../forest/connectivity.js';
import { Forest } from '../forest/forest.js';
import { boxesOverlap, boxIntersection, type Box } from '../geometry/box.js';
import type { Mesh } from '../simulation/mesh.js';
import { DIRECTION_X, DIRECTION_Y } from '../forest/neighbours.js';
import type { LevelLimits } from './regions.js';
import { TAG } from '../api/solver.js';
import { COARSER, DIRECTIONS, FINER, SAME, type Slots } from '../patch/storage.js';

export interface RefinementCriteria {
  limits: LevelLimits;
  /** Areas to treat as tagged. */
  taggedAreas: readonly Box[];
  /** The cells that a front may cross between two regrids. */
  bufferCells: number;
  /** Whether the tags in a box matter; all do by default. */
  countsTagsIn?(box: Box): boolean;
  /** The finest level that the tags of each of some leaves may ask for; any by default. */
  finestForTags?(slots: Slots): number[];
}

/** Cells added to every buffer, for the width of the stencil. */
const MARGIN = 2;

export class TargetForest {
  readonly forest: Forest;
  /** The time in which no front can cross the buffer round its tags. */
  regridInterval = Infinity;
  private readonly other = emptyQuadrant();
  /** The regions that change how fine the mesh may be. */
  private readonly ceilings: readonly Box[];

  /** With `mayCoarsen`, a leaf that nothing asks for loses one level. */
  constructor(
    private readonly mesh: Mesh,
    private readonly criteria: RefinementCriteria,
    mayCoarsen: boolean,
  ) {
    const { regions, rules } = criteria.limits;
    this.forest = new Forest(mesh.geometry.connectivity);
    this.ceilings = regions.filter(({ maxLevel }) => maxLevel !== rules.maxLevel);
    const kept = this.applyTags(mesh.leaves);
    this.forest.include(mesh.nodes, mayCoarsen ? kept : undefined);
    for (const root of mesh.roots()) {
      this.raiseToFloor(root);
      this.raiseToCeiling(root, criteria.taggedAreas);
    }
    this.forest.balance();
  }

  /** Adds the criteria of leaves that have just been made. */
  extend(born: readonly number[]): void {
    this.applyTags(born);
    this.forest.balance();
  }

  /** Whether the mesh has become this forest. */
  get matchesMesh(): boolean {
    return this.forest.nodeCount === this.mesh.nodes.length;
  }

  /** Returns, by slot, the leaves that must stay as they are. Finer ones are added to the forest. */
  private applyTags(slots: Slots): Uint8Array {
    const { mesh, criteria } = this;
    const { tag, level } = mesh.storage;
    const { minLevel, maxLevel } = criteria.limits.rules;
    const kept = new Uint8Array(mesh.allocator.slotsMade);
    const isNearCeiling = new Uint8Array(kept.length);
    for (const box of this.ceilings)
      for (const slot of mesh.withNeighbours(mesh.leavesIn(box))) isNearCeiling[slot] = 1;

    const finest = criteria.finestForTags?.(slots);
    const tagged: number[] = [];
    const wantsFiner: boolean[] = [];
    const rates: number[] = [];
    for (let k = 0; k < slots.length; k++) {
      const slot = slots[k];
      const allowed = finest ? finest[k] : Infinity;
      if (
        tag[slot] === TAG.coarsen ||
        level[slot] > allowed ||
        (criteria.countsTagsIn && !criteria.countsTagsIn(mesh.boxOf(slot)))
      )
        continue;
      const rate = this.localRate(slot);
      tagged.push(slot);
      wantsFiner.push(tag[slot] === TAG.refine && level[slot] < allowed);
      rates.push(rate);
      const isFree = level[slot] <= maxLevel && maxLevel > minLevel;
      if (
        criteria.bufferCells / rate < this.regridInterval &&
        (isFree || this.isFreeInRegions(slot))
      ) {
        this.regridInterval = criteria.bufferCells / rate;
      }
    }
    for (let k = 0; k < tagged.length; k++) {
      const crossed = Math.ceil(rates[k] * this.regridInterval || 0);
      const width = Math.min(crossed, Math.ceil(criteria.bufferCells)) + MARGIN;
      if (isNearCeiling[tagged[k]]) this.bufferAmongRegions(tagged[k], width, wantsFiner[k]);
      else this.buffer(tagged[k], width, wantsFiner[k], kept);
    }
    return kept;
  }

  /** Whether tags can change the level here. If the regions fix it, a front calls for no regrid. */
  private isFreeInRegions(slot: number): boolean {
    const { limits } = this.criteria;
    if (limits.regions.length === 0) return false;
    const box = this.mesh.boxOf(slot);
    const ceiling = limits.ceiling(box);
    return this.mesh.storage.level[slot] <= ceiling && ceiling > limits.floor(box);
  }

  private localRate(slot: number): number {
    const { rate, neighbours, contact } = this.mesh.storage;
    let fastest = 0;
    for (let at = DIRECTIONS * slot, end = at + DIRECTIONS; at < end; at++) {
      // Rates count cells a second, so each level doubles them.
      let found = rate[neighbours[2 * at]];
      if (contact[at] === COARSER) found *= 2;
      else if (contact[at] === FINER) found = 0.5 * Math.max(found, rate[neighbours[2 * at + 1]]);
      if (found > fastest) fastest = found;
    }
    return fastest;
  }

  /** Whether a leaf's tags, grown by `width` cells, come into the quadrant in some direction. */
  private extendsInto(slot: number, width: number, direction: number): boolean {
    const { tagged, layout } = this.mesh.storage;
    const dx = DIRECTION_X[direction];
    const dy = DIRECTION_Y[direction];
    if (dx < 0 ? tagged[4 * slot] >= width : dx > 0 && tagged[4 * slot + 1] + width < layout.size)
      return false;
    return !(dy < 0
      ? tagged[4 * slot + 2] >= width
      : dy > 0 && tagged[4 * slot + 3] + width < layout.size);
  }

  private buffer(slot: number, width: number, wantsFiner: boolean, kept: Uint8Array): void {
    const { storage, geometry } = this.mesh;
    const { contact, neighbours } = storage;
    const { maxLevel } = this.criteria.limits.rules;
    const level = storage.level[slot];
    // One level at a time: the children's own tags then say which of them to refine.
    if (level < maxLevel && wantsFiner) this.forest.refineTo(childOf(storage.quadrant(slot), 0));
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const at = DIRECTIONS * slot + direction;
      if (!this.extendsInto(slot, width, direction)) continue;
      if (contact[at] === SAME && level <= maxLevel) kept[neighbours[2 * at]] = 1;
      else if (contact[at] === COARSER || contact[at] === SAME) {
        findNeighbour(
          geometry.connectivity,
          storage.quadrant(slot),
          DIRECTION_X[direction],
          DIRECTION_Y[direction],
          this.other,
        );
        this.forest.refineTo(this.other, Math.min(level, maxLevel));
      }
    }
  }

  private bufferAmongRegions(slot: number, width: number, wantsFiner: boolean): void {
    const { storage, geometry } = this.mesh;
    const { limits } = this.criteria;
    const { size } = storage.layout;
    const { other, forest } = this;
    const quadrant = storage.quadrant(slot);
    const { level } = quadrant;
    const [i0, i1, j0, j1] = storage.tagged.subarray(4 * slot, 4 * slot + 4);
    /** The tags grown by `by` cells, within the quadrant that lies (dx, dy) from this one. */
    const part = (within: Quadrant, dx: number, dy: number, by: number): Box => {
      if (geometry.mapping) return geometry.boundsOf(within);
      const cells = geometry.cellsOf(within);
      const column = cells.column - dx * size + i0 - by;
      const row = cells.row - dy * size + j0 - by;
      const grown = {
        level,
        column,
        row,
        columns: i1 + 1 - i0 + 2 * by,
        rows: j1 + 1 - j0 + 2 * by,
      };
      return boxIntersection(geometry.boxOf(cells), geometry.boxOf(grown));
    };

    const ownCeiling = limits.ceiling(part(quadrant, 0, 0, 0));
    if (wantsFiner && ownCeiling > level) forest.refineTo(childOf(quadrant, 0));
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const dx = DIRECTION_X[direction];
      const dy = DIRECTION_Y[direction];
      if (
        !this.extendsInto(slot, width, direction) ||
        findNeighbour(geometry.connectivity, quadrant, dx, dy, other) < 0
      )
        continue;
      const buffer = part(other, dx, dy, width);
      const ceiling = limits.ceiling(buffer);
      forest.refineTo(other, Math.min(level, ceiling));
      // The front is about to enter a region that allows more.
      if (wantsFiner && ceiling > level && ownCeiling <= level)
        this.raiseToCeiling(other, [buffer]);
    }
  }

  private raiseToFloor(quadrant: Quadrant): void {
    if (this.criteria.limits.floor(this.boxOf(quadrant)) <= quadrant.level) return;
    this.split(quadrant);
    for (let k = 0; k < 4; k++) this.raiseToFloor(childOf(quadrant, k));
  }

  private raiseToCeiling(quadrant: Quadrant, areas: readonly Box[]): void {
    if (areas.length === 0) return;
    const box = this.boxOf(quadrant);
    const { limits } = this.criteria;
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
    this.forest.refineTo(childOf(quadrant, 0));
  }

  private boxOf(quadrant: Quadrant): Box {
    return this.mesh.geometry.boundsOf(quadrant);
  }
}
