/**
 * Water between levels (LeVeque, George and Berger 2011, §9). The surface is carried over, never
 * the depth, so an ocean at rest stays at rest. What that gives up is volume at the shore.
 */
import { clamp, faceNeighbours, interpolate, meanOfFour, sumOfFour, times } from '../toolkit.js';
import type { Fields, Four, Parent } from '../toolkit.js';
import type { Basis, Children } from './basis.js';
import { isSmoothAround, parabolic } from './parabolas.js';
import { depthOf, isWet, isWetAtRest, perDepth, squaredDischarge } from './water.js';
import type { WaterAux, WaterParameters, WaterSample, WaterState } from './water.js';

type WaterParent = Parent<WaterState, WaterAux>;

/** Water below this Froude number may fill the low cells beside it after a regrid. */
const SLOW_FROUDE = 0.1;
/** How far, as a Froude number, a child's velocity may pass its parents' extremes. */
const SLACK_FROUDE = 0.05;

export function isSlow(basis: Basis, cell: WaterSample, p: WaterParameters): boolean {
  return squaredDischarge(basis, cell) <= SLOW_FROUDE ** 2 * p.gravity * depthOf(cell) ** 3;
}

/** Low land that the sea cannot reach. */
export const isBasin = ({ bed, still }: WaterAux): boolean => still === bed;

function stateOf(
  basis: Basis,
  eta: number,
  component: (name: string, k: number) => number,
): WaterState {
  const state: Fields = { eta };
  basis.components.forEach((name, k) => (state[name] = component(name, k)));
  return state as WaterState;
}

/** A stencil's cell keeps the surface of its wet children even where that is below its own bed. */
function holdsWater(cell: WaterSample, p: WaterParameters): boolean {
  return isWet(cell, p) || depthOf(cell) < 0;
}

/** Eq. 9.11, 9.12 and 9.16. */
function merged(
  basis: Basis,
  { bed }: WaterAux,
  children: Children,
  p: WaterParameters,
  use: 'cell' | 'stencil',
): WaterState {
  const areas = children.map((child) => child.area);
  const surfaces = children.map((child) => child.state.eta);
  if (!children.some((child) => isWet(child, p))) {
    // Where the parent's bed is not its children's mean, all of them may stand above it.
    const lowest = Math.min(...surfaces);
    return stateOf(basis, lowest - bed > p.dryDepth ? bed : Math.max(bed, lowest), () => 0);
  }
  const mean = (values: number[]): number =>
    sumOfFour(values.map((value, k) => value * areas[k])) * (1 / sumOfFour(areas));
  const discharge = basis.components.map((name) => mean(children.map(({ state }) => state[name])));
  const wetAreas = children.map((child) => (isWet(child, p) ? child.area : 0));
  const wetSurface = meanOfFour(surfaces, wetAreas);
  if (children.every((child) => isWet(child, p))) {
    return stateOf(basis, Math.max(bed, wetSurface), (_, k) => discharge[k]);
  }
  // A film on the uphill child must not flood the whole parent to its height.
  const depth = mean(children.map(depthOf));
  const eta = Math.min(wetSurface, Math.max(bed + depth, p.seaLevel));
  const kept = eta - bed > p.dryDepth ? Math.min((eta - bed) / depth, 1) : 0;
  return stateOf(
    basis,
    use === 'stencil' ? eta : Math.max(bed, eta),
    (_, k) => kept * discharge[k],
  );
}

export function coarsen(
  basis: Basis,
  aux: WaterAux,
  children: Children,
  p: WaterParameters,
  use: 'cell' | 'stencil',
): WaterState {
  const state = merged(basis, aux, children, p, use);
  if (use === 'stencil' || !basis.parentSurface) return state;
  return { ...state, eta: basis.parentSurface(state.eta, aux, children, p) };
}

function cornerNeighbours(parent: WaterParent): WaterSample[] {
  return [parent.at(-1, -1), parent.at(1, -1), parent.at(-1, 1), parent.at(1, 1)];
}

/**
 * Linear momentum, cut back where it would make a thin child fast. Slow water keeps its discharge
 * even past the parents' velocities: giving each child its parent's velocity instead (eq. 9.9)
 * feeds waves at a refinement boundary over a rough bed.
 */
function refineMomentum(
  parent: WaterParent,
  children: Children,
  depths: number[],
  field: string,
  p: WaterParameters,
): number[] {
  const around = faceNeighbours(parent);
  const velocities = [parent, ...around, ...cornerNeighbours(parent)].map(
    (cell) => cell.state[field] * perDepth(depthOf(cell), p),
  );
  const [slowest, fastest] = [Math.min(...velocities), Math.max(...velocities)];
  const own = parent.state[field];
  const linear = interpolate(
    own,
    around.map((cell) => cell.state[field]),
    children,
  );
  return linear.map((q, k) => {
    const slack = SLACK_FROUDE * Math.sqrt(p.gravity * depths[k]);
    return clamp(q, (slowest - slack) * depths[k], (fastest + slack) * depths[k]);
  });
}

/**
 * The surface that a dry parent's children take, or -Infinity where they take none from their
 * neighbours. Water on higher ground is no sign of water here, and water that stands above the
 * parent's bed has yet to flow in.
 */
function neighbouringSurface(parent: WaterParent, p: WaterParameters): number {
  const { eta } = parent.state;
  const highest = isWetAtRest(parent.aux, p) ? eta : Math.max(eta, p.seaLevel);
  const counts = (cell: WaterSample): boolean =>
    holdsWater(cell, p) && (cell.aux.bed <= parent.aux.bed || cell.state.eta <= highest);
  const [west, east, south, north] = faceNeighbours(parent);
  const groups = [[west, south, north, east], cornerNeighbours(parent)];
  const sum = (term: (cell: WaterSample) => number): number => {
    const [faces, corners] = groups.map((group) =>
      sumOfFour(group.map((cell) => (counts(cell) ? term(cell) : 0))),
    );
    return faces + corners;
  };
  const count = sum(() => 1);
  if (count === 0) return -Infinity;
  const cells = [...groups[0], ...groups[1]];
  const base = Math.min(...cells.map((cell) => (counts(cell) ? cell.state.eta : Infinity)));
  return Math.min(base + sum((cell) => cell.state.eta - base) / count, highest);
}

function dryParentSurfaces(parent: WaterParent, children: Children, p: WaterParameters): number[] {
  const surface = neighbouringSurface(parent, p);
  if (surface > -Infinity) return children.map(() => surface);
  // Where a trough has uncovered the bed, it stays bare. Elsewhere this is water too small for the
  // coarse level to see, such as a harbour.
  const isUncovered = [parent, ...faceNeighbours(parent), ...cornerNeighbours(parent)].some(
    (cell) => isWetAtRest(cell.aux, p) && !holdsWater(cell, p),
  );
  return children.map(({ aux }) => (isUncovered ? aux.bed : aux.still));
}

export function refine(
  basis: Basis,
  parent: WaterParent,
  children: Children,
  p: WaterParameters,
  use: 'cell' | 'ghost',
): Four<WaterState> {
  const { eta } = parent.state;
  const wet = isWet(parent, p);
  const around = faceNeighbours(parent).map((cell) => (holdsWater(cell, p) ? cell.state.eta : eta));
  const isSmooth =
    p.fourthOrder === true &&
    isSmoothAround(parent, children, p) &&
    [parent, ...faceNeighbours(parent)].every((cell) => isSlow(basis, cell, p));
  const profile = isSmooth
    ? parabolic(parent, children, 'eta')
    : interpolate(eta, around, children);
  const reached = wet ? profile : dryParentSurfaces(parent, children, p);
  // The coarse level may have missed a dike. Land behind it starts dry, and `settle` then lets the
  // sea in only if it has a way there on this level. Water that a wave left there stays.
  const isBrimFull = Math.abs(eta - p.seaLevel) < 0.5 * (p.seaLevel - parent.aux.bed);
  const wasFlooded = wet && !isWetAtRest(parent.aux, p) && !isBrimFull;
  const surfaces = children.map(({ aux }, k) =>
    use === 'cell' && isBasin(aux) && !wasFlooded ? aux.bed : Math.max(aux.bed, reached[k]),
  );
  const depths = surfaces.map((surface, k) => {
    const h = surface - children[k].aux.bed;
    return h > p.dryDepth ? h : 0;
  });
  const discharges = basis.components.map((name) => {
    if (!wet) return [0, 0, 0, 0];
    return isSmooth
      ? parabolic(parent, children, name)
      : refineMomentum(parent, children, depths, name, p);
  });
  const final = basis.childSurfaces?.(surfaces, parent, children, p) ?? surfaces;
  const child = (k: number): WaterState => stateOf(basis, final[k], (_, n) => discharges[n][k]);
  return [child(0), child(1), child(2), child(3)];
}

/** A flux register's correction is dropped at a dry cell and clipped at zero depth. */
export function correct(
  basis: Basis,
  cell: WaterSample,
  p: WaterParameters,
  change: readonly number[],
): { state: WaterState; applied: number[] } {
  if (!isWet(cell, p) || change[0] === 0) return { state: cell.state, applied: [0] };
  const added = Math.max(change[0], -depthOf(cell));
  const surface = Math.max(cell.aux.bed, cell.state.eta + added);
  // A cell that loses most of its water must not keep all its momentum.
  const h = surface - cell.aux.bed;
  const kept = h > p.dryDepth ? Math.min((2 * h) / depthOf(cell), 1) : 0;
  const discharge = basis.fieldsOf(times(kept, basis.discharge(cell.state)));
  return { state: { ...cell.state, ...discharge, eta: surface }, applied: [added] };
}
