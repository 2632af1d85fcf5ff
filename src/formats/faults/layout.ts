// What every fault format is reduced to, and what a user can add to it.
import type { DialectOptions } from '../text/dialect.js';
import type { ColumnChoice, Label } from '../text/header.js';
import type { Table } from '../text/table.js';
import type { Quantity, Values } from './quantities.js';
import type { Reference } from './subfault.js';

export type FaultFormat = 'table' | 'ucsb' | 'usgs' | 'srcmod' | 'sift' | 'ammon' | 'geoclaw-cfg';

/** The options that give every subfault one value, in SI units and degrees. */
export const CONSTANT_OPTIONS = ['length', 'width', 'strike', 'dip', 'rake', 'rigidity'] as const;

export interface FaultOptions
  extends DialectOptions, Partial<Record<(typeof CONSTANT_OPTIONS)[number], number>> {
  reference?: Reference;
  /** The quantities in column order, with `-` for one to skip; or some quantities' columns. */
  columns?: readonly string[] | Partial<Record<Quantity, ColumnChoice>>;
  units?: Partial<Record<Quantity, string>>;
  /** Metres of slip on named rows, such as SIFT unit sources. Other rows are left out. */
  slips?: Record<string, number>;
}

/** Rows that share a header. */
export interface Segment {
  table: Table;
  labels?: Label[];
  /** What the header gives for all of them. */
  constants?: Values;
}

export interface Layout {
  format: FaultFormat;
  segments: Segment[];
  /** The format's own units, for columns that state none. */
  units?: FaultOptions['units'];
  reference?: Reference;
  /** Multiplies the column of moments. */
  momentScale?: number;
  /** The total in N m, which fixes the rigidity if nothing else does. */
  moment?: number;
  warnings?: string[];
}
