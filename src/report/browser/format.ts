/** Numbers with units that suit their size, from a laboratory tank to an ocean. */

type Maybe = number | null | undefined;

const NONE = '–';
const isNumber = (value: Maybe): value is number => Number.isFinite(value);

export function showNumber(value: Maybe, digits = 3): string {
  if (!isNumber(value)) return NONE;
  const size = Math.abs(value);
  const text =
    size !== 0 && (size < 1e-4 || size >= 1e7)
      ? Number(value.toPrecision(digits)).toExponential()
      : (value + 0).toLocaleString('en', { maximumSignificantDigits: digits });
  return text.replaceAll('-', '−');
}

export function showIn(unit: string, value: Maybe, digits = 3): string {
  return isNumber(value) ? `${showNumber(value, digits)} ${unit}`.trim() : NONE;
}

export const showLength = (metres: number): string =>
  metres >= 1000 ? showIn('km', metres / 1000) : showIn('m', metres);

export const showArea = (area: number): string =>
  area >= 1e4 ? showIn('km²', area / 1e6) : showIn('m²', area);

export function showTime(seconds: Maybe): string {
  if (!isNumber(seconds) || seconds < 120) return showIn('s', seconds);
  const [whole, minutes] = [Math.round(seconds), Math.round(seconds / 60)];
  const pair = (count: number, large: string, small: string): string =>
    `${Math.floor(count / 60)} ${large}${count % 60 ? ` ${count % 60} ${small}` : ''}`;
  return whole < 3600 ? pair(whole, 'min', 's') : pair(minutes, 'h', 'min');
}

export function timeUnitFor(seconds: number): { name: string; seconds: number } {
  if (seconds > 3 * 3600) return { name: 'h', seconds: 3600 };
  return seconds > 300 ? { name: 'min', seconds: 60 } : { name: 's', seconds: 1 };
}

export function showDegrees(axis: 'x' | 'y', degrees: number, decimals = 4): string {
  const wrapped = axis === 'x' ? degrees - 360 * Math.round(degrees / 360) : degrees;
  const size = Number(Math.abs(wrapped).toFixed(decimals));
  const side = size % 180 === 0 ? '' : (axis === 'x' ? 'WE' : 'SN')[Number(wrapped > 0)];
  return `${size}°${side}`;
}

export function showPlace(x: number, y: number, geographic: boolean): string {
  return geographic
    ? `${showDegrees('y', y)}, ${showDegrees('x', x)}`
    : `x ${showIn('m', x, 7)}, y ${showIn('m', y, 7)}`;
}

/** The least of 1, 2 or 5 times a power of ten that is at least the value. */
export function roundUp(value: number, leading = [1, 2, 5, 10]): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * (leading.find((factor) => factor * power >= value * (1 - 1e-6)) ?? 10);
}

/** Round values between two ends, about `most` of them at most. */
export function ticksBetween(low: number, high: number, most: number): number[] {
  const step = roundUp((high - low) / most);
  const first = Math.ceil(low / step - 1e-6);
  return Array.from(
    { length: Math.floor(high / step + 1e-6) - first + 1 },
    (_, k) => (first + k) * step,
  );
}
