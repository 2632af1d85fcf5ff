/**
 * What each kernel does to one cell, in terms of the solver. This file is in the kernel subset:
 * the compiler inlines it together with the solver.
 */
import type { Child, Fields, Four, Parameters, Sample, Side } from '../api/cell.js';
import type { KernelCell, KernelResult } from './kernels.js';
import { WORK } from '../multigrid/planes.js';
import type { Solver } from '../api/solver.js';
import { conservedOf, hasSources, solvesOf, stagesOf } from '../api/stages.js';
import { tagByJump } from '../api/tagging.js';
import { averageRecords, interpolateState } from '../api/transfer.js';

export * from '../multigrid/kernel-functions.js';

export const QUIET = 0;
export const ACTIVE = 1;
export const BROKEN = 2;

function differs(a: Fields, b: Fields): boolean {
  return Object.keys(b).some((name) => a[name] !== b[name]);
}

const capacityOf = (solver: Solver, { aux }: Sample): number =>
  solver.capacity ? aux[solver.capacity] : 1;

function contentOf(solver: Solver, cell: KernelCell, state: Fields, p: Parameters): number[] {
  const densities = solver.content
    ? solver.content({ state, aux: cell.aux }, p)
    : conservedOf(solver).map((name) => state[name]);
  return densities.map((density) => density * (cell.area * capacityOf(solver, cell)));
}

/** A new state, with its rate, its status and its tallies. */
function changed(
  solver: Solver,
  cell: KernelCell,
  p: Parameters,
  { state, rate, tallies }: { state: Fields; rate?: number; tallies?: readonly number[] },
  isSource: boolean,
): KernelResult {
  const total = Object.values(state).reduce((sum, value) => sum + value);
  const quiet = solver.resting ? solver.resting(cell, p) && !differs(state, cell.state) : false;
  const status = Math.abs(total) < Infinity ? (quiet ? QUIET : ACTIVE) : BROKEN;
  const own = tallies ?? (solver.tallies ?? []).map(() => 0);
  if (!hasSources(solver, p)) return { state, max: [rate ?? 0, status], sum: own };
  const before = contentOf(solver, cell, cell.state, p);
  const made = contentOf(solver, cell, state, p).map((now, k) => (isSource ? now - before[k] : 0));
  return { state, max: [rate ?? 0, status], sum: [...own, ...made] };
}

export function step(solver: Solver, cell: KernelCell, p: Parameters, k: number): KernelResult {
  const stage = stagesOf(solver, p)[k];
  return changed(solver, cell, p, stage.step(cell, p), !stage.outflow);
}

export function outflow(
  solver: Solver,
  cell: KernelCell,
  p: Parameters,
  k: number,
  side: Side,
): KernelResult {
  return { edge: stagesOf(solver, p)[k].outflow?.(cell, p, side) };
}

/** Updates the state from the solution of an elliptic equation. */
export function finish(solver: Solver, cell: KernelCell, p: Parameters, k: number): KernelResult {
  const solution = (di: number, dj: number): number => cell.at(di, dj).read('extra', WORK.x);
  return changed(
    solver,
    cell,
    p,
    { state: solvesOf(solver, p)[k].finish(cell, p, solution) },
    true,
  );
}

/** The rate, the bounding box of the tags, the highest tag, and the ledger's content. */
export function tagAndMeasure(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  const tag = solver.tag
    ? solver.tag(cell, p)
    : tagByJump(cell, p, ({ state }) => state[solver.fields[0]]);
  const untagged = tag > 0 ? 0 : -Infinity;
  const box = [-cell.i, cell.i, -cell.j, cell.j].map((bound) => bound + untagged);
  return { max: [solver.rate(cell, p), ...box, tag], sum: contentOf(solver, cell, cell.state, p) };
}

export function rates(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  return { extra: [solver.rate(cell, p)] };
}

export function recordPeaks(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  const now = solver.measure
    ? solver.measure(cell, p)
    : solver.fields.map((name) => cell.state[name]);
  return { extra: now.map((value, k) => Math.max(value, cell.read('extra', k))) };
}

export function settle(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  const state = solver.settle ? solver.settle(cell, p, cell.fresh > 0) : cell.state;
  return { state, max: [differs(state, cell.state) ? ACTIVE : QUIET] };
}

/** Applies the amounts in `extra`, clears them, and sums the excess of what was applied over them. */
export function correct(solver: Solver, cell: KernelCell, p: Parameters): KernelResult {
  const conserved = conservedOf(solver);
  const capacity = capacityOf(solver, cell);
  const amounts = conserved.map((_, k) => cell.read('extra', k));
  const change = amounts.map((amount) => (capacity > 0 ? (amount * cell.perArea) / capacity : 0));
  const extra = change.map(() => 0);
  const lost = amounts.map((amount) => (capacity > 0 ? 0 : -amount));
  if (solver.correct) {
    const { state, applied } = solver.correct(cell, p, change);
    const beyond = (density: number, k: number): number =>
      capacity > 0 ? (density - change[k]) * (cell.area * capacity) : lost[k];
    return { state, extra, sum: applied.map(beyond) };
  }
  const state = { ...cell.state };
  conserved.forEach((name, k) => {
    state[name] += change[k];
  });
  return { state, extra, sum: lost };
}

/** If no child has any capacity, all have the same weight. */
function weightsOf(solver: Solver, children: Four<Child>): number[] {
  const volumes = children.map((child) => child.area * capacityOf(solver, child));
  if (!solver.capacity) return volumes;
  const isOpen = volumes.some((volume) => volume > 0);
  return volumes.map((volume) => (isOpen ? volume : 1));
}

export function coarsen(
  solver: Solver,
  cell: KernelCell,
  p: Parameters,
  use: 'cell' | 'stencil',
): KernelResult {
  const { children } = cell;
  const areas = children.map((child) => child.area);
  const partsOf = (part: 'state' | 'aux'): Fields[] => children.map((child) => child[part]);
  const aux = use === 'stencil' ? averageRecords(partsOf('aux'), areas) : cell.aux;
  const state = solver.coarsen
    ? solver.coarsen(aux, children, p, use)
    : averageRecords(partsOf('state'), weightsOf(solver, children));
  return use === 'stencil' ? { state, aux } : { state };
}

export function refine(
  solver: Solver,
  cell: KernelCell,
  p: Parameters,
  use: 'cell' | 'ghost',
): KernelResult {
  const { children } = cell;
  if (solver.refine) return { children: solver.refine(cell, children, p, use) };
  const weights = solver.capacity || cell.isMapped ? weightsOf(solver, children) : undefined;
  const counts = (other: Sample): boolean => capacityOf(solver, other) > 0;
  return { children: interpolateState(cell, children, counts, weights) };
}
