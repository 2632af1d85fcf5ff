import type { Parameters } from '../api/cell.js';
import type { DomainKind, Elliptic, Solver } from '../api/solver.js';
import { conservedOf, hasSources, solvesOf, stagesOf } from '../api/stages.js';

export const PATCH_SIZES = [8, 16, 32, 64] as const;
export const GHOSTS = 2;

/** The columns of a patch's table of rows. */
export const ROW_METRICS = [
  'y',
  'area',
  'perArea',
  'width',
  'perWidth',
  'height',
  'perHeight',
  'southLength',
  'perSouthLength',
  'curvature',
  'sinLatitude',
  'south',
] as const;

/** On a mapped domain each cell has a metric of its own, in planes after the auxiliary ones. */
export const CELL_METRICS = {
  area: 0,
  perArea: 1,
  x: 2,
  y: 3,
  westLength: 4,
  southLength: 5,
  // Three planes each.
  westNormal: 6,
  southNormal: 9,
  corner: 12,
  up: 15,
} as const;
const METRIC_PLANES = 18;

/** Tallies of what sources did to each conserved field follow the solver's own. */
export const sourceTally = (field: string): string => `source of ${field}`;

export interface StageLayout {
  hasOutflow: boolean;
  at: number;
  asWritten: boolean;
}

export interface SolveLayout extends Required<
  Pick<
    Elliptic,
    'name' | 'timing' | 'isConservative' | 'vanishesAtOpenSides' | 'smoother' | 'sweeps'
  >
> {
  /** The index of its field. */
  unknown: number;
}

/** How one patch's data lies in memory. Plain data: it crosses threads and keys compiled code. */
export interface Layout {
  /** Cells along a side, without ghosts. */
  size: number;
  /** Words from one row to the next, and from one plane to the next. */
  stride: number;
  plane: number;
  isMapped: boolean;
  isOnSphere: boolean;
  fields: readonly string[];
  auxiliary: readonly string[];
  staggered: readonly string[];
  conserved: readonly string[];
  tallies: readonly string[];
  peaks: readonly string[];
  /** The indices of each vector's components. */
  vectors: readonly (readonly number[])[];
  /** For the x and the y axis, whether each field changes sign at a wall across it. */
  reflected: readonly [readonly boolean[], readonly boolean[]];
  stages: readonly StageLayout[];
  solves: readonly SolveLayout[];
}

export function layoutOf(
  solver: Solver,
  parameters: Parameters,
  size: number,
  kind: DomainKind = 'plane',
): Layout {
  const { fields } = solver;
  const stride = size + 2 * GHOSTS;
  const isMapped = kind === 'disk' || kind === 'globe';
  const vectors = (solver.vectors ?? []).map((names) => names.map((name) => fields.indexOf(name)));
  const reflected = (axis: number): boolean[] =>
    fields.map((_, k) => !isMapped && vectors.some((components) => components[axis] === k));
  const conserved = conservedOf(solver);
  const sources = hasSources(solver, parameters) ? conserved.map(sourceTally) : [];
  return {
    size,
    stride,
    plane: stride * stride,
    isMapped,
    isOnSphere: kind === 'lon-lat' || kind === 'globe',
    fields,
    auxiliary: solver.auxiliary?.(parameters) ?? [],
    staggered: solver.staggered ?? [],
    conserved,
    tallies: [...(solver.tallies ?? []), ...sources],
    peaks: solver.peaks ?? solver.fields,
    vectors,
    reflected: [reflected(0), reflected(1)],
    stages: stagesOf(solver, parameters).map(({ outflow, at = 0, asWritten = false }) => ({
      hasOutflow: Boolean(outflow),
      at,
      asWritten,
    })),
    solves: solvesOf(solver, parameters).map((solve) => ({
      name: solve.name,
      timing: solve.timing,
      unknown: fields.indexOf(solve.unknown),
      isConservative: solve.isConservative ?? false,
      vanishesAtOpenSides: solve.vanishesAtOpenSides ?? false,
      smoother: solve.smoother ?? 'chebyshev',
      sweeps: solve.sweeps ?? 4,
    })),
  };
}

/** The state before a step and after it, and with several stages one more for those between. */
export const stateBuffers = ({ stages }: Layout): number => (stages.length > 1 ? 3 : 2);

export const auxiliaryPlanes = ({ auxiliary, isMapped }: Layout): number =>
  auxiliary.length + (isMapped ? METRIC_PLANES : 0);

/** Words from the start of a run of planes to its cell (0, 0), which vectors find aligned. */
export function originOf({ stride }: Layout): number {
  return GHOSTS * stride + 4;
}

/** Words that `count` planes take, in whole cache lines. */
export function planeWords(layout: Layout, count: number): number {
  return wholeLines(count * layout.plane + 4);
}

export function rowTableWords({ stride }: Layout): number {
  return wholeLines(stride * ROW_METRICS.length);
}

/** A register holds one amount per conserved field, side and cell along the side. */
export function registerWords({ conserved, size }: Layout): number {
  return conserved.length * 4 * size;
}

export function wholeLines(words: number): number {
  return 8 * Math.ceil(words / 8);
}
