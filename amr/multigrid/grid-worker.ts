/** Does the multigrid's jobs, one node of the forest at a time. */
import type { CellLocation } from '../stepping/numerical-failure.js';
import type { GhostFiller } from '../ghosts/filler.js';
import type { ArgumentsOf, JobHandlers } from '../parallel/jobs.js';
import { BROKEN, QUIET } from '../kernels/kernel-functions.js';
import { ARGS, type Kernel } from '../kernels/kernels.js';
import { GHOSTS } from '../patch/layout.js';
import type { PatchStepper } from '../stepping/patch-stepper.js';
import type { Storage } from '../patch/storage.js';
import type { KernelCall } from '../kernels/kernel-call.js';
import { GridGhosts } from './grid-ghosts.js';
import { driveOffset, EQUATION_PLANES, SETTING, WORK } from './planes.js';

type GridJob =
  | 'assemble'
  | 'finish'
  | 'edgeFluxes'
  | 'residual'
  | 'restrictEquation'
  | 'restrictResidual'
  | 'prolong'
  | 'relax'
  | 'fillCorrection'
  | 'compare'
  | 'improve'
  | 'conserve'
  | 'sumImbalance'
  | 'shift';

/** Stands in for an `own` of 0 in Poisson's equation, and is too small to change its solution. */
const NEGLIGIBLE_OWN = 1e-60;

/** The second result of `assemble`. Cells that keep their guess fix the level of the solution. */
export const HELD = { none: 0, someCells: 1, skippedPatch: 2 } as const;

export class GridWorker {
  readonly handlers: JobHandlers<GridJob>;
  private readonly storage: Storage;
  private readonly words: Float64Array;
  private readonly args: number;
  private readonly gridGhosts: GridGhosts;

  constructor(
    private readonly call: KernelCall,
    private readonly ghosts: GhostFiller,
    private readonly stepper: PatchStepper,
  ) {
    this.storage = call.storage;
    this.words = call.words;
    this.args = call.scratch.args;
    const gridGhosts = (this.gridGhosts = new GridGhosts(call));
    const { kernels } = call;
    const { solves } = call.storage.layout;
    this.handlers = {
      assemble: (slot, time, args) => this.assemble(slot, time, args),
      finish: (slot, time, args) => this.finish(slot, time, args),
      edgeFluxes: (node) => gridGhosts.noteFluxes(node),
      residual: (node, _, { solve }) => {
        gridGhosts.fillSolution(node, solves[solve]);
        this.runOnLeaf(node, kernels.residual);
      },
      restrictEquation: (node) => this.restrict(node, kernels.restrictEquation, 0, EQUATION_PLANES),
      restrictResidual: (node) => this.restrict(node, kernels.restrictResidual, WORK.residual, 1),
      prolong: (node) => this.prolong(node),
      relax: (node, _, sweep) => this.relax(node, sweep),
      fillCorrection: (node, _, grid) => gridGhosts.fillCorrection(node, WORK.correction, grid),
      compare: (node) => this.runOnLeaf(node, kernels.compare),
      improve: (node, _, { weight }) => {
        this.words[this.args + ARGS.settings + SETTING.weight] = weight;
        this.runOnLeaf(node, kernels.improve);
      },
      conserve: (node) => this.runOnLeaf(node, kernels.conserve),
      sumImbalance: (node, _, { isPoisson }) => this.sumImbalance(node, isPoisson),
      shift: (node, _, { by }) => this.shift(node, by),
    };
  }

  /** Writes a leaf's equation and its first guess. The result is its stiffness, or -1 with no equation. */
  private assemble(
    slot: number,
    time: number,
    { solve, level, blend, dt, isPoisson }: ArgumentsOf<'assemble'>,
  ): void {
    const { storage, words, args } = this;
    const { layout, results } = storage;
    const { stride, plane, solves } = layout;
    results[2 * slot] = -1;
    results[2 * slot + 1] = HELD.skippedPatch;
    if (this.isSkipped(slot, solve)) return;
    this.ghosts.fill(slot, time, storage.level[slot] === level ? blend : 1);
    const home = this.bindLeaf(slot, time, dt);
    words[args + ARGS.edges] = home + driveOffset(layout);
    words[args + ARGS.settings + SETTING.leastOwn] = isPoisson ? NEGLIGIBLE_OWN : 0;
    this.call.kernels[`assemble${solve}`](args);
    results[2 * slot] = words[args + ARGS.results];
    results[2 * slot + 1] = words[args + ARGS.results + 1];
    const corner = GHOSTS * stride + GHOSTS;
    const guess = storage.state(slot) + solves[solve].unknown * plane - corner;
    words.copyWithin(home + WORK.x * plane - corner, guess, guess + plane);
  }

  /** Writes the state that follows from the solution into the older buffer, as a step would. */
  private finish(slot: number, time: number, { solve, dt }: ArgumentsOf<'finish'>): void {
    const { storage, words, args, call } = this;
    const { quiet, accounts, accountCount, layout } = storage;
    const newer = storage.quietIndex(slot);
    quiet[newer ^ 1] = quiet[newer];
    if (this.isSkipped(slot, solve)) return;
    const node = storage.byNode.ofSlot[slot];
    if (storage.byNode.isActive[node]) this.gridGhosts.fillSecondLayer(node, layout.solves[solve]);
    this.bindLeaf(slot, time, dt);
    call.kernels[`finish${solve}`](args);
    const status = words[args + ARGS.results + 1];
    if (status === BROKEN) call.failOnNaN(slot, time);
    if (status !== QUIET) quiet[newer ^ 1] = 0;
    storage.stale[slot] = 1;
    let tally = args + ARGS.results + 2;
    for (let k = 2 * layout.conserved.length; k < accountCount; k++)
      accounts[storage.accountsOf(slot) + k] += words[tally++];
  }

  /** A conservative solve skips nothing, since its fluxes may enter a patch at rest. */
  private isSkipped(slot: number, solve: number): boolean {
    return !this.storage.layout.solves[solve].isConservative && this.stepper.canSkip(slot);
  }

  /** The cell of a leaf that is furthest from its equation. */
  worstCell(slot: number): CellLocation {
    const { words, storage } = this;
    const home = storage.byNode.home[storage.byNode.ofSlot[slot]];
    const [residual, strictness] = [WORK.residual, WORK.strictness].map(
      (k) => home + k * storage.layout.plane,
    );
    return this.call.worstCell(slot, (cell) => {
      const error = Math.abs(words[residual + cell]) * words[strictness + cell];
      return Number.isNaN(error) ? Infinity : error;
    });
  }

  /** Sums a leaf's residuals, or for Poisson's equation -own × x, and its `own`. */
  private sumImbalance(node: number, isPoisson: boolean): void {
    const { storage, words } = this;
    const { plane } = storage.layout;
    let [imbalance, weight] = [0, 0];
    this.eachUnknown(node, (cell) => {
      const own = words[cell + WORK.own * plane];
      imbalance += isPoisson
        ? -own * words[cell + WORK.x * plane]
        : words[cell + WORK.residual * plane];
      weight += own;
    });
    storage.results.set([imbalance, weight], 2 * (-1 - storage.nodes[node]));
  }

  /** Adds a constant to a leaf's solution. The result is its largest size in units of `scale`. */
  private shift(node: number, by: number): void {
    const { storage, words } = this;
    const { plane } = storage.layout;
    let perScale = 0;
    this.eachUnknown(node, (cell) => {
      words[cell + WORK.x * plane] += by;
      perScale = Math.max(perScale, words[cell + WORK.perScale * plane]);
    });
    storage.results[2 * (-1 - storage.nodes[node])] = Math.abs(by) * perScale;
  }

  /** Visits the address, in the first plane, of each cell that has an equation. */
  private eachUnknown(node: number, visit: (cell: number) => void): void {
    const { size, stride, plane } = this.storage.layout;
    for (let j = 0, row = this.storage.byNode.home[node]; j < size; j++, row += stride)
      for (let cell = row; cell < row + size; cell++)
        if (this.words[cell + WORK.own * plane] > 0) visit(cell);
  }

  private bindLeaf(slot: number, time: number, dt: number): number {
    const { byNode } = this.storage;
    this.call.bind(slot, time, dt);
    return (this.words[this.args + ARGS.extra] = byNode.home[byNode.ofSlot[slot]]);
  }

  /** Keeps the kernel's first two results. */
  private runOnLeaf(node: number, kernel: Kernel): void {
    const { storage, words, args } = this;
    const slot = -1 - storage.nodes[node];
    words[args + ARGS.extra] = storage.byNode.home[node];
    kernel(args);
    storage.results[2 * slot] = words[args + ARGS.results];
    storage.results[2 * slot + 1] = words[args + ARGS.results + 1];
  }

  private relax(node: number, sweep: ArgumentsOf<'relax'>): void {
    const { storage, words, args } = this;
    const { from, to } = sweep;
    const home = storage.byNode.home[node];
    const settings = args + ARGS.settings;
    if (sweep.keep) this.gridGhosts.fillCorrection(node, from, sweep);
    words[settings + SETTING.keep] = sweep.keep;
    words[settings + SETTING.omega] = sweep.omega;
    words[settings + SETTING.momentum] = sweep.momentum;
    words[settings + SETTING.colour] = sweep.colour;
    words[settings + SETTING.history] = sweep.history;
    words[args + ARGS.extra] = home;
    words[args + ARGS.state] = home + from * storage.layout.plane;
    words[args + ARGS.out] = words[args + ARGS.aux] = home + to * storage.layout.plane;
    this.call.kernels.relax(args);
  }

  /** Binds the arguments to the quarter of a parent that a child covers, and to one of the child's planes. */
  private bindQuarter(parent: number, child: number, which: number): number {
    const { storage, words, args } = this;
    const { size, stride, plane } = storage.layout;
    const { home } = storage.byNode;
    const [i, j] = [(child & 1) * (size >> 1), (child >> 1) * (size >> 1)];
    this.ghosts.bindCoarse(0, 0, i, i + (size >> 1), j, j + (size >> 1));
    words[args + ARGS.extra] = home[parent];
    words[args + ARGS.fineState] =
      home[storage.nodes[parent] + child] + which * plane - 2 * (j * stride + i);
    return home[parent] + j * stride + i;
  }

  private restrict(node: number, kernel: Kernel, first: number, planes: number): void {
    const { storage, words } = this;
    const { size, stride, plane } = storage.layout;
    for (let child = 0; child < 4; child++) {
      const quarter = this.bindQuarter(node, child, 0);
      if (storage.byNode.isActive[storage.nodes[node] + child]) {
        kernel(this.args);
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
    this.bindQuarter(parent, node - nodes[parent], WORK.correction);
    this.call.kernels.prolong(this.args);
  }
}
