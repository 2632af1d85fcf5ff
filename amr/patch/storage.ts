/**
 * All patch data, and the tables that describe it, laid over one block of memory. A patch lives
 * in a numbered slot. Building a Storage writes nothing, so any number may view the same memory.
 */
import { MAX_LEVEL, type Quadrant } from '../forest/connectivity.js';
import { argsWords, SCRATCH_WORDS } from '../kernels/kernels.js';
import { JOB_WORDS, SharedJob } from '../parallel/jobs.js';
import {
  auxiliaryPlanes,
  GHOSTS,
  ROW_METRICS,
  stateBuffers,
  originOf,
  planeWords,
  registerWords,
  rowTableWords,
  wholeLines,
  type Layout,
} from './layout.js';
import { workWords } from '../multigrid/planes.js';

export type Slots = Int32Array | readonly number[];

/** What lies in one direction from a patch. */
export const OUTSIDE = 0;
export const SAME = 1;
export const COARSER = 2;
export const FINER = 3;

/** Directions number the 3 × 3 quadrants round a patch, row by row; 4 is the patch itself. */
export const DIRECTIONS = 9;
export const SIDE_DIRECTIONS = [3, 5, 1, 7] as const;

/** The words at the bottom of memory that compiled code may use for constants. */
export const CONSTANT_WORDS = 1 << 13;
const COUNTING_WORDS = 128;
/** What each thread reports of a stage: its highest rate, and the patches advanced and skipped. */
export const REPORT = { rate: 0, advanced: 1, skipped: 2 } as const;
/** A cache line for each thread. */
export const REPORT_WORDS = 8;

/** The addresses of one thread's private memory. */
export interface Scratch {
  /** The kernels' arguments (see `ARGS`), and their own working memory. */
  args: number;
  kernel: number;
  /** A spare patch: state planes, auxiliary planes, and planes for `extra`. */
  state: number;
  aux: number;
  extra: number;
  /** A spare register. */
  edges: number;
  /** On a mapped domain, a neighbour turned to our axes: its two states and its auxiliary planes. */
  turned: [newer: number, older: number, aux: number];
}

/** The multigrid's tables, by node of the forest. */
export interface NodeTables {
  /** Where its work planes start, or 0 if this rank does not hold them. */
  home: Int32Array;
  level: Int32Array;
  parent: Int32Array;
  /** Per side: the node of its own level there, or else the coarser leaf, or -1 at a boundary. */
  beside: Int32Array;
  /** Whether it takes part in the current solve. */
  isActive: Uint8Array;
  /** By slot. */
  ofSlot: Int32Array;
}

/** The states, the auxiliary fields, the table of rows, and two registers. */
function slotWordsOf(layout: Layout): number {
  const planes =
    stateBuffers(layout) * planeWords(layout, layout.fields.length) +
    planeWords(layout, auxiliaryPlanes(layout));
  return planes + rowTableWords(layout) + 2 * registerWords(layout);
}

function tableWordsOf({ conserved, tallies, solves }: Layout): number {
  return 32 + 5 * conserved.length + 2 * tallies.length + (solves.length > 0 ? 8 : 0);
}

/** What one patch takes, with its entries in the tables. */
export function slotBytes(layout: Layout): number {
  // A forest has a third more nodes than leaves.
  const work = layout.solves.length > 0 ? Math.ceil((4 / 3) * workWords(layout)) : 0;
  return 8 * (slotWordsOf(layout) + tableWordsOf(layout) + work);
}

/** Every rank has tables for all the leaves, and they may take this share of its memory. */
const MOST_FOR_TABLES = 0.25;

export class Storage {
  readonly words: Float64Array;
  /** The most slots, over all ranks. */
  readonly capacity: number;
  readonly counting: number;
  /** The current job, and the slots that it is for. */
  readonly job: SharedJob;
  readonly jobList: Int32Array;
  readonly reports: Float64Array;
  /** Per level, which of a patch's two state buffers is the newer. */
  readonly newer: Int32Array;
  /** The forest: per node, its first child, or -1 - slot for a leaf. Roots come first. */
  readonly nodes: Int32Array;

  // Tables by slot.
  /** Where the patch's data starts, or 0 if this rank does not hold it. */
  readonly home: Int32Array;
  readonly level: Int32Array;
  readonly block: Int32Array;
  readonly x: Int32Array;
  readonly y: Int32Array;
  /** Per direction, what lies there and its one or two slots. */
  readonly contact: Uint8Array;
  readonly neighbours: Int32Array;
  /** Per direction, the quarter turns from the patch's axes to the neighbour's. */
  readonly turns: Uint8Array;
  /** The slots that a patch is being split into, or merged from. */
  readonly family: Int32Array;
  /** Per state buffer: not 0 if at rest, and unchanged by the step that wrote the buffer. */
  readonly quiet: Uint8Array;
  /** Whether the state has changed since the patch was last tagged and measured. */
  readonly stale: Uint8Array;
  /** Whether the current regrid made the patch. */
  readonly fresh: Uint8Array;
  /** Not 0 if a callback observes the patch before each step. The callback chooses the value. */
  readonly observed: Int32Array;
  /** Whether peaks are recorded, and on the patch's own rank their address. */
  readonly recording: Uint8Array;
  readonly peaks: Int32Array;
  /** The largest wave speed over cell size, in 1/s. */
  readonly rate: Float64Array;
  /** The highest tag, and the first and last i, then j, of the cells with any. */
  readonly tag: Uint8Array;
  readonly tagged: Float64Array;
  /** The patch's total of each conserved field. */
  readonly content: Float64Array;
  /** See `accountsOf`: first what is final, then what the last step added. */
  readonly accounts: Float64Array;
  /** Two words for what a job found. */
  readonly results: Float64Array;

  readonly byNode: NodeTables;

  readonly accountCount: number;
  readonly slotWords: number;
  readonly firstHome: number;
  private readonly firstScratch: number;
  private readonly scratchWords: number;
  private readonly origin: number;
  private readonly stateWords: number;
  private readonly auxWords: number;
  private readonly extraWords: number;
  private readonly rowWords: number;
  private readonly buffers: number;

  constructor(
    buffer: ArrayBufferLike,
    readonly layout: Layout,
    readonly threads: number,
    ranks = 1,
  ) {
    const { fields, conserved, tallies } = layout;
    this.buffers = stateBuffers(layout);
    this.words = new Float64Array(buffer);
    this.origin = originOf(layout);
    this.stateWords = planeWords(layout, fields.length);
    this.auxWords = planeWords(layout, auxiliaryPlanes(layout));
    this.extraWords = planeWords(layout, Math.max(conserved.length, 1));
    this.rowWords = rowTableWords(layout);
    this.slotWords = slotWordsOf(layout);
    this.accountCount = 2 * conserved.length + tallies.length;
    this.scratchWords = argsWords(layout) + SCRATCH_WORDS + this.stateWords + this.auxWords;
    this.scratchWords += this.extraWords + wholeLines(registerWords(layout) + 8);
    if (layout.isMapped) this.scratchWords += 2 * this.stateWords + this.auxWords;

    let top = CONSTANT_WORDS;
    const take = (words: number): number => (top += wholeLines(words)) - wholeLines(words);
    const doubles = (n: number): Float64Array => new Float64Array(buffer, 8 * take(n), n);
    const integers = (n: number): Int32Array => new Int32Array(buffer, 8 * take(n / 2), n);
    const bytes = (n: number): Uint8Array => new Uint8Array(buffer, 8 * take(n / 8), n);

    this.counting = take(COUNTING_WORDS) + 8;
    this.job = new SharedJob(doubles(JOB_WORDS));
    this.reports = doubles(threads * REPORT_WORDS);
    this.newer = integers(MAX_LEVEL + 2);
    this.firstScratch = take(threads * this.scratchWords);

    const room = this.words.length - top - 512;
    if (room < 0) {
      const planes = fields.length + layout.auxiliary.length;
      throw new Error(
        `the working memory for ${planes} fields on ${threads} threads does not fit; use fewer threads or smaller patches`,
      );
    }
    const onOneRank = Math.max(0, (8 * room) / slotBytes(layout));
    const inTables = Math.max(onOneRank, (MOST_FOR_TABLES * room) / tableWordsOf(layout));
    const slots = (this.capacity = Math.floor(Math.min(ranks * onOneRank, inTables)));
    this.home = integers(slots);
    this.recording = bytes(slots);
    this.jobList = integers(slots + 1);
    this.nodes = integers(2 * slots);
    this.level = integers(slots);
    this.block = integers(slots);
    this.x = integers(slots);
    this.y = integers(slots);
    this.contact = bytes(DIRECTIONS * slots);
    this.neighbours = integers(2 * DIRECTIONS * slots);
    this.turns = bytes(DIRECTIONS * slots);
    this.family = integers(4 * slots);
    this.quiet = bytes(2 * slots);
    this.stale = bytes(slots);
    this.fresh = bytes(slots);
    this.observed = integers(slots);
    this.peaks = integers(slots);
    this.rate = doubles(slots);
    this.tag = bytes(slots);
    this.tagged = doubles(4 * slots);
    this.content = doubles(conserved.length * slots);
    this.accounts = doubles(2 * this.accountCount * slots);
    this.results = doubles(2 * slots);
    const nodes = layout.solves.length > 0 ? 2 * slots : 0;
    this.byNode = {
      home: integers(nodes),
      level: integers(nodes),
      parent: integers(nodes),
      beside: integers(4 * nodes),
      isActive: bytes(nodes),
      ofSlot: integers(nodes / 2),
    };
    this.firstHome = top;
  }

  /** Fills the tables that never change. Done once, before any work. */
  prepare(): void {
    for (let i = -8; i < COUNTING_WORDS - 8; i++) this.words[this.counting + i] = i;
  }

  scratchOf(thread: number): Scratch {
    const args = this.firstScratch + thread * this.scratchWords;
    const kernel = args + argsWords(this.layout);
    const state = kernel + SCRATCH_WORDS + this.origin;
    const aux = state + this.stateWords;
    const extra = aux + this.auxWords;
    const edges = extra - this.origin + this.extraWords;
    const turned = edges + wholeLines(registerWords(this.layout) + 8) + this.origin;
    const [older, turnedAux] = [turned + this.stateWords, turned + 2 * this.stateWords];
    return { args, kernel, state, aux, extra, edges, turned: [turned, older, turnedAux] };
  }

  buffer(slot: number, which: number): number {
    return this.home[slot] + which * this.stateWords + this.origin;
  }

  /** The newer state. */
  state(slot: number): number {
    return this.buffer(slot, this.newer[this.level[slot]]);
  }

  /** The state a step ago, which the next step overwrites. */
  olderState(slot: number): number {
    return this.buffer(slot, 1 - this.newer[this.level[slot]]);
  }

  aux(slot: number): number {
    return this.buffer(slot, this.buffers);
  }

  /** On a mapped domain: see `CELL_METRICS`. */
  metrics(slot: number): number {
    return this.aux(slot) + this.layout.auxiliary.length * this.layout.plane;
  }

  /** Row 0 of the table of metrics. */
  rows(slot: number): number {
    return this.aux(slot) - this.origin + this.auxWords + GHOSTS * ROW_METRICS.length;
  }

  /** The outflow of the last step, followed by the sum over the earlier steps of its parent's. */
  registers(slot: number): number {
    return this.aux(slot) - this.origin + this.auxWords + this.rowWords;
  }

  /**
   * A patch's accounts: per conserved field, the inflow at physical boundaries; per conserved
   * field, what refluxing added beyond the flux difference; then the solver's tallies.
   */
  accountsOf(slot: number): number {
    return 2 * this.accountCount * slot;
  }

  quadrant(slot: number): Quadrant {
    return { block: this.block[slot], level: this.level[slot], x: this.x[slot], y: this.y[slot] };
  }

  /** The index in `quiet` of the newer state; the older one's differs in the last bit. */
  quietIndex(slot: number): number {
    return 2 * slot + this.newer[this.level[slot]];
  }

  /** Marks a patch whose state was changed outside a step. */
  disturb(slot: number): void {
    this.quiet[2 * slot] = this.quiet[2 * slot + 1] = 0;
    this.stale[slot] = 1;
  }
}
