/** Does the multigrid's tasks, one node of the forest at a time. */
import type { Spot } from '../stepping/numerical-failure.js';
import type { GhostFiller } from '../ghosts/filler.js';
import { ORDER } from '../parallel/jobs.js';
import { BROKEN, QUIET } from '../kernels/kernel-functions.js';
import { ARGS, type Kernel } from '../kernels/kernels.js';
import { GHOSTS } from '../patch/layout.js';
import type { PatchStepper } from '../stepping/patch-stepper.js';
import type { Storage } from '../patch/storage.js';
import type { KernelCall } from '../kernels/kernel-call.js';
import { GridGhosts } from './grid-ghosts.js';
import { driveOffset, EQUATION_PLANES, SETTING, TASK, WORK } from './planes.js';

/** What `assemble` answers for a patch at rest; with no equation it is -1, and else the stiffness. */
export const AT_REST = -2;
const SETTINGS = Object.keys(SETTING).length;

export class GridWorker {
  private readonly storage: Storage;
  private readonly words: Float64Array;
  private readonly frame: number;
  private readonly gridGhosts: GridGhosts;

  constructor(
    private readonly bench: KernelCall,
    private readonly ghosts: GhostFiller,
    private readonly stepper: PatchStepper,
  ) {
    this.storage = bench.storage;
    this.words = bench.words;
    this.frame = bench.desk.frame;
    this.gridGhosts = new GridGhosts(bench);
  }

  /** Writes a leaf's equation and its first guess. */
  assemble(slot: number, time: number): void {
    const { storage, words, frame, bench } = this;
    const { order, layout, answers } = storage;
    const { stride, plane, solves } = layout;
    const { unknown, isConservative } = solves[order[ORDER.part]];
    answers[2 * slot] = AT_REST;
    // What a conservative solve passes to a patch at rest, that patch must take up.
    if (!isConservative && this.stepper.restsAmongResting(slot)) return;
    this.ghosts.fill(
      slot,
      time,
      storage.level[slot] === order[ORDER.lowest] ? order[ORDER.blend] : 1,
    );
    const home = this.aimAtLeaf(slot, time);
    words[frame + ARGS.edges] = home + driveOffset(layout);
    bench.kernels[`assemble${order[ORDER.part]}`](frame);
    answers[2 * slot] = words[frame + ARGS.results];
    const corner = GHOSTS * stride + GHOSTS;
    const guess = storage.state(slot) + unknown * plane - corner;
    words.copyWithin(home + WORK.x * plane - corner, guess, guess + plane);
  }

  /** Writes the state that follows from the solution into the older buffer, as a step would. */
  finish(slot: number, time: number): void {
    const { storage, words, frame, bench } = this;
    const { quiet, order, accounts, accountCount, layout } = storage;
    const newer = storage.newer[storage.level[slot]];
    const isSkipped =
      !layout.solves[order[ORDER.part]].isConservative && this.stepper.restsAmongResting(slot);
    quiet[2 * slot + 1 - newer] = quiet[2 * slot + newer];
    if (isSkipped) return;
    const node = storage.byNode.ofSlot[slot];
    if (storage.byNode.isActive[node]) this.gridGhosts.deepenSolution(node);
    this.aimAtLeaf(slot, time);
    bench.kernels[`finish${order[ORDER.part]}`](frame);
    const status = words[frame + ARGS.results + 1];
    if (status === BROKEN) bench.breakDown(slot, time);
    if (status !== QUIET) quiet[2 * slot + 1 - newer] = 0;
    storage.stale[slot] = 1;
    for (
      let k = 2 * layout.conserved.length, from = frame + ARGS.results + 2;
      k < accountCount;
      k++
    )
      accounts[storage.accountsOf(slot) + k] += words[from++];
  }

  work(node: number): void {
    const { storage, words, frame, gridGhosts } = this;
    const { kernels } = this.bench;
    const { order } = storage;
    for (let k = 0; k < SETTINGS; k++) words[frame + ARGS.settings + k] = order[ORDER.settings + k];
    words[frame + ARGS.extra] = storage.byNode.home[node];
    switch (order[ORDER.detail]) {
      case TASK.relax:
        return this.relax(node, order[ORDER.from], order[ORDER.to]);
      case TASK.fillCorrection:
        return gridGhosts.fillCorrection(node, WORK.correction);
      case TASK.edgeFluxes:
        return gridGhosts.noteFluxes(node);
      case TASK.residual:
        gridGhosts.fillSolution(node);
        return this.answer(node, kernels.residual);
      case TASK.restrictEquation:
        return this.restrict(node, kernels.restrictEquation, 0, EQUATION_PLANES);
      case TASK.restrictResidual:
        return this.restrict(node, kernels.restrictResidual, WORK.residual, 1);
      case TASK.prolong:
        return this.prolong(node);
      case TASK.compare:
        return this.answer(node, kernels.compare);
      case TASK.improve:
        return this.answer(node, kernels.improve);
      case TASK.conserve:
        return kernels.conserve(frame);
    }
  }

  /** The cell of a leaf that is furthest from its equation. */
  worstCell(slot: number): Spot {
    const { words, storage } = this;
    const home = storage.byNode.home[storage.byNode.ofSlot[slot]];
    const [residual, strictness] = [WORK.residual, WORK.strictness].map(
      (k) => home + k * storage.layout.plane,
    );
    return this.bench.worstCell(slot, (cell) => {
      const error = Math.abs(words[residual + cell]) * words[strictness + cell];
      return Number.isNaN(error) ? Infinity : error;
    });
  }

  private aimAtLeaf(slot: number, time: number): number {
    const { byNode, order } = this.storage;
    this.bench.aim(slot, time, order[ORDER.dt]);
    return (this.words[this.frame + ARGS.extra] = byNode.home[byNode.ofSlot[slot]]);
  }

  private answer(node: number, kernel: Kernel): void {
    const { storage, words, frame } = this;
    const slot = -1 - storage.nodes[node];
    kernel(frame);
    storage.answers[2 * slot] = words[frame + ARGS.results];
    storage.answers[2 * slot + 1] = words[frame + ARGS.results + 1];
  }

  private relax(node: number, from: number, to: number): void {
    const { storage, words, frame } = this;
    const home = storage.byNode.home[node];
    if (words[frame + ARGS.settings + SETTING.keep]) this.gridGhosts.fillCorrection(node, from);
    words[frame + ARGS.state] = home + from * storage.layout.plane;
    words[frame + ARGS.out] = words[frame + ARGS.aux] = home + to * storage.layout.plane;
    this.bench.kernels.relax(frame);
  }

  /** Points the frame at the quarter of a parent that a child covers, and at one of the child's planes. */
  private aimAtQuarter(parent: number, child: number, which: number): number {
    const { storage, words, frame } = this;
    const { size, stride, plane } = storage.layout;
    const { home } = storage.byNode;
    const [i, j] = [(child & 1) * (size >> 1), (child >> 1) * (size >> 1)];
    this.ghosts.aimAtCoarse(0, 0, i, i + (size >> 1), j, j + (size >> 1));
    words[frame + ARGS.extra] = home[parent];
    words[frame + ARGS.fineState] =
      home[storage.nodes[parent] + child] + which * plane - 2 * (j * stride + i);
    return home[parent] + j * stride + i;
  }

  private restrict(node: number, kernel: Kernel, first: number, planes: number): void {
    const { storage, words } = this;
    const { size, stride, plane } = storage.layout;
    for (let child = 0; child < 4; child++) {
      const quarter = this.aimAtQuarter(node, child, 0);
      if (storage.byNode.isActive[storage.nodes[node] + child]) {
        kernel(this.frame);
        continue;
      }
      for (let k = first; k < first + planes; k++) {
        for (let j = 0, row = quarter + k * plane; j < size >> 1; j++, row += stride)
          words.fill(0, row, row + (size >> 1));
      }
    }
  }

  private prolong(node: number): void {
    const { nodes, byNode } = this.storage;
    const parent = byNode.parent[node];
    this.aimAtQuarter(parent, node - nodes[parent], WORK.correction);
    this.bench.kernels.prolong(this.frame);
  }
}
