/** The operations of the expression graph. Each back end must give exactly these bits. */

const word = new Float64Array(1);
const halves = new Uint32Array(word.buffer);

/** Adding this moves a small whole number into the low bits of a double. */
export const INTEGER_SHIFT = 2 ** 52;

/** The 12 top bits of a double: for a positive one, its biased exponent. */
export function exponentField(x: number): number {
  word[0] = x;
  return halves[1] >>> 20;
}

/** The double whose 12 top bits are `field` and whose other bits are zero. */
export function fromExponentField(field: number): number {
  word[0] = field + INTEGER_SHIFT;
  halves[1] = halves[0] << 20;
  halves[0] = 0;
  return word[0];
}

/** `min` and `max` give their second argument when the two are unordered or equal. */
export const ARITHMETIC = {
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  min: (a: number, b: number) => (a < b ? a : b),
  max: (a: number, b: number) => (a > b ? a : b),
  neg: (a: number) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  exponentField,
  fromExponentField,
};

export const COMPARISONS = {
  lt: (a: number, b: number) => a < b,
  le: (a: number, b: number) => a <= b,
  eq: (a: number, b: number) => a === b,
  ne: (a: number, b: number) => a !== b,
};

export type Arithmetic = keyof typeof ARITHMETIC;
export type Comparison = keyof typeof COMPARISONS;
export type Logic = 'and' | 'or' | 'not';

/** Rough cycles, for deciding whether a branch is worth skipping. */
export function costOf(op: string): number {
  return op === 'div' ? 8 : op === 'sqrt' ? 14 : 1;
}
