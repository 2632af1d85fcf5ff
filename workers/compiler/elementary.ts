/**
 * The `Math` functions that kernels use, in the kernel subset. Libraries differ in their last
 * bits, so every back end compiles these instead. They are good to a few units in the last place
 * for normal numbers.
 */
import { exponentField, fromExponentField } from './operations.js';

const BIAS = 1023;
// ln 2 and π/2 in parts whose leading ones multiply small whole numbers exactly.
const LN2 = [0.6931471803691238, 1.9082149292705877e-10];
const HALF_PI = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];

const powerOfTwo = (n: number): number => fromExponentField(n + BIAS);

/** Horner's rule for the sum of coefficient(k) x^k over k < terms. */
function series(x: number, terms: number, coefficient: (k: number) => number): number {
  let sum = coefficient(terms - 1);
  for (let k = terms - 2; k >= 0; k--) sum = sum * x + coefficient(k);
  return sum;
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

export const sign = (x: number): number => (x > 0 ? 1 : x < 0 ? -1 : x);
export const ceil = (x: number): number => -Math.floor(-x);
export const trunc = (x: number): number => (x < 0 ? ceil(x) : Math.floor(x));
export const round = (x: number): number =>
  x - Math.floor(x) < 0.5 ? Math.floor(x) : Math.floor(x) + 1;
export const hypot = (...sides: number[]): number =>
  Math.sqrt(sides.map((side) => side * side).reduce((a, b) => a + b));

export function cbrt(x: number): number {
  const size = Math.abs(x);
  const third = Math.floor((exponentField(size) - (BIAS - 0.5)) * (1 / 3));
  const m = size * powerOfTwo(-3 * third);
  // Newton's method for m^(-1/3), with m in [1, 8), needs no division.
  let r = 1.237083 + m * (-0.297252 + m * (0.0459033 - 0.0025494 * m));
  for (let k = 0; k < 4; k++) r += r * (1 / 3) * (1 - m * r * (r * r));
  const root = m * r * r * powerOfTwo(third);
  return size > 0 && size < Infinity ? (x < 0 ? -root : root) : x;
}

export function exp(x: number): number {
  const bounded = Math.min(710, Math.max(-746, x));
  const n = Math.floor(bounded * Math.LOG2E + 0.5);
  const r = bounded - n * LN2[0] - n * LN2[1];
  const half = Math.floor(0.5 * n);
  return series(r, 14, (k) => 1 / factorial(k)) * powerOfTwo(half) * powerOfTwo(n - half);
}

export function log(x: number): number {
  const whole = exponentField(x) - BIAS;
  const mantissa = x * powerOfTwo(1 - whole) * 0.5;
  const n = mantissa > Math.SQRT2 ? whole + 1 : whole;
  const m = mantissa > Math.SQRT2 ? 0.5 * mantissa : mantissa;
  const s = (m - 1) / (m + 1);
  const value = n * LN2[0] + (n * LN2[1] + s * series(s * s, 11, (k) => 2 / (2 * k + 1)));
  return x > 0 ? (x < Infinity ? value : x) : x === 0 ? -Infinity : NaN;
}

export const log2 = (x: number): number => log(x) * Math.LOG2E;
export const log10 = (x: number): number => log(x) * Math.LOG10E;

/** The compiler multiplies out constant whole exponents itself. */
export function pow(base: number, exponent: number): number {
  const odd = exponent - 2 * Math.floor(0.5 * exponent);
  const ofNegative = odd === 0 ? 1 : odd === 1 ? -1 : NaN;
  return exponent === 0 ? 1 : exp(exponent * log(Math.abs(base))) * (base < 0 ? ofNegative : 1);
}

/** The operator %, with the rounding error of `b × quotient`. */
export const remainder = (a: number, b: number): number => a - b * trunc(a / b);

/** The quotient undoes the rounding of 1 + x. */
export function log1p(x: number): number {
  const sum = 1 + x;
  return sum === 1 || sum === Infinity ? x : log(sum) * (x / (sum - 1));
}

export const expm1 = (x: number): number =>
  Math.abs(x) < 0.5 ? x * series(x, 15, (k) => 1 / factorial(k + 1)) : exp(x) - 1;

export function asinh(x: number): number {
  const size = Math.abs(x);
  return sign(x) * log1p(size + size / (1 / size + hypot(1, 1 / size)));
}

export const acosh = (x: number): number => log1p(x - 1 + Math.sqrt(x - 1) * Math.sqrt(x + 1));
export const atanh = (x: number): number =>
  0.5 * sign(x) * log1p((2 * Math.abs(x)) / (1 - Math.abs(x)));

/** sin(x + quarters × π/2), for |x| up to about a million. */
function shiftedSine(x: number, quarters: number): number {
  const n = Math.floor(x * (2 / Math.PI) + 0.5);
  const r = x - n * HALF_PI[0] - n * HALF_PI[1] - n * HALF_PI[2];
  const sine = r * series(-r * r, 9, (k) => 1 / factorial(2 * k + 1));
  const cosine = series(-r * r, 10, (k) => 1 / factorial(2 * k));
  const quadrant = n + quarters - 4 * Math.floor(0.25 * (n + quarters));
  const size = quadrant === 0 || quadrant === 2 ? sine : cosine;
  return quadrant < 2 ? size : -size;
}

export const sin = (x: number): number => shiftedSine(x, 0);
export const cos = (x: number): number => shiftedSine(x, 1);
export const tan = (x: number): number => sin(x) / cos(x);
export const cosh = (x: number): number => 0.5 * (exp(x) + exp(-x));

export function sinh(x: number): number {
  if (Math.abs(x) < 0.5) return x * series(x * x, 8, (k) => 1 / factorial(2 * k + 1));
  return 0.5 * (exp(x) - exp(-x));
}

export const tanh = (x: number): number => (Math.abs(x) > 20 ? sign(x) : sinh(x) / cosh(x));

export function atan(x: number): number {
  const large = Math.abs(x) > 1;
  let t = large ? 1 / x : x;
  // Halving the angle twice leaves |t| < 0.2.
  for (let k = 0; k < 2; k++) t /= 1 + Math.sqrt(1 + t * t);
  const angle = 4 * t * series(-t * t, 12, (k) => 1 / (2 * k + 1));
  return large ? sign(x) * (Math.PI / 2) - angle : angle;
}

export function atan2(y: number, x: number): number {
  if (x === 0) return sign(y) * (Math.PI / 2);
  return atan(y / x) + (x > 0 ? 0 : y < 0 ? -Math.PI : Math.PI);
}

export const asin = (x: number): number => atan2(x, Math.sqrt((1 - x) * (1 + x)));
export const acos = (x: number): number => atan2(Math.sqrt((1 - x) * (1 + x)), x);
