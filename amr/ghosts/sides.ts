/** Fills the ghosts that have no patch behind them: beyond boundaries, and where three blocks meet. */
import { extendSide, fillCorner, reflectSide } from './boundaries.js';
import type { Boundary, Geometry } from '../geometry/geometry.js';
import { isMissingCorner } from '../forest/neighbours.js';
import type { Problem } from '../patch/problem.js';
import { Patch } from '../patch/view.js';
import { DIRECTIONS, OUTSIDE, SIDE_DIRECTIONS, type Storage } from '../patch/storage.js';

export class SideFiller {
  private readonly patch: Patch;

  constructor(
    private readonly storage: Storage,
    private readonly geometry: Geometry,
    private readonly problem: Problem,
  ) {
    this.patch = new Patch(storage, geometry);
  }

  /** Whether the patch lies along a side whose ghosts may change with time. */
  isForced(slot: number): boolean {
    for (let side = 0; side < 4; side++)
      if (this.geometry.domain.boundaries[side] === 'forced' && this.isBoundary(slot, side))
        return true;
    return false;
  }

  /** `state` is one of the patch's buffers. */
  fill(slot: number, state: number, time: number): void {
    const { storage } = this;
    const { words, layout } = storage;
    const { size, fields } = layout;
    this.fillCorners(slot, state, fields.length, size);
    for (let side = 0; side < 4; side++) {
      if (!this.isBoundary(slot, side)) continue;
      const boundary = this.extendState(state, size, side);
      if (boundary === 'wall' && layout.isMapped)
        reflectSide(words, layout, state, storage.metrics(slot), side);
      if (boundary === 'forced') this.problem.boundary?.(this.viewOf(slot, state), side, time);
      if (boundary === 'open') this.problem.openSide?.(this.viewOf(slot, state), side, time);
    }
  }

  /** The same for the coarse cells that a patch interpolates from, which no problem rewrites. */
  fillStencil(slot: number, state: number, aux: number): void {
    const { words, layout } = this.storage;
    const { size, fields, auxiliary } = layout;
    this.fillCorners(slot, state, fields.length, size >> 1);
    this.fillCorners(slot, aux, auxiliary.length, size >> 1);
    for (let side = 0; side < 4; side++) {
      if (!this.isBoundary(slot, side)) continue;
      const boundary = this.extendState(state, size >> 1, side);
      extendSide(words, layout, aux, auxiliary.length, size >> 1, side, boundary);
    }
  }

  private viewOf(slot: number, state: number): Patch {
    this.patch.moveTo(slot).state = state;
    return this.patch;
  }

  private extendState(state: number, size: number, side: number): Boundary {
    const { words, layout } = this.storage;
    const { fields, reflected } = layout;
    const boundary = this.geometry.domain.boundaries[side];
    extendSide(words, layout, state, fields.length, size, side, boundary, reflected[side >> 1]);
    return boundary;
  }

  private fillCorners(slot: number, origin: number, planes: number, size: number): void {
    const { storage } = this;
    for (let direction = 0; storage.layout.isMapped && direction < DIRECTIONS; direction++) {
      if (isMissingCorner(storage, slot, direction))
        fillCorner(storage.words, storage.layout, origin, planes, size, direction);
    }
  }

  private isBoundary(slot: number, side: number): boolean {
    return this.storage.contact[DIRECTIONS * slot + SIDE_DIRECTIONS[side]] === OUTSIDE;
  }
}
