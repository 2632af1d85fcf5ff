/** The kernels that the mesh needs, and the block of memory through which it calls them. */
import { SIDES, type Cell, type Child, type Fields, type Four, type Side } from '../api/cell.js';
import { wholeLines, type Layout } from '../patch/layout.js';

/** The cell that the engine's own kernel functions are given. */
export interface KernelCell extends Cell {
  /** 1 on a patch that the last regrid made. */
  readonly fresh: number;
  readonly children: Four<Child>;
  at(di: number, dj: number): KernelCell;
  /** A plane by its number, at an address among the arguments. */
  read(from: 'state' | 'aux' | 'extra', plane: number): number;
  /** The same in each child, at `fineState`. */
  readChildren(plane: number): Four<number>;
  setting(index: number): number;
}

export interface KernelResult {
  state?: Fields;
  aux?: Fields;
  children?: Four<Fields>;
  /** Planes by number, at `extra`, at `out`, and in each child. */
  extra?: Record<number, number>;
  out?: Record<number, number>;
  fine?: Four<number>;
  edge?: readonly number[];
  /** Reduced over the patch, into `ARGS.results`: the maxima first, then the sums. */
  max?: readonly number[];
  sum?: readonly number[];
}

export interface KernelPass {
  /** An export of kernel-functions.ts, and its last arguments. */
  entry: string;
  constant?: string | number;
  /** Runs on the cells along one side only, and writes that side's register. */
  side?: Side;
}

export interface KernelSpec {
  /** A `patch` kernel covers a patch's interior; a `block` kernel, the range of cells that it is given. */
  shape: 'patch' | 'block';
  passes: readonly KernelPass[];
  /** It is called too seldom to be worth a C compiler's time, or adds to what it has read. */
  isScalar?: boolean;
  asWritten?: boolean;
}

const patch = (entry: string, constant?: number): KernelSpec => ({
  shape: 'patch',
  passes: [{ entry, constant }],
});
const block = (entry: string, constant?: string): KernelSpec => ({
  shape: 'block',
  passes: [{ entry, constant }],
});
const withSides = (
  entry: string,
  alongSides: string | undefined,
  constant: number,
): KernelSpec => ({
  shape: 'patch',
  passes: [
    { entry, constant },
    ...(alongSides ? SIDES.map((side) => ({ entry: alongSides, constant, side })) : []),
  ],
});

const MESH_KERNELS = {
  tagAndMeasure: patch('tagAndMeasure'),
  rates: { ...patch('rates'), isScalar: true },
  recordPeaks: patch('recordPeaks'),
  settle: patch('settle'),
  correct: { ...block('correct'), isScalar: true },
  coarsenCells: block('coarsen', 'cell'),
  coarsenStencil: block('coarsen', 'stencil'),
  refineCells: block('refine', 'cell'),
  refineGhosts: block('refine', 'ghost'),
} satisfies Record<string, KernelSpec>;

const MULTIGRID_KERNELS = {
  residual: patch('residual'),
  relax: patch('relax'),
  compare: patch('compare'),
  improve: patch('improve'),
  conserve: patch('conserve'),
  restrictEquation: block('restrictEquation'),
  restrictResidual: block('restrictResidual'),
  prolong: block('prolong'),
} satisfies Record<string, KernelSpec>;

/** Each stage of a step, and each elliptic solve, has kernels of its own. */
type NumberedKernel = `${'step' | 'assemble' | 'finish'}${number}`;
export type KernelName =
  keyof typeof MESH_KERNELS | keyof typeof MULTIGRID_KERNELS | NumberedKernel;

export function kernelsOf({ stages, solves }: Layout): [KernelName, KernelSpec][] {
  const numbered = [
    ...stages.map(({ hasOutflow, asWritten }, k) => [
      `step${k}`,
      { ...withSides('step', hasOutflow ? 'outflow' : undefined, k), asWritten },
    ]),
    ...solves.flatMap((_, k) => [
      [`assemble${k}`, withSides('assemble', 'drive', k)],
      [`finish${k}`, patch('finish', k)],
    ]),
  ];
  const fixed = Object.entries({ ...MESH_KERNELS, ...(solves.length > 0 && MULTIGRID_KERNELS) });
  return [...numbered, ...fixed] as [KernelName, KernelSpec][];
}

export const KERNEL_FUNCTIONS_URL = new URL('./kernel-functions.js', import.meta.url).href;

/** Each function takes the address of its arguments. */
export type Kernel = (args: number) => void;
export type Kernels = Record<KernelName | 'copyGhosts', Kernel> & { traits: KernelTraits };

/** What the compiler has found out. It knows nothing of a kernel that runs as written. */
export type KernelTraits = Partial<
  Record<KernelName, { readsGhosts: boolean; readsTime: TimeUse }>
>;

/** `atStart` is for a kernel that only tests whether the time is 0. */
export type TimeUse = 'never' | 'atStart' | 'always';

/**
 * The words of a kernel's arguments. Addresses count 8-byte words and point at cell (0, 0) of the first plane;
 * child (a, b) of cell (i, j) is cell (2i + a, 2j + b) of the fine planes.
 */
export const ARGS = {
  state: 0,
  aux: 1,
  out: 2,
  extra: 3,
  rows: 4,
  edges: 5,
  scratch: 6,
  fineState: 7,
  fineAux: 8,
  fineRows: 9,
  iFrom: 10,
  iTo: 11,
  jFrom: 12,
  jTo: 13,
  time: 14,
  dt: 15,
  /** x = west + (firstColumn + i + 1/2) × spacing, which no patch size can change. */
  west: 16,
  firstColumn: 17,
  spacing: 18,
  fresh: 19,
  /** The address of word 0 of a table whose word i holds i. */
  counting: 20,
  /** The planes that the next step will probably read, for back ends that can prefetch. */
  upcomingState: 21,
  upcomingAux: 22,
  /** For `copyGhosts`: how many planes, and by direction the neighbour's address or 0. */
  planes: 23,
  sources: 24,
  /** Numbers for the multigrid's kernels. */
  settings: 40,
  parameters: 64,
  /** Last, since their number depends on the solver. */
  results: 1792,
} as const;

export const MOST_PARAMETERS = ARGS.results - ARGS.parameters;

/** `tagAndMeasure` gives six maxima and the contents; a step, two maxima and the tallies. */
export const resultWords = ({ conserved, tallies }: Layout): number =>
  Math.max(6 + conserved.length, 2 + tallies.length);
export const argsWords = (layout: Layout): number => ARGS.results + wholeLines(resultWords(layout));

/** The working memory of one kernel call. */
export const SCRATCH_WORDS = 1 << 17;
