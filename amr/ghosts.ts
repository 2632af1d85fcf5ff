/**
 * Fills a patch's ghost layers, corners included (Calhoun and Burstedde, Algorithm 1).
 *
 * It reads only other patches' interiors and writes only the patch's own ghosts, so it needs no
 * order among patches. Coarse data for interpolation is gathered into a spare patch, the stencil,
 * which covers this patch and two coarse cells round it.
 */
import { extendSide } from './boundaries.js';
import type { Domain } from './geometry.js';
import { FRAME, ROW_METRICS, type Kernels } from './kernels.js';
import { GHOSTS } from './layout.js';
import { DIRECTION_X, DIRECTION_Y } from './neighbours.js';
import type { Planes, Problem } from './problem.js';
import {
  COARSER,
  DIRECTIONS,
  FINER,
  OUTSIDE,
  SAME,
  SIDE_DIRECTIONS,
  type Desk,
  type Storage,
} from './storage.js';

const WIDTH = ROW_METRICS.indexOf('width');
const HEIGHT = ROW_METRICS.indexOf('height');

/** The first index, and one past the last, of the zone at offset -1, 0 or 1 from a square. */
const zoneFrom = (offset: number, size: number, depth: number): number =>
  offset < 0 ? -depth : offset * size;
const zoneTo = (offset: number, size: number, depth: number): number =>
  offset > 0 ? size + depth : (offset + 1) * size;

export class GhostFiller {
  private readonly words: Float64Array;
  private readonly size: number;
  private readonly stride: number;
  private readonly plane: number;
  private readonly fields: number;
  private readonly ghostState: Planes;
  private readonly ghostAux: Planes;

  constructor(
    private readonly storage: Storage,
    private readonly domain: Domain,
    private readonly kernels: Kernels,
    private readonly desk: Desk,
    private readonly problem: Problem,
  ) {
    const { size, stride, plane, fields } = storage.layout;
    this.words = storage.words;
    this.size = size;
    this.stride = stride;
    this.plane = plane;
    this.fields = fields.length;
    this.ghostState = { words: this.words, at: 0, stride, plane };
    this.ghostAux = { ...this.ghostState };
  }

  /** `blend` is how far `time` lies through the coarser level's last step: 1 when they meet. */
  fill(slot: number, time: number, blend: number): void {
    const { storage, words } = this;
    const { contact } = storage;
    const { frame } = this.desk;
    const state = storage.state(slot);
    let atBoundary = false;
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const kind = contact[DIRECTIONS * slot + direction];
      words[frame + FRAME.sources + direction] =
        kind === SAME ? storage.state(this.neighbour(slot, direction, 0)) : 0;
      if (kind === FINER) this.average(slot, state, direction);
      else if (kind === COARSER) this.interpolate(slot, direction, blend);
      else if (kind === OUTSIDE) atBoundary = true;
    }
    words[frame + FRAME.state] = state;
    words[frame + FRAME.planes] = this.fields;
    this.kernels.copyGhosts(frame);
    if (!atBoundary) return;
    for (let side = 0; side < 4; side++) {
      if (contact[DIRECTIONS * slot + SIDE_DIRECTIONS[side]] !== OUTSIDE) continue;
      this.extendState(state, this.size, side);
      if (this.domain.boundaries[side] === 'forced') this.force(slot, side, time);
    }
  }

  /** Whether the patch lies along a side whose ghosts may change with time. */
  isForced(slot: number): boolean {
    for (let side = 0; side < 4; side++) {
      if (this.domain.boundaries[side] !== 'forced') continue;
      if (this.storage.contact[DIRECTIONS * slot + SIDE_DIRECTIONS[side]] === OUTSIDE) return true;
    }
    return false;
  }

  /** Points the frame at fine planes whose cell (0, 0) lies in coarse cell (i, j). */
  aimAtFine(slot: number, i: number, j: number): void {
    const { words, storage } = this;
    const { frame } = this.desk;
    const shift = 2 * (j * this.stride + i);
    words[frame + FRAME.fineState] = storage.state(slot) - shift;
    words[frame + FRAME.fineAux] = storage.aux(slot) - shift;
    words[frame + FRAME.fineRows] = storage.rows(slot) - 2 * j * ROW_METRICS.length;
  }

  /** Points the frame at a range of coarse cells, to be read and written in place. */
  aimAtCoarse(state: number, aux: number, i0: number, i1: number, j0: number, j1: number): void {
    const { words } = this;
    const { frame } = this.desk;
    words[frame + FRAME.state] = words[frame + FRAME.out] = state;
    words[frame + FRAME.aux] = aux;
    words[frame + FRAME.iFrom] = i0;
    words[frame + FRAME.iTo] = i1;
    words[frame + FRAME.jFrom] = j0;
    words[frame + FRAME.jTo] = j1;
  }

  private neighbour(slot: number, direction: number, which: number): number {
    return this.storage.neighbours[2 * (DIRECTIONS * slot + direction) + which];
  }

  private average(slot: number, state: number, direction: number): void {
    const { size } = this;
    const half = size >> 1;
    const dx = DIRECTION_X[direction];
    const dy = DIRECTION_Y[direction];
    for (let which = 0; which < (dx === 0 || dy === 0 ? 2 : 1); which++) {
      const i = dx === 0 ? which * half : dx < 0 ? -half : size;
      const j = dy === 0 ? which * half : dy < 0 ? -half : size;
      this.aimAtFine(this.neighbour(slot, direction, which), i, j);
      this.aimAtCoarse(
        state,
        this.storage.aux(slot),
        Math.max(i, -GHOSTS),
        Math.min(i + half, size + GHOSTS),
        Math.max(j, -GHOSTS),
        Math.min(j + half, size + GHOSTS),
      );
      this.kernels.coarsenCells(this.desk.frame);
    }
  }

  private interpolate(slot: number, direction: number, blend: number): void {
    const { desk } = this;
    const half = this.size >> 1;
    const i0 = zoneFrom(DIRECTION_X[direction], half, 1);
    const i1 = zoneTo(DIRECTION_X[direction], half, 1);
    const j0 = zoneFrom(DIRECTION_Y[direction], half, 1);
    const j1 = zoneTo(DIRECTION_Y[direction], half, 1);
    this.gatherStencil(slot, i0 - 1, i1 + 1, j0 - 1, j1 + 1, blend);
    this.aimAtFine(slot, 0, 0);
    this.aimAtCoarse(desk.state, desk.aux, i0, i1, j0, j1);
    this.kernels.refineGhosts(desk.frame);
  }

  /** Balance across corners means that no finer patch lies within a stencil. */
  private gatherStencil(
    slot: number,
    iFrom: number,
    iTo: number,
    jFrom: number,
    jTo: number,
    blend: number,
  ): void {
    const { storage, desk } = this;
    const half = this.size >> 1;
    let atBoundary = false;
    for (let zone = 0; zone < DIRECTIONS; zone++) {
      const dx = DIRECTION_X[zone];
      const dy = DIRECTION_Y[zone];
      const i0 = Math.max(iFrom, dx * half);
      const i1 = Math.min(iTo, (dx + 1) * half);
      const j0 = Math.max(jFrom, dy * half);
      const j1 = Math.min(jTo, (dy + 1) * half);
      if (i0 >= i1 || j0 >= j1) continue;
      const kind = storage.contact[DIRECTIONS * slot + zone];
      const source = this.neighbour(slot, zone, 0);
      if (kind === SAME) {
        this.aimAtFine(source, dx * half, dy * half);
        this.aimAtCoarse(desk.state, desk.aux, i0, i1, j0, j1);
        this.kernels.coarsenStencil(desk.frame);
      } else if (kind === COARSER) {
        const i = ((storage.x[slot] + dx) & 1) - dx;
        const j = ((storage.y[slot] + dy) & 1) - dy;
        this.blendInTime(source, half * (j * this.stride + i), i0, i1, j0, j1, blend);
      } else atBoundary = true;
    }
    if (!atBoundary) return;
    const { layout } = storage;
    for (let side = 0; side < 4; side++) {
      if (storage.contact[DIRECTIONS * slot + SIDE_DIRECTIONS[side]] !== OUTSIDE) continue;
      const boundary = this.domain.boundaries[side];
      this.extendState(desk.state, half, side);
      extendSide(this.words, layout, desk.aux, layout.auxiliary.length, half, side, boundary);
    }
  }

  private blendInTime(
    source: number,
    shift: number,
    i0: number,
    i1: number,
    j0: number,
    j1: number,
    blend: number,
  ): void {
    const { words, storage, stride, plane, desk } = this;
    const newer = storage.state(source) + shift;
    const older = blend === 1 ? newer : storage.olderState(source) + shift;
    const aux = storage.aux(source) + shift;
    const stateEnd = this.fields * plane;
    const auxEnd = storage.layout.auxiliary.length * plane;
    for (let j = j0; j < j1; j++) {
      for (let cell = j * stride + i0, end = cell + i1 - i0; cell < end; cell++) {
        for (let at = cell; at < cell + stateEnd; at += plane) {
          const before = words[older + at];
          words[desk.state + at] = before + blend * (words[newer + at] - before);
        }
        for (let at = cell; at < cell + auxEnd; at += plane) words[desk.aux + at] = words[aux + at];
      }
    }
  }

  private extendState(state: number, size: number, side: number): void {
    const { layout } = this.storage;
    const boundary = this.domain.boundaries[side];
    const flipped = layout.reflected[side >> 1];
    extendSide(this.words, layout, state, this.fields, size, side, boundary, flipped);
  }

  private force(slot: number, side: number, time: number): void {
    const { storage, size, stride, ghostState, ghostAux } = this;
    for (let layer = 0; layer < GHOSTS; layer++) {
      const across = side & 1 ? size + layer : -1 - layer;
      for (let along = -GHOSTS; along < size + GHOSTS; along++) {
        const j = side < 2 ? along : across;
        const cell = j * stride + (side < 2 ? across : along);
        const row = storage.rows(slot) + j * ROW_METRICS.length;
        const distance = (layer + 0.5) * this.words[row + (side < 2 ? WIDTH : HEIGHT)];
        ghostState.at = storage.state(slot) + cell;
        ghostAux.at = storage.aux(slot) + cell;
        this.problem.force?.(side, time, distance, ghostState, ghostAux);
      }
    }
  }
}
