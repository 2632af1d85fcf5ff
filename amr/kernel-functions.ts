/**
 * What each kernel does to one cell, in terms of the solver. This file is in the kernel subset:
 * the compiler inlines it together with the solver.
 */
import type { Cell, Child, Fields, Four, Parameters, Side, Solver } from './solver.js';
import { averageRecords, interpolateState } from './transfer.js';

/** A cell as the framework's own kernels see it. */
export interface KernelCell extends Cell {
  /** The position within the patch. */
  readonly i: number;
  readonly j: number;
  /** 1 on a patch that the last regrid made. */
  readonly fresh: number;
  readonly children: Four<Child>;
  /** The first `count` planes of recorded peaks or of corrections. */
  extra(count: number): number[];
}

export interface KernelResult {
  state?: Fields;
  aux?: Fields;
  children?: Four<Fields>;
  extra?: readonly number[];
  edge?: readonly number[];
  /** Reduced over the patch, into the frame's results: the maxima first, then the sums. */
  max?: readonly number[];
  sum?: readonly number[];
}

export const QUIET = 0;
export const ACTIVE = 1;
export const BROKEN = 2;

function differs(a: Fields, b: Fields): boolean {
  return Object.keys(b).some((name) => a[name] !== b[name]);
}

export function step(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  const { state, rate, tallies } = solver.step(cell, p);
  const total = Object.values(state).reduce((sum, value) => sum + value);
  const quiet = solver.resting ? solver.resting(cell, p) && !differs(state, cell.state) : false;
  const status = Math.abs(total) < Infinity ? (quiet ? QUIET : ACTIVE) : BROKEN;
  return { state, max: [rate, status], sum: tallies ?? [] };
}

export function outflow(solver: Solver, cell: KernelCell, p: Parameters, side: Side): KernelResult {
  return { edge: solver.outflow(cell, p, side) };
}

/** The rate, the bounding box of the tags, the highest tag, and the ledger's content. */
export function survey(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  const tag = solver.tag(cell, p);
  const untagged = tag > 0 ? 0 : -Infinity;
  const box = [-cell.i, cell.i, -cell.j, cell.j].map((bound) => bound + untagged);
  const content = solver.content
    ? solver.content(cell, p)
    : solver.conserved.map((name) => cell.state[name]);
  return {
    max: [solver.rate(cell, p), ...box, tag],
    sum: content.map((density) => density * cell.area),
  };
}

export function rates(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  return { extra: [solver.rate(cell, p)] };
}

export function recordPeaks(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  const now = solver.measure ? solver.measure(cell, p) : [];
  return { extra: cell.extra(now.length).map((peak, k) => Math.max(now[k], peak)) };
}

export function settle(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  const state = solver.settle ? solver.settle(cell, p, cell.fresh > 0) : cell.state;
  return { state, max: [differs(state, cell.state) ? ACTIVE : QUIET] };
}

/** Applies the amounts in `extra`, clears them, and sums what the solver really added. */
export function correct(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  const change = cell.extra(solver.conserved.length).map((amount) => amount * cell.perArea);
  const extra = change.map(() => 0);
  if (solver.correct) {
    const { state, applied } = solver.correct(cell, p, change);
    return { state, extra, sum: applied.map((density, k) => (density - change[k]) * cell.area) };
  }
  const state = { ...cell.state };
  solver.conserved.forEach((name, k) => {
    state[name] += change[k];
  });
  return { state, extra, sum: extra };
}

export function coarsen(
  solver: Solver,
  cell: KernelCell,
  p: Parameters,
  use: 'cell' | 'stencil',
): KernelResult {
  const { children } = cell;
  const average = (part: 'state' | 'aux'): Fields =>
    averageRecords(
      children.map((child) => child[part]),
      children,
    );
  const aux = use === 'stencil' ? average('aux') : cell.aux;
  const state = solver.coarsen ? solver.coarsen(aux, children, p, use) : average('state');
  return use === 'stencil' ? { state, aux } : { state };
}

export function refine(
  solver: Solver,
  cell: KernelCell,
  p: Parameters,
  use: 'cell' | 'ghost',
): KernelResult {
  const { children } = cell;
  return {
    children: solver.refine
      ? solver.refine(cell, children, p, use)
      : interpolateState(cell, children),
  };
}
