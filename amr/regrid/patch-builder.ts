/** Gives new patches their geometry, auxiliary fields and state. */
import { extendSide, fillCorner } from '../ghosts/boundaries.js';
import { emptyQuadrant, findNeighbour, SIDE_X, SIDE_Y } from '../forest/connectivity.js';
import type { Geometry } from '../geometry/geometry.js';
import type { GhostFiller } from '../ghosts/filler.js';
import type { Kernels } from '../kernels/kernels.js';
import { GHOSTS, registerWords, ROW_METRICS } from '../patch/layout.js';
import { DIRECTION_X, DIRECTION_Y } from '../forest/neighbours.js';
import { writeMetrics } from '../geometry/places.js';
import type { Problem } from '../patch/problem.js';
import type { Patch } from '../patch/view.js';
import { DIRECTIONS, type Scratch, type Storage } from '../patch/storage.js';

export class PatchBuilder {
  constructor(
    private readonly storage: Storage,
    private readonly geometry: Geometry,
    private readonly kernels: Kernels,
    private readonly scratch: Scratch,
    private readonly problem: Problem,
    private readonly ghosts: GhostFiller,
    private readonly patch: Patch,
  ) {}

  /** A patch of the first mesh. */
  create(slot: number, time: number): void {
    this.begin(slot, time);
    this.problem.initial(this.patch.moveTo(slot));
  }

  /** Fills the four patches of an old patch's family from it. */
  split(slot: number, time: number): void {
    this.ghosts.fill(slot, time, 1);
    for (let k = 0; k < 4; k++) {
      this.begin(this.storage.family[4 * slot + k], time);
      this.bindQuarter(slot, k);
      this.kernels.refineCells(this.scratch.args);
    }
  }

  /** Fills a fresh patch from the four of its family. */
  merge(slot: number, time: number): void {
    this.begin(slot, time);
    for (let k = 0; k < 4; k++) {
      this.bindQuarter(slot, k);
      this.kernels.coarsenCells(this.scratch.args);
    }
  }

  /** Evaluates the auxiliary fields anew, and lets the problem adjust the state to them. */
  renewAuxiliary(slot: number, time: number): void {
    const { storage, scratch } = this;
    const { stride, plane, auxiliary } = storage.layout;
    const corner = GHOSTS * stride + GHOSTS;
    const from = storage.aux(slot) - corner;
    storage.words.copyWithin(scratch.aux - corner, from, from + auxiliary.length * plane);
    this.writeAuxiliary(slot, time);
    this.problem.auxChanged?.(this.patch.moveTo(slot), scratch.aux);
    storage.disturb(slot);
  }

  private bindQuarter(slot: number, k: number): void {
    const { storage, ghosts } = this;
    const half = storage.layout.size >> 1;
    const [i, j] = [(k & 1) * half, (k >> 1) * half];
    ghosts.bindFine(storage.family[4 * slot + k], i, j);
    ghosts.bindCoarse(storage.state(slot), storage.aux(slot), i, i + half, j, j + half);
  }

  /** Writes a patch's metrics and auxiliary fields, and clears its registers. */
  setAux(slot: number, time: number): void {
    const { storage, geometry } = this;
    const { words, layout } = storage;
    const cells = geometry.cellsOf(storage.quadrant(slot));
    const table = storage.rows(slot) - GHOSTS * ROW_METRICS.length;
    geometry.writeRows(cells.level, cells.row - GHOSTS, layout.stride, words, table);
    if (geometry.mapping) writeMetrics(storage, geometry, geometry.mapping, slot);
    this.writeAuxiliary(slot, time);
    const registers = storage.registers(slot);
    words.fill(0, registers, registers + 2 * registerWords(layout));
  }

  private begin(slot: number, time: number): void {
    const { storage } = this;
    this.setAux(slot, time);
    const accounts = storage.accountsOf(slot);
    storage.accounts.fill(0, accounts, accounts + 2 * storage.accountCount);
    storage.rate[slot] = 0;
    storage.disturb(slot);
  }

  private writeAuxiliary(slot: number, time: number): void {
    const { storage, geometry, problem } = this;
    const { words, layout } = storage;
    const { size, plane, auxiliary, staggered } = layout;
    if (auxiliary.length === 0) return;
    const aux = storage.aux(slot);
    problem.aux?.(this.patch.moveTo(slot), time);
    // A patch that is being made has not been linked to its neighbours yet.
    const quadrant = storage.quadrant(slot);
    const isOutside = (dx: number, dy: number): boolean =>
      findNeighbour(geometry.connectivity, quadrant, dx, dy, emptyQuadrant()) < 0;
    const mirrored = auxiliary.flatMap((name, k) =>
      staggered.includes(name) ? [] : [aux + k * plane],
    );
    for (let direction = 0; geometry.mapping && direction < DIRECTIONS; direction++) {
      const [dx, dy] = [DIRECTION_X[direction], DIRECTION_Y[direction]];
      if (!isOutside(dx, dy) || isOutside(dx, 0) || isOutside(0, dy)) continue;
      for (const origin of mirrored) fillCorner(words, layout, origin, 1, size, direction);
    }
    geometry.domain.boundaries.forEach((boundary, side) => {
      if (!isOutside(SIDE_X[side], SIDE_Y[side])) return;
      for (const origin of mirrored) extendSide(words, layout, origin, 1, size, side, boundary);
    });
  }
}
