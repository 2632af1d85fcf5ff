/** An axis: where a value falls on it, and where its ticks are. */

export interface Axis {
  label: string;
  log?: boolean;
  /** By default, what the data span. */
  range?: readonly [number, number];
  ticks?: readonly number[];
}

export interface Scale {
  ticks: readonly number[];
  /** 0 at the low end and 1 at the high end; not finite for a value that cannot be shown. */
  share(value: number): number;
}

const PADDING = 0.04;
const MOST_TICKS = 7;

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, k) => (first + k) * step);
}

function linearTicks(low: number, high: number): number[] {
  const least = (high - low) / MOST_TICKS;
  const decade = 10 ** Math.floor(Math.log10(least));
  const factor = [1, 2, 5].find((candidate) => candidate * decade >= least) ?? 10;
  return multiples(factor * decade, low, high);
}

/** `low` and `high` are logarithms. */
function logTicks(low: number, high: number): number[] {
  if (high - low < 0.7) return linearTicks(10 ** low, 10 ** high);
  if (high - low > 2.5)
    return multiples(Math.ceil((high - low) / MOST_TICKS), low, high).map((power) => 10 ** power);
  return multiples(1, low - 1, high)
    .flatMap((power) => [1, 2, 5].map((factor) => factor * 10 ** power))
    .filter((tick) => Math.log10(tick) >= low && Math.log10(tick) <= high);
}

function paddedSpan(positions: number[]): [number, number] {
  if (positions.length === 0) return [0, 1];
  const low = positions.reduce((a, b) => Math.min(a, b));
  const high = positions.reduce((a, b) => Math.max(a, b));
  const isFlat = high - low <= 1e-12 * Math.abs(high);
  const padding = isFlat ? Math.abs(high) / 10 || 1 : PADDING * (high - low);
  return [low - padding, high + padding];
}

export function scaleOf({ log, range, ticks }: Axis, values: readonly number[]): Scale {
  const position = (value: number): number => (log ? Math.log10(value) : value);
  const [low, high] =
    range?.map(position) ?? paddedSpan(values.map(position).filter(Number.isFinite));
  return {
    ticks: ticks ?? (log ? logTicks(low, high) : linearTicks(low, high)),
    share: (value) => (position(value) - low) / (high - low),
  };
}

export function tickLabel(value: number): string {
  const rounded = Number(value.toPrecision(10));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (isPlain ? String(rounded) : rounded.toExponential().replace('+', '')).replace(/-/g, '−');
}
