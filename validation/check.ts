/** One row of the table: a measured value and the range in which it must lie. */

export interface Check {
  quantity: string;
  value: number;
  range: readonly [low: number, high: number];
  /** The table's columns. */
  measured: string;
  reference: string;
  limit: string;
}

/** Shares are shown as percentages. */
export function show(value: number, unit = ''): string {
  const scaled = unit === '%' ? 100 * value : value;
  const size = Math.abs(scaled);
  const isTiny = size > 0 && size < 1e-4;
  const digits = isTiny
    ? scaled.toExponential(1)
    : size >= 100
      ? scaled.toFixed(0)
      : scaled.toPrecision(3);
  return `${scaled === 0 ? 0 : digits} ${unit}`.trim();
}

const showLimit = (value: number, unit: string): string =>
  `${unit === '%' ? Math.round(100 * value) : value} ${unit}`.trim();

/** How far a value lies outside a range: zero inside it, and infinite for no value at all. */
export function excess(value: number, [low, high]: Check['range']): number {
  return Number.isFinite(value) ? Math.max(low - value, value - high, 0) : Infinity;
}

export const passes = ({ value, range }: Check): boolean => excess(value, range) === 0;

export function within(
  quantity: string,
  value: number,
  reference: number,
  share: number,
  unit = '',
): Check {
  const room = share * Math.abs(reference);
  const error = 100 * (value / reference - 1);
  return {
    quantity,
    value,
    range: [reference - room, reference + room],
    measured: `${show(value, unit)} (${error < 0 ? '' : '+'}${error.toFixed(1)} %)`,
    reference: show(reference, unit),
    limit: `±${showLimit(share, '%')}`,
  };
}

export function withinSeconds(
  quantity: string,
  value: number,
  reference: number,
  room: number,
): Check {
  const check = between(quantity, value, [reference - room, reference + room], 's');
  return { ...check, reference: show(reference, 's'), limit: `±${room} s` };
}

export function between(quantity: string, value: number, range: Check['range'], unit = ''): Check {
  const limit = `${range[0]} to ${showLimit(range[1], unit)}`;
  return { quantity, value, range, measured: show(value, unit), reference: '', limit };
}

export function atMost(quantity: string, value: number, most: number, unit = ''): Check {
  return {
    ...between(quantity, value, [-Infinity, most], unit),
    limit: `≤ ${showLimit(most, unit)}`,
  };
}

export function atLeast(quantity: string, value: number, least: number, unit = ''): Check {
  return {
    ...between(quantity, value, [least, Infinity], unit),
    limit: `≥ ${showLimit(least, unit)}`,
  };
}

/** One row for several gauges: the check that is farthest from the middle of its range. */
export function worst(quantity: string, checks: Check[]): Check {
  const strain = ({ value, range: [low, high] }: Check): number => {
    if (!Number.isFinite(value)) return Infinity;
    return low === -Infinity ? value / high : Math.abs(2 * value - low - high) / (high - low);
  };
  const check = checks.reduce((a, b) => (strain(b) > strain(a) ? b : a));
  return { ...check, quantity, measured: `${check.measured} at ${check.quantity}` };
}
