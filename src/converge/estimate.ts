/** Richardson's estimate of one quantity's error from three runs, and whether to believe it. */

export type Verdict =
  | 'converging'
  | 'settled'
  | 'too coarse'
  | 'oscillating'
  | 'diverging'
  | 'order out of range'
  | 'same cells'
  | 'missing';

export interface Estimate {
  /** From the coarsest run to the case's own; null where a run has no value. */
  values: (number | null)[];
  /** The power of the cell size by which the changes shrink; null unless they have one sign. */
  order: number | null;
  /** Of the last value, in its units; null if the runs say nothing of it. */
  error: number | null;
  converged: boolean;
  verdict: Verdict;
  units: string;
}

/** One run's value, and the size of the cells that gave it. */
export interface Reading {
  value: number | null;
  cell: number;
  /** What its error is a share of, if not the value itself. */
  scale?: number;
}

/** Orders that a scheme can have. One outside them is chance, or the mark of too coarse a mesh. */
const ORDERS = { lowest: 0.5, highest: 4.5 };
/**
 * The coarsest run is seldom fine enough to show the scheme's own order, and errs either way. So the
 * estimate moves the observed order a share of the way to the usual one, and trusts none above `most`.
 */
const ORDER_USED = { usual: 2, share: 1 / 3, most: 3 };
/** Roache's factor of safety for three grids. */
const SAFETY = 1.25;
/** A quantity that follows no order may yet change by this many times its last change. */
const FURTHER_CHANGES = 3;
/** Shares of a quantity: the spread within which it has settled, and the most error of a converged one. */
const SETTLED = 0.01;
const LARGEST_ERROR = 0.1;

/** The p for which errors of C hᵖ give changes in this ratio. It is log₂ of it, if cells halve. */
function orderOf(ratio: number, [a, b, c]: number[]): number {
  let [low, high] = [-60, 61];
  while (high - low > 1e-9) {
    const p = (low + high) / 2;
    if ((a ** p - b ** p) / (b ** p - c ** p) > ratio) high = p;
    else low = p;
  }
  return Number(low.toFixed(6));
}

/** `sizes` are those of the three meshes' cells, relative to one another. */
export function estimate(readings: Reading[], sizes: number[], units: string): Estimate {
  const values = readings.map(({ value }) => value);
  const judged = (verdict: Verdict, order: number | null, error: number | null): Estimate => {
    const converged = verdict === 'converging' || verdict === 'settled';
    return { values, order, error, converged, verdict, units };
  };
  const [a, b, c] = values;
  if (a === null || b === null || c === null) return judged('missing', null, null);
  // Runs that agree prove nothing unless their cells differed.
  const wasCoarsened = readings[0].cell > readings[1].cell && readings[1].cell > readings[2].cell;
  const trusted: typeof judged = (...found) =>
    wasCoarsened ? judged(...found) : judged('same cells', null, null);

  const scale = readings[2].scale ?? Math.abs(c);
  const [first, last] = [b - a, c - b];
  const order = first * last > 0 ? orderOf(first / last, sizes) : null;
  if (order !== null && order >= ORDERS.lowest && order <= ORDERS.highest) {
    const { usual, share, most } = ORDER_USED;
    const shrinking = (sizes[1] / sizes[2]) ** Math.min(order + share * (usual - order), most);
    const error = (SAFETY * Math.abs(last)) / (shrinking - 1);
    return error <= LARGEST_ERROR * scale
      ? trusted('converging', order, error)
      : judged('too coarse', order, error);
  }
  const spread = Math.max(a, b, c) - Math.min(a, b, c);
  const bound = Math.max(spread, FURTHER_CHANGES * Math.abs(last));
  if (bound <= SETTLED * scale) return trusted('settled', order, bound);
  if (first * last < 0) return judged('oscillating', order, bound);
  return judged(
    Math.abs(last) >= Math.abs(first) ? 'diverging' : 'order out of range',
    order,
    bound,
  );
}
