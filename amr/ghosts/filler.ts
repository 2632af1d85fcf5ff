/**
 * Fills a patch's ghost layers, corners included (Calhoun and Burstedde, Algorithm 1).
 *
 * It reads only other patches' interiors and writes only the patch's own ghosts, so it needs no
 * order among patches. Coarse data for interpolation is gathered into a spare patch, the stencil,
 * which covers this patch and two coarse cells round it.
 */
import type { Geometry } from '../geometry/geometry.js';
import { ARGS, type Kernels } from '../kernels/kernels.js';
import { GHOSTS, ROW_METRICS, type Layout } from '../patch/layout.js';
import { DIRECTION_X, DIRECTION_Y, zoneFrom, zoneTo } from '../forest/neighbours.js';
import type { Problem } from '../patch/problem.js';
import { SideFiller } from './sides.js';
import {
  COARSER,
  DIRECTIONS,
  FINER,
  OUTSIDE,
  SAME,
  type Scratch,
  type Storage,
} from '../patch/storage.js';
import type { Rectangle } from '../patch/copy.js';

/** Copies a rectangle, given in our axes, of planes that lie in axes `turns` from ours. */
function copyTurned(
  words: Float64Array,
  { size, stride, plane }: Layout,
  to: number,
  from: number,
  planes: number,
  turns: number,
  [i0, i1, j0, j1]: Rectangle,
): void {
  const last = size - 1;
  const first = from + [0, last, last * stride + last, last * stride][turns];
  const alongI = [1, stride, -1, -stride][turns];
  const alongJ = [stride, -1, -stride, 1][turns];
  for (let at = 0; at < planes * plane; at += plane) {
    for (let j = j0; j < j1; j++) {
      for (let i = i0; i < i1; i++)
        words[to + at + j * stride + i] = words[first + at + i * alongI + j * alongJ];
    }
  }
}

/** -1 or 1 if an index is within the ghosts' depth of the low or the high side of a square, or else 0. */
const wayOut = (index: number, size: number): number =>
  index < GHOSTS ? -1 : index >= size - GHOSTS ? 1 : 0;

export class GhostFiller {
  readonly sides: SideFiller;
  private readonly words: Float64Array;
  private readonly size: number;
  private readonly stride: number;
  private readonly plane: number;
  private readonly fields: number;
  /** The neighbour last selected, in the patch's own axes. */
  private readonly neighbour = { slot: 0, newer: 0, older: 0, aux: 0 };

  constructor(
    private readonly storage: Storage,
    geometry: Geometry,
    private readonly kernels: Kernels,
    private readonly scratch: Scratch,
    problem: Problem,
  ) {
    const { size, stride, plane, fields } = storage.layout;
    this.words = storage.words;
    this.size = size;
    this.stride = stride;
    this.plane = plane;
    this.fields = fields.length;
    this.sides = new SideFiller(storage, geometry, problem);
  }

  /** `blend` is how far `time` lies through the coarser level's last step: 1 when they are synchronised. */
  fill(slot: number, time: number, blend: number): void {
    const { storage } = this;
    const state = storage.state(slot);
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const kind = storage.contact[DIRECTIONS * slot + direction];
      if (kind === FINER) this.average(slot, state, direction);
      else if (kind === COARSER) this.interpolate(slot, direction, blend);
    }
    if (this.copy(slot, storage.newer[storage.level[slot]])) this.sides.fill(slot, state, time);
  }

  /**
   * Fills the ghosts of a buffer that a stage has written. Other levels have no such state, so
   * their ghosts are those of the step's start, moved as far as the nearest cells of this level.
   */
  refill(slot: number, buffer: number, time: number): void {
    const atBoundary = this.copy(slot, buffer);
    for (let direction = 0; direction < DIRECTIONS; direction++)
      if (this.storage.contact[DIRECTIONS * slot + direction] >= COARSER)
        this.shiftGhosts(slot, buffer, direction);
    if (atBoundary) this.sides.fill(slot, this.storage.buffer(slot, buffer), time);
  }

  /**
   * Up to three patches see a ghost near a corner. All must move it by the same cells, or they would
   * differ on the flux between them: by those across the two nearest sides, or else across the corner.
   */
  private shiftGhosts(slot: number, buffer: number, direction: number): void {
    const { storage, words, size, stride, plane } = this;
    const [start, state] = [storage.state(slot), storage.buffer(slot, buffer)];
    const [dx, dy] = [DIRECTION_X[direction], DIRECTION_Y[direction]];
    const at = DIRECTIONS * slot + direction;
    for (let j = zoneFrom(dy, size, GHOSTS); j < zoneTo(dy, size, GHOSTS); j++) {
      const wayY = wayOut(j - dy * size, size);
      const row = wayY < 0 ? dy * size - 1 : (dy + 1) * size;
      const hasRow = wayY !== 0 && storage.contact[at + 3 * wayY] === SAME;
      for (let i = zoneFrom(dx, size, GHOSTS); i < zoneTo(dx, size, GHOSTS); i++) {
        const wayX = wayOut(i - dx * size, size);
        const column = wayX < 0 ? dx * size - 1 : (dx + 1) * size;
        const hasColumn = wayX !== 0 && storage.contact[at + wayX] === SAME;
        const ghost = j * stride + i;
        const one = hasColumn ? j * stride + column : row * stride + (hasRow ? i : column);
        const other = hasRow ? row * stride + i : one;
        for (let k = 0; k < this.fields; k++) {
          const [from, to] = [start + k * plane, state + k * plane];
          const moved =
            words[to + one] - words[from + one] + (words[to + other] - words[from + other]);
          words[to + ghost] = words[from + ghost] + 0.5 * moved;
        }
      }
    }
  }

  /** Binds the arguments to a patch's planes, whose cell (0, 0) lies in coarse cell (i, j). */
  bindFine(
    slot: number,
    i: number,
    j: number,
    state = this.storage.state(slot),
    aux = this.storage.aux(slot),
  ): void {
    const { words } = this;
    const { args } = this.scratch;
    const shift = 2 * (j * this.stride + i);
    words[args + ARGS.fineState] = state - shift;
    words[args + ARGS.fineAux] = aux - shift;
    words[args + ARGS.fineRows] = this.storage.rows(slot) - 2 * j * ROW_METRICS.length;
  }

  /** Binds the arguments to a range of coarse cells, to be read and written in place. */
  bindCoarse(state: number, aux: number, i0: number, i1: number, j0: number, j1: number): void {
    const { words } = this;
    const { args } = this.scratch;
    words[args + ARGS.state] = words[args + ARGS.out] = state;
    words[args + ARGS.aux] = aux;
    words[args + ARGS.iFrom] = i0;
    words[args + ARGS.iTo] = i1;
    words[args + ARGS.jFrom] = j0;
    words[args + ARGS.jTo] = j1;
  }

  /** From patches of the same level. Says whether any ghosts have no patch behind them. */
  private copy(slot: number, buffer: number): boolean {
    const { storage, words } = this;
    const { contact, neighbours, turns } = storage;
    const { args } = this.scratch;
    const state = storage.buffer(slot, buffer);
    let atBoundary = false;
    for (let direction = 0, at = DIRECTIONS * slot; direction < DIRECTIONS; direction++, at++) {
      const source = contact[at] === SAME ? storage.buffer(neighbours[2 * at], buffer) : 0;
      words[args + ARGS.sources + direction] = turns[at] ? 0 : source;
      if (source && turns[at]) this.copyAcrossSeam(state, source, direction, turns[at]);
      if (contact[at] === OUTSIDE) atBoundary = true;
    }
    words[args + ARGS.state] = state;
    words[args + ARGS.planes] = this.fields;
    this.kernels.copyGhosts(args);
    return atBoundary;
  }

  private copyAcrossSeam(state: number, source: number, direction: number, turns: number): void {
    const { size } = this;
    const [dx, dy] = [DIRECTION_X[direction], DIRECTION_Y[direction]];
    const [i0, i1, j0, j1] = [dx, dy].flatMap((offset) =>
      [zoneFrom, zoneTo].map((end) => end(offset, size, GHOSTS) - offset * size),
    );
    const to = state + size * (dy * this.stride + dx);
    copyTurned(this.words, this.storage.layout, to, source, this.fields, turns, [i0, i1, j0, j1]);
  }

  /** Sets `neighbour`. */
  private selectNeighbour(slot: number, direction: number, which: number): void {
    const { storage, neighbour, words, size } = this;
    const at = DIRECTIONS * slot + direction;
    neighbour.slot = storage.neighbours[2 * at + which];
    neighbour.newer = storage.state(neighbour.slot);
    neighbour.older = storage.olderState(neighbour.slot);
    neighbour.aux = storage.aux(neighbour.slot);
    if (storage.turns[at] === 0) return;
    const turned = (to: number, from: number, planes: number): number => {
      copyTurned(words, storage.layout, to, from, planes, storage.turns[at], [0, size, 0, size]);
      return to;
    };
    const [newer, older, aux] = this.scratch.turned;
    neighbour.newer = turned(newer, neighbour.newer, this.fields);
    if (storage.contact[at] === COARSER)
      neighbour.older = turned(older, neighbour.older, this.fields);
    // The area is the first of the metrics, and the only one that is read between levels.
    neighbour.aux = turned(aux, neighbour.aux, storage.layout.auxiliary.length + 1);
  }

  private average(slot: number, state: number, direction: number): void {
    const { size, neighbour } = this;
    const half = size >> 1;
    const dx = DIRECTION_X[direction];
    const dy = DIRECTION_Y[direction];
    for (let which = 0; which < (dx === 0 || dy === 0 ? 2 : 1); which++) {
      const i = dx === 0 ? which * half : dx < 0 ? -half : size;
      const j = dy === 0 ? which * half : dy < 0 ? -half : size;
      this.selectNeighbour(slot, direction, which);
      this.bindFine(neighbour.slot, i, j, neighbour.newer, neighbour.aux);
      this.bindCoarse(
        state,
        this.storage.aux(slot),
        Math.max(i, -GHOSTS),
        Math.min(i + half, size + GHOSTS),
        Math.max(j, -GHOSTS),
        Math.min(j + half, size + GHOSTS),
      );
      this.kernels.coarsenCells(this.scratch.args);
    }
  }

  private interpolate(slot: number, direction: number, blend: number): void {
    const { scratch } = this;
    const { isMapped } = this.storage.layout;
    const half = this.size >> 1;
    const i0 = zoneFrom(DIRECTION_X[direction], half, 1);
    const i1 = zoneTo(DIRECTION_X[direction], half, 1);
    const j0 = zoneFrom(DIRECTION_Y[direction], half, 1);
    const j1 = zoneTo(DIRECTION_Y[direction], half, 1);
    // A corner with no block mirrors the two layers inside it, so the stencil must hold both.
    const before = (from: number): number => from - (isMapped && from === half ? 2 : 1);
    const after = (to: number): number => to + (isMapped && to === 0 ? 2 : 1);
    this.gatherStencil(slot, before(i0), after(i1), before(j0), after(j1), blend);
    this.bindFine(slot, 0, 0);
    this.bindCoarse(scratch.state, scratch.aux, i0, i1, j0, j1);
    this.kernels.refineGhosts(scratch.args);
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
    const { storage, scratch, neighbour } = this;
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
      this.selectNeighbour(slot, zone, 0);
      if (kind === SAME) {
        this.bindFine(neighbour.slot, dx * half, dy * half, neighbour.newer, neighbour.aux);
        this.bindCoarse(scratch.state, scratch.aux, i0, i1, j0, j1);
        this.kernels.coarsenStencil(scratch.args);
      } else if (kind === COARSER) {
        const i = ((storage.x[slot] + dx) & 1) - dx;
        const j = ((storage.y[slot] + dy) & 1) - dy;
        this.blendInTime(half * (j * this.stride + i), i0, i1, j0, j1, blend);
      } else atBoundary = true;
    }
    if (atBoundary) this.sides.fillStencil(slot, scratch.state, scratch.aux);
  }

  private blendInTime(
    shift: number,
    i0: number,
    i1: number,
    j0: number,
    j1: number,
    blend: number,
  ): void {
    const { words, stride, plane, scratch, neighbour } = this;
    const newer = neighbour.newer + shift;
    const older = blend === 1 ? newer : neighbour.older + shift;
    const aux = neighbour.aux + shift;
    const stateEnd = this.fields * plane;
    const auxEnd = this.storage.layout.auxiliary.length * plane;
    for (let j = j0; j < j1; j++) {
      for (let cell = j * stride + i0, end = cell + i1 - i0; cell < end; cell++) {
        for (let at = cell; at < cell + stateEnd; at += plane) {
          const before = words[older + at];
          words[scratch.state + at] = before + blend * (words[newer + at] - before);
        }
        for (let at = cell; at < cell + auxEnd; at += plane)
          words[scratch.aux + at] = words[aux + at];
      }
    }
  }
}
