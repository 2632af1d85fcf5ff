/** The kernels that the mesh needs, and the block of memory through which it calls them. */
import { SIDES, type Side } from '../api/cell.js';
import type { Layout } from '../patch/layout.js';

export interface KernelPass {
  /** An export of kernel-functions.ts, and its last arguments. */
  entry: string;
  constant?: string | number;
  /** Runs on the cells along one side only, and writes that side's register. */
  side?: Side;
}

export interface KernelSpec {
  /** A `patch` kernel covers a patch's interior; a `block` kernel, the frame's range of cells. */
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
  survey: patch('survey'),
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

/** Each function takes the address of a frame. */
export type Kernel = (frame: number) => void;
export type Kernels = Record<KernelName | 'copyGhosts', Kernel> & {
  /** The kernels that read no ghost cells. */
  pointwise: readonly KernelName[];
};

/**
 * Words of a frame. Addresses count 8-byte words and point at cell (0, 0) of the first plane;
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
  results: 64,
  parameters: 320,
} as const;

export const ARGS_WORDS = 2048;
export const SCRATCH_WORDS = 1 << 17;
