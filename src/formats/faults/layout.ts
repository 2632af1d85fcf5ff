// What every fault format is reduced to, and what a user can add to it.
import type { Rectangle, Reference } from './subfault.js';
import type { DialectOptions } from '../text/dialect.js';
import type { ColumnChoice, Label } from '../text/header.js';
import type { Table } from '../text/table.js';
import type { Quantity, Values } from './quantities.js';

export type FaultFormat =
  | 'table'
  | 'ucsb'
  | 'usgs'
  | 'srcmod'
  | 'sift'
  | 'ammon'
  | 'geoclaw-cfg'
  | 'geojson'
  | 'mudpy'
  | 'comcot'
  | 'easywave'
  | 'cmtsolution';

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
  /** Which of a moment tensor's two nodal planes slips. */
  nodalPlane?: 'shallow' | 'steep';
}

/** Rows that share a header. */
export interface Segment {
  table: Table;
  labels?: Label[];
  /** What the header gives for all of them. */
  constants?: Values;
}

/** What a file says of one subfault. */
export interface Entry {
  origin: { file: string; line?: number; key?: string };
  values: Values;
  reference?: Reference;
}

interface Conventions {
  format: FaultFormat;
  reference?: Reference;
  /** The total in N m, which fixes the rigidity if nothing else does. */
  moment?: number;
  /** The rigidity of the file's own model of the crust, at a depth in metres. */
  rigidityAt?: (depth: number) => number;
  /** Holds each segment's rectangles to its header, correcting them in place. Returns warnings. */
  reconcile?: (segments: Rectangle[][]) => string[];
  warnings?: string[];
}

/** A format with a column for each quantity. */
export interface TableLayout extends Conventions {
  segments: Segment[];
  /** The format's own units, for columns that state none. */
  units?: FaultOptions['units'];
  /** Multiplies the column of moments. */
  momentScale?: number;
}

/** A format that names each value. */
export interface KeyedLayout extends Conventions {
  entries: Entry[];
}

export type Layout = TableLayout | KeyedLayout;
