/**
 * A passive tracer of concentration c, which moves with the water's own mass flux:
 *
 *   (h c)_t + ∇·(h u c) = 0
 *
 * The field is c, and what is conserved is h c. Each rule is c plus differences from it, so a uniform
 * concentration stays uniform.
 */
import { along, clamp, faceNeighbours, flushed, halfLimited } from '../toolkit.js';
import { interpolate, meanOfFour, type Parent, type Side } from '../toolkit.js';
import type { Children } from './basis.js';
import { depthOf, isWet } from './water.js';
import type { WaterAux, WaterCell, WaterParameters, WaterSample, WaterState } from './water.js';

const SIDES = ['west', 'east', 'south', 'north'] as const;
const NEGLIGIBLE = 1e-100;

/** The concentration in the `volume` that leaves through a side: upwind, with a limited slope in open water. */
export function leaving(
  name: string,
  cell: WaterCell,
  p: WaterParameters,
  side: Side,
  volume: number,
): number {
  const axis = side === 'west' || side === 'east' ? 'x' : 'y';
  const outward = side === 'east' || side === 'north' ? 1 : -1;
  const from = (offsets: number[]): number => {
    const cells = offsets.map((k) => along(cell, axis, outward * k));
    const [behind, own, ahead] = cells.map(({ state }) => state[name]);
    if (!cells.every((other) => isWet(other, p))) return own;
    const courant = (Math.abs(volume) * cells[1].perArea) / depthOf(cells[1]);
    return own + Math.max(1 - courant, 0) * halfLimited(own - behind, ahead - own);
  };
  return volume > 0 ? from([-1, 0, 1]) : from([2, 1, 0]);
}

/**
 * The concentration once the depth has become `h`. Where over half of a cell's water leaves in one
 * step, it could pass its neighbours' range. It is held to that, and `made` is the amount so added.
 */
export function stepTracer(
  name: string,
  cell: WaterCell,
  p: WaterParameters,
  h: number,
  volumeThrough: (side: Side) => number,
): { value: number; made: number } {
  const c = cell.state[name];
  const overSides = (term: (volume: number, side: Side) => number): number => {
    const [west, east, south, north] = SIDES.map((side) => term(volumeThrough(side), side));
    return west + east + (south + north);
  };
  const lost = overSides((volume, side) => volume * (leaving(name, cell, p, side, volume) - c));
  const mixed = h > 0 ? c - (lost * cell.perArea) / h : c;
  const around = [c, ...faceNeighbours(cell).map(({ state }) => state[name])];
  const value = clamp(mixed, Math.min(...around), Math.max(...around));
  const conserved = c * (depthOf(cell) * cell.area - overSides((volume) => volume)) - lost;
  const made = h > 0 && value === mixed ? 0 : h * cell.area * value - conserved;
  return { value: flushed(value, NEGLIGIBLE), made };
}

/**
 * A flux register's correction: `water` to the depth, of which `added` was applied, and `amount` to
 * h c. A cell that is too thin for it keeps its concentration.
 */
export function correctTracer(
  name: string,
  cell: WaterSample,
  p: WaterParameters,
  { water, added, amount }: { water: number; added: number; amount: number },
): { value: number; applied: number } {
  const c = cell.state[name];
  const h = depthOf(cell) + added;
  if (added !== water || h <= Math.max(Math.abs(water), p.dryDepth))
    return { value: c, applied: c * added };
  return { value: c + (amount - c * water) / h, applied: amount };
}

/** The mean by volume of water, or by area where there is none. */
function meanOver(children: Children, depths: number[], values: number[]): number {
  const hasWater = depths.some((h) => h > 0);
  return meanOfFour(
    values,
    children.map(({ area }, k) => area * (hasWater ? Math.max(depths[k], 0) : 1)),
  );
}

export function coarsenTracer(name: string, children: Children): number {
  const values = children.map(({ state }) => state[name]);
  return meanOver(children, children.map(depthOf), values);
}

/** A limited linear profile whose mean is the parent's, or a constant one if that would leave its neighbours' range. */
export function refineTracer(
  name: string,
  parent: Parent<WaterState, WaterAux>,
  children: Children,
  p: WaterParameters,
  depths: number[],
): number[] {
  const c = parent.state[name];
  const around = faceNeighbours(parent).map((cell) => (isWet(cell, p) ? cell.state[name] : c));
  const linear = interpolate(c, around, children);
  const excess = meanOver(children, depths, linear) - c;
  const values = linear.map((value) => value - excess);
  const isBounded =
    Math.min(...values) >= Math.min(c, ...around) && Math.max(...values) <= Math.max(c, ...around);
  return values.map((value) => (isBounded ? value : c));
}
