import type { NumberArray } from '../grids/types.js';

export type Attributes = Record<string, string | number[] | undefined>;

export interface Variable {
  name: string;
  dimensions: string[];
  shape: number[];
  /** As in NumPy: `i2`, `u1`, `f4` and so on; `text` for anything that is not a number. */
  type: string;
  attributes: Attributes;
  /** The type of each attribute, named likewise. */
  attributeTypes: Partial<Record<string, string>>;
  /** The shape of the pieces that are compressed together. */
  chunk?: number[];
  /** The stored values of a hyperslab, last dimension fastest. */
  read(start: number[], count: number[]): NumberArray;
}

/** What NetCDF-3 and NetCDF-4 files have in common. */
export interface Dataset {
  path: string;
  format: 'netcdf-3' | 'netcdf-4';
  attributes: Attributes;
  variables: Variable[];
  close(): void;
}

interface HasAttributes {
  attributes: Attributes;
}

export function textOf(owner: HasAttributes | undefined, name: string): string {
  const value = owner?.attributes[name];
  return typeof value === 'string' ? value.trim() : '';
}

/** Some writers store numbers as text. */
export function numbersOf(owner: HasAttributes | undefined, name: string): number[] {
  const value = owner?.attributes[name] ?? [];
  if (typeof value !== 'string') return value;
  return (value.match(/[^\s,]+/g) ?? []).map(Number).filter(Number.isFinite);
}

export function unpacked(variable: Variable, values: NumberArray): Float64Array {
  const [scale = 1] = numbersOf(variable, 'scale_factor');
  const [offset = 0] = numbersOf(variable, 'add_offset');
  return Float64Array.from(values, (value) => value * scale + offset);
}

/** All values of a one-dimensional variable, unpacked. */
export function valuesOf(variable: Variable): Float64Array {
  return unpacked(variable, variable.read([0], variable.shape));
}

export function product(lengths: number[]): number {
  return lengths.reduce((total, length) => total * length, 1);
}
