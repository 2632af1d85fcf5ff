/** The ghosts that the multigrid's five-point stencil reads. */
import type { ArgumentsOf } from '../parallel/jobs.js';
import type { Boundary, Domain } from '../geometry/geometry.js';
import { CHILDREN_ALONG } from '../forest/connectivity.js';
import type { SolveLayout } from '../patch/layout.js';
import { ARGS } from '../kernels/kernels.js';
import { SIDE_DIRECTIONS, DIRECTIONS, type NodeTables, type Storage } from '../patch/storage.js';
import type { KernelCall } from '../kernels/kernel-call.js';
import { driveOffset, fluxOffset, WORK } from './planes.js';

/** Whether the unknown has given values in the ghosts beyond a side. */
export const isFixedAt = (boundary: Boundary, { vanishesAtOpenSides }: SolveLayout): boolean =>
  boundary === 'forced' || (boundary === 'open' && vanishesAtOpenSides);

export class GridGhosts {
  private readonly storage: Storage;
  private readonly words: Float64Array;
  private readonly tables: NodeTables;
  private readonly domain: Domain;
  private readonly size: number;
  private readonly plane: number;
  /** By side: the first cell along it, the step along it, and the step out through it. */
  private readonly first: number[];
  private readonly along: number[];
  private readonly outward: number[];

  constructor(private readonly call: KernelCall) {
    const { size, stride, plane } = call.storage.layout;
    this.storage = call.storage;
    this.words = call.words;
    this.tables = call.storage.byNode;
    this.domain = call.geometry.domain;
    this.size = size;
    this.plane = plane;
    this.first = [0, size - 1, 0, (size - 1) * stride];
    this.along = [stride, stride, 1, 1];
    this.outward = [-1, 1, -stride, stride];
  }

  /**
   * Fills a leaf's ghosts towards coarser leaves, and notes its fluxes there, which replace theirs.
   * Towards patches that are not in the solve, the ghosts keep their guess.
   */
  noteFluxes(node: number): void {
    const { words, size, plane } = this;
    const { home, beside, level, isActive } = this.tables;
    const { layout } = this.storage;
    for (let side = 0; side < 4; side++) {
      const other = beside[4 * node + side];
      if (other < 0 || level[other] === level[node] || !isActive[other]) continue;
      this.interpolate(node, side, WORK.x, WORK.x);
      const [drives, fluxes] = [driveOffset, fluxOffset].map(
        (offset) => home[node] + offset(layout) + side * size,
      );
      for (
        let n = 0, cell = home[node] + this.first[side];
        n < size;
        n++, cell += this.along[side]
      ) {
        const x = cell + WORK.x * plane;
        const conductance = words[cell + (WORK.conductances + side) * plane];
        words[fluxes + n] =
          conductance * (words[x + this.outward[side]] - words[x]) + words[drives + n];
      }
    }
  }

  /** The rest of a leaf's ghosts for the solution. */
  fillSolution(node: number, solve: SolveLayout): void {
    const { beside, level } = this.tables;
    const { nodes } = this.storage;
    this.copy(node, WORK.x, true);
    for (let side = 0; side < 4; side++) {
      const other = beside[4 * node + side];
      if (other < 0) this.extend(node, side, WORK.x, solve);
      else if (level[other] === level[node] && nodes[other] >= 0) this.matchFluxes(node, side);
    }
  }

  /** The second layer of the solution's ghosts, where no neighbour gave one: a mirror, 0, or a parabola. */
  fillSecondLayer(node: number, solve: SolveLayout): void {
    const { words, storage } = this;
    const { beside, level } = this.tables;

    for (let side = 0; side < 4; side++) {
      const other = beside[4 * node + side];
      if (other >= 0 && level[other] === level[node] && storage.nodes[other] < 0) continue;
      const isWall = other < 0 && this.domain.boundaries[side] === 'wall';
      const out = this.outward[side];
      let cell = this.cellsAlong(node, side, WORK.x);
      for (let n = 0; n < this.size; n++, cell += this.along[side]) {
        if (isWall) words[cell + 2 * out] = this.mirrorSign(side, solve) * words[cell - out];
        else if (other < 0 && solve.vanishesAtOpenSides) words[cell + 2 * out] = 0;
        else words[cell + 2 * out] = 3 * (words[cell + out] - words[cell]) + words[cell - out];
      }
    }
  }

  /** Corrections are 0 on patches that are not in the solve. */
  fillCorrection(node: number, which: number, grid: ArgumentsOf<'fillCorrection'>): void {
    const { isFlat, isLongRange } = grid;
    const solve = this.storage.layout.solves[grid.solve];
    const { beside, level, isActive } = this.tables;

    this.copy(node, which, isFlat);
    for (let side = 0; side < 4; side++) {
      const other = beside[4 * node + side];
      if (other < 0 && isLongRange && isFixedAt(this.domain.boundaries[side], solve))
        this.vanishAsOnLeaves(node, side, which);
      else if (other < 0 && this.domain.boundaries[side] !== 'forced')
        this.extend(node, side, which, solve);
      else if (other < 0 || !isActive[other]) this.clear(node, side, which);
      else if (level[other] < level[node])
        this.interpolate(node, side, which, isFlat ? which : WORK.correction);
      else if (isFlat && this.storage.nodes[other] >= 0) this.average(node, side, which);
    }
  }

  private copy(node: number, which: number, fromLeavesOnly: boolean): void {
    const { words, plane } = this;
    const { home, beside, level, isActive } = this.tables;
    const { args } = this.call.scratch;
    for (let direction = 0; direction < DIRECTIONS; direction++)
      words[args + ARGS.sources + direction] = 0;
    for (let side = 0; side < 4; side++) {
      const other = beside[4 * node + side];
      if (other < 0 || level[other] < level[node] || !isActive[other]) continue;
      if (fromLeavesOnly && this.storage.nodes[other] >= 0) continue;
      words[args + ARGS.sources + SIDE_DIRECTIONS[side]] = home[other] + which * plane;
    }
    words[args + ARGS.state] = home[node] + which * plane;
    words[args + ARGS.planes] = 1;
    this.call.kernels.copyGhosts(args);
  }

  private cellsAlong(node: number, side: number, which: number): number {
    return this.tables.home[node] + which * this.plane + this.first[side];
  }

  private mirrorSign(side: number, { unknown }: SolveLayout): number {
    return this.storage.layout.reflected[side >> 1][unknown] ? -1 : 1;
  }

  private clear(node: number, side: number, which: number): void {
    const ghost = this.cellsAlong(node, side, which) + this.outward[side];
    for (let n = 0; n < this.size; n++) this.words[ghost + n * this.along[side]] = 0;
  }

  /**
   * A leaf's correction is 0 at its ghosts' centres. A parent's is extrapolated to be 0 at the same place:
   * at its own ghosts, which lie further out, the cycles would grow with the number of levels.
   */
  private vanishAsOnLeaves(node: number, side: number, which: number): void {
    const { words, size } = this;
    const { nodes } = this.storage;
    let cell = this.cellsAlong(node, side, which);
    for (let n = 0; n < size; n++, cell += this.along[side]) {
      let ratio = 1;
      for (let below = node, at = n; nodes[below] >= 0; at = (2 * at) % size, ratio *= 2)
        below = nodes[below] + CHILDREN_ALONG[side][2 * at < size ? 0 : 1];
      words[cell + this.outward[side]] = (words[cell] * (1 - ratio)) / (1 + ratio);
    }
  }

  /** A forced side keeps the values that the problem gave the guess. */
  private extend(node: number, side: number, which: number, solve: SolveLayout): void {
    const { words } = this;

    const boundary = this.domain.boundaries[side];
    if (solve.vanishesAtOpenSides && boundary !== 'wall') return this.clear(node, side, which);
    if (boundary === 'forced') return;
    const sign = boundary === 'wall' ? this.mirrorSign(side, solve) : 1;
    for (
      let n = 0, cell = this.cellsAlong(node, side, which);
      n < this.size;
      n++, cell += this.along[side]
    )
      words[cell + this.outward[side]] = sign * words[cell];
  }

  /** Linear along the coarse side, and then between that and the fine cell inside. */
  private interpolate(node: number, side: number, which: number, coarseWhich: number): void {
    const { words, size, plane } = this;
    const { beside, parent } = this.tables;
    const along = this.along[side];
    const child = node - this.storage.nodes[parent[node]];
    const other = beside[4 * node + side];
    const coarse = this.cellsAlong(other, side ^ 1, coarseWhich);
    const live = (WORK.perDiagonal - coarseWhich) * plane;
    const from = (side < 2 ? child >> 1 : child & 1) * (size >> 1);
    let cell = this.cellsAlong(node, side, which);
    for (let n = from; n < from + (size >> 1); n++) {
      const at = coarse + n * along;
      const before = n > 0 && words[at - along + live] > 0 ? 1 : 0;
      const after = n < size - 1 && words[at + along + live] > 0 ? 1 : 0;
      const slope =
        (words[at + after * along] - words[at - before * along]) / (before + after || 1);
      for (let offset = -0.25; offset < 0.5; offset += 0.5, cell += along)
        words[cell + this.outward[side]] =
          words[cell] + (2 / 3) * (words[at] + offset * slope - words[cell]);
    }
  }

  /** Extends the line from each coarse cell through the mean of the two fine ones beside it. */
  private average(node: number, side: number, which: number): void {
    const { words, size } = this;
    const along = this.along[side];
    const first = this.storage.nodes[this.tables.beside[4 * node + side]];
    let cell = this.cellsAlong(node, side, which);
    for (const child of CHILDREN_ALONG[side ^ 1]) {
      const isActive = this.tables.isActive[first + child] === 1;
      let fine = this.cellsAlong(first + child, side ^ 1, which);
      for (let n = 0; n < size; n += 2, fine += 2 * along, cell += along) {
        const mean = isActive ? 0.5 * (words[fine] + words[fine + along]) : 0;
        words[cell + this.outward[side]] = words[cell] + (4 / 3) * (mean - words[cell]);
      }
    }
  }

  /** Sets each ghost so that the coarse face carries just what the two fine ones do. */
  private matchFluxes(node: number, side: number): void {
    const { words, size, plane } = this;
    const { home, beside, isActive } = this.tables;
    const { layout, nodes } = this.storage;
    const along = this.along[side];
    CHILDREN_ALONG[side ^ 1].forEach((child, half) => {
      const fine = nodes[beside[4 * node + side]] + child;
      if (!isActive[fine]) return;
      const fluxes = home[fine] + fluxOffset(layout) + (side ^ 1) * size;
      const drives = home[node] + driveOffset(layout) + side * size + half * (size >> 1);
      let cell = this.cellsAlong(node, side, WORK.x) + half * (size >> 1) * along;
      for (let n = 0; n < size >> 1; n++, cell += along) {
        const conductance = words[cell + (WORK.conductances + side - WORK.x) * plane];
        const flux = -(words[fluxes + 2 * n] + words[fluxes + 2 * n + 1]);
        if (conductance > 0)
          words[cell + this.outward[side]] = words[cell] + (flux - words[drives + n]) / conductance;
      }
    });
  }
}
