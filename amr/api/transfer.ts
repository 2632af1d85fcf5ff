/**
 * The default rules between levels. Each is a base value plus differences, so a constant field
 * stays constant to the bit, and each sums in pairs that a mirror or a transposition only swaps.
 */
import type { Child, Fields, Four, Parent, Sample } from './cell.js';

/** Sums the diagonals first: the one order that every symmetry of the square keeps. */
export function sumOfFour(values: readonly number[]): number {
  return values[0] + values[3] + (values[1] + values[2]);
}

/** The weighted mean. Values with no weight do not count, but must be finite. */
export function meanOfFour(values: readonly number[], weights: readonly number[]): number {
  const counted = values.map((value, k) => (weights[k] > 0 ? value : Infinity));
  const base = Math.min(...counted);
  return (
    base + sumOfFour(values.map((value, k) => weights[k] * (value - base))) / sumOfFour(weights)
  );
}

/** The monotonized central limiter of two differences, halved. */
export function halfLimited(a: number, b: number): number {
  const low = Math.min(Math.max(a, b), 0);
  const high = Math.max(Math.min(a, b), 0);
  return Math.min(Math.max(0.25 * (a + b), low), high);
}

/**
 * A limited linear profile at the four children, with the area-weighted mean `centre`.
 * `around` holds the values to the west, east, south and north.
 */
export function interpolate(
  centre: number,
  around: readonly number[],
  children: Four<{ area: number }>,
): number[] {
  const alongX = 0.5 * halfLimited(centre - around[0], around[1] - centre);
  const halfSlopeY = halfLimited(centre - around[2], around[3] - centre);
  const rows = children[0].area + children[2].area;
  const down = halfSlopeY * (children[2].area / rows);
  const up = halfSlopeY * (children[0].area / rows);
  return [
    centre - (alongX + down),
    centre + (alongX - down),
    centre + (up - alongX),
    centre + (alongX + up),
  ];
}

/** The four face neighbours, in the order of `SIDES`. */
export function faceNeighbours<T>(cell: { at(di: number, dj: number): T }): T[] {
  return [cell.at(-1, 0), cell.at(1, 0), cell.at(0, -1), cell.at(0, 1)];
}

/** The weighted mean of each entry of four records. */
export function averageRecords(records: readonly Fields[], weights: readonly number[]): Fields {
  const mean: Fields = {};
  for (const name of Object.keys(records[0])) {
    mean[name] = meanOfFour(
      records.map((record) => record[name]),
      weights,
    );
  }
  return mean;
}

/**
 * Moves a linear profile until its weighted mean is the parent's value. Its slopes shrink as far as
 * the move would take a child beyond the neighbours' values.
 */
function recentred(
  centre: number,
  around: readonly number[],
  values: readonly number[],
  weights: readonly number[],
): number[] {
  const offsets = values.map((value) => value - centre);
  const mean = sumOfFour(offsets.map((offset, k) => weights[k] * offset)) / sumOfFour(weights);
  const [up, down] = [Math.max(...offsets) - mean, Math.min(...offsets) - mean];
  const [above, below] = [Math.max(centre, ...around), Math.min(centre, ...around)];
  const share = Math.min(
    centre + up > above ? (above - centre) / up : 1,
    centre + down < below ? (below - centre) / down : 1,
  );
  return offsets.map((offset) => centre + share * (offset - mean));
}

/** `weights` are needed where the children differ by more than the area of their rows. */
export function interpolateState(
  parent: Parent,
  children: Four<Child>,
  counts: (neighbour: Sample) => boolean,
  weights?: readonly number[],
): Four<Fields> {
  const states: Four<Fields> = [{}, {}, {}, {}];
  const alike = { area: 1 };
  for (const name of Object.keys(parent.state)) {
    const centre = parent.state[name];
    const around = faceNeighbours(parent).map((other) =>
      counts(other) ? other.state[name] : centre,
    );
    const linear = interpolate(centre, around, weights ? [alike, alike, alike, alike] : children);
    const values = weights ? recentred(centre, around, linear, weights) : linear;
    for (let k = 0; k < 4; k++) states[k][name] = values[k];
  }
  return states;
}
