/** What the multigrid does to one cell. This file is in the kernel subset. */
import type { Axis, Cell, Parameters, Side } from '../api/cell.js';
import type { KernelCell, KernelResult } from '../kernels/kernels.js';
import type { Elliptic, Solver } from '../api/solver.js';
import { solvesOf } from '../api/stages.js';
import { faceNeighbours, sumOfFour } from '../api/transfer.js';
import { CHILDREN_ALONG } from '../forest/connectivity.js';
import { SETTING, WORK } from './planes.js';

type Face = { conductance: number; drive: number };

/** The share of a cell's size by which a child's centre is off its parent's. */
const CHILD_OFFSET = 0.25;

const work = (cell: KernelCell, plane: number): number => cell.read('extra', plane);
const conductancesOf = (cell: KernelCell): number[] =>
  [0, 1, 2, 3].map((side) => work(cell, WORK.conductances + side));
const sumOfSides = (values: number[]): number => values[0] + values[1] + (values[2] + values[3]);

function faceOf(cell: Cell, p: Parameters, solve: Elliptic, axis: Axis): Face {
  const { conductance, drive } = solve.face(cell, p, axis);
  return { conductance, drive: drive ?? 0 };
}

const westFace = (cell: Cell, p: Parameters, solve: Elliptic): Face => faceOf(cell, p, solve, 'x');
const southFace = (cell: Cell, p: Parameters, solve: Elliptic): Face => faceOf(cell, p, solve, 'y');

/** In the order of `SIDES`, each with its drive outwards. */
function facesOf(cell: Cell, solve: Elliptic): Face[] {
  const outwards = ({ conductance, drive }: Face): Face => ({ conductance, drive: -drive });
  return [
    outwards(cell.once(westFace, solve)),
    cell.at(1, 0).once(westFace, solve),
    outwards(cell.once(southFace, solve)),
    cell.at(0, 1).once(southFace, solve),
  ];
}

function equationPlanes(own: number, conductances: number[]): Record<number, number> {
  const planes: Record<number, number> = {};
  planes[WORK.own] = own > 0 ? own : 0;
  conductances.forEach((value, side) => {
    planes[WORK.conductances + side] = own > 0 ? value : 0;
  });
  planes[WORK.perDiagonal] = own > 0 ? 1 / (own + sumOfSides(conductances)) : 0;
  return planes;
}

/**
 * Also gives the stiffness, which is the conductances over `own` or -1 with no equation, and 1 if a cell
 * with no equation has an open face. The setting `leastOwn`, per area, gives such cells an equation.
 */
export function assemble(solver: Solver, cell: KernelCell, p: Parameters, k: number): KernelResult {
  const solve = solvesOf(solver, p)[k];
  const faces = facesOf(cell, solve);
  const conductances = faces.map((face) => face.conductance);
  const { own: given, right, scale } = solve.cell(cell, p);
  const isOpen = sumOfSides(conductances) > 0;
  const own = given === 0 && isOpen ? cell.setting(SETTING.leastOwn) * cell.area : given;
  const extra = equationPlanes(own, conductances);
  const perScale = own > 0 ? 1 / (scale ?? 1) : 0;
  const perOwn = own > 0 ? 1 / own : 0;
  extra[WORK.right] = own > 0 ? right + sumOfSides(faces.map((face) => face.drive)) : 0;
  extra[WORK.perScale] = perScale;
  extra[WORK.strictness] = perScale * perOwn;
  return {
    extra,
    max: [own > 0 ? sumOfSides(conductances) * perOwn : -1, own > 0 || !isOpen ? 0 : 1],
  };
}

export function drive(
  solver: Solver,
  cell: KernelCell,
  p: Parameters,
  k: number,
  side: Side,
): KernelResult {
  const index = side === 'west' ? 0 : side === 'east' ? 1 : side === 'south' ? 2 : 3;
  return { edge: [facesOf(cell, solvesOf(solver, p)[k])[index].drive] };
}

/** What is left of `right`, when `valueOf` gives the solution. */
function remainder(cell: KernelCell, right: number, valueOf: (cell: KernelCell) => number): number {
  const value = valueOf(cell);
  const conductances = conductancesOf(cell);
  const inflows = faceNeighbours(cell).map(
    (other, side) => conductances[side] * (valueOf(other) - value),
  );
  return right - work(cell, WORK.own) * value + sumOfSides(inflows);
}

/** Also gives the largest error and the largest value, in units of `scale`. */
export function residual(_: Solver, cell: KernelCell): KernelResult {
  const left = remainder(cell, work(cell, WORK.right), (other) => work(other, WORK.x));
  const error = Math.abs(left) * work(cell, WORK.strictness);
  const size = Math.abs(work(cell, WORK.x)) * work(cell, WORK.perScale);
  return { extra: { [WORK.residual]: left }, max: [error < Infinity ? error : Infinity, size] };
}

/**
 * One sweep, from the corrections at `state` to those at `out`, which are also at `aux`. With a
 * momentum it is a step of Chebyshev's recurrence; with a colour of 0 or 1, half a red-black sweep.
 * `omega` is the relaxation factor. `keep` and `history` are 0 while the last corrections, and those
 * before them, are still to count as zero.
 */
export function relax(_: Solver, cell: KernelCell): KernelResult {
  const valueOf = (other: KernelCell): number =>
    cell.setting(SETTING.keep) * other.read('state', 0);
  const half = 0.5 * (cell.i + cell.j);
  const omega =
    2 * (half - Math.floor(half)) === cell.setting(SETTING.colour)
      ? 0
      : cell.setting(SETTING.omega);
  const perDiagonal = work(cell, WORK.perDiagonal);
  const swept =
    valueOf(cell) + omega * perDiagonal * remainder(cell, work(cell, WORK.residual), valueOf);
  const before = cell.setting(SETTING.history) * cell.read('aux', 0);
  const next = swept + cell.setting(SETTING.momentum) * (swept - before);
  return { out: [perDiagonal > 0 ? next : 0] };
}

/** Conductances are halved, since the coarse cells' centres are twice as far apart. */
export function restrictEquation(_: Solver, cell: KernelCell): KernelResult {
  const conductances = CHILDREN_ALONG.map(([a, b], side) => {
    const fine = cell.readChildren(WORK.conductances + side);
    return 0.5 * (fine[a] + fine[b]);
  });
  return { extra: equationPlanes(sumOfFour(cell.readChildren(WORK.own)), conductances) };
}

export function restrictResidual(_: Solver, cell: KernelCell): KernelResult {
  return { extra: { [WORK.residual]: sumOfFour(cell.readChildren(WORK.residual)) } };
}

/** Linear towards each neighbour, but never across a closed face. */
export function prolong(_: Solver, cell: KernelCell): KernelResult {
  const value = work(cell, WORK.correction);
  const conductances = conductancesOf(cell);
  const [west, east, south, north] = faceNeighbours(cell).map((other, side) =>
    conductances[side] > 0 ? CHILD_OFFSET * (work(other, WORK.correction) - value) : 0,
  );
  return {
    fine: [
      value + (west + south),
      value + (east + south),
      value + (west + north),
      value + (east + north),
    ],
  };
}

/** The two products from which Anderson's method takes its weight. */
export function compare(_: Solver, cell: KernelCell): KernelResult {
  const perScale = work(cell, WORK.perScale);
  const correction = perScale * work(cell, WORK.correction);
  const change = correction - perScale * work(cell, WORK.lastCorrection);
  return { sum: [correction * change, change * change] };
}

/** Anderson's method with one earlier step, whose weight is a setting. Gives the largest correction. */
export function improve(_: Solver, cell: KernelCell): KernelResult {
  const correction = work(cell, WORK.correction);
  const earlier = work(cell, WORK.lastChange) + (correction - work(cell, WORK.lastCorrection));
  const change = correction - cell.setting(SETTING.weight) * earlier;
  const x = work(cell, WORK.x) + change;
  const extra = { [WORK.x]: x, [WORK.lastCorrection]: correction, [WORK.lastChange]: change };
  return { extra, max: [Math.abs(correction) * work(cell, WORK.perScale)] };
}

export function conserve(_: Solver, cell: KernelCell): KernelResult {
  const own = work(cell, WORK.own);
  return {
    extra: { [WORK.x]: work(cell, WORK.x) + (own > 0 ? work(cell, WORK.residual) / own : 0) },
  };
}
