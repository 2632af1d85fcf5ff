import type { Averaging, Extent, Grid, Lattice, Position } from '../../grids/grid.js';
import type { Coordinates, Crs } from './crs/types.js';
import type { Extremes } from './extremes.js';

export type { Coordinates } from './crs/types.js';

/** What a file may leave unsaid, or says wrongly. */
export interface GridOptions {
  /** `false` for values, such as a roughness, that a vertical coordinate system says nothing of. */
  areHeights?: boolean;
  /** A NetCDF variable, a GeoTIFF band (from 1), or the value column of a table. */
  variable?: string;
  positive?: 'up' | 'down';
  units?: 'm' | 'km' | 'cm' | 'ft';
  /** A stored value that marks missing data, besides any that the file declares. */
  noData?: number;
  /** An EPSG code such as `EPSG:32654`, a PROJ string or WKT. */
  crs?: string;
  /** What each column of a table holds, such as `['y', 'x', 'z']`; other words skip a column. */
  columns?: readonly string[];
  /** Nodes that a table leaves out are missing data, not a fault in the file. */
  sparse?: boolean;
  /** Settles whether 1,234 in a text file is about one or about a thousand. */
  decimal?: 'point' | 'comma';
}

/** The finest cells of a mesh: their size, and a corner of any one. */
export interface Cells {
  size: Position;
  corner: Position;
}

export interface GridRequest {
  window?: Extent;
  /** The window and the result are in degrees of longitude and latitude. */
  geographic?: boolean;
  /** A file much finer than these cells is averaged over their halves, which keeps each cell's mean. */
  cells?: Cells;
  /** In place of `cells`, for runs of edition 1: it is averaged to no coarser than half of this. */
  spacing?: { x: number; y: number };
}

export interface GridFile {
  path: string;
  format: string;
  /** The whole file, in its own coordinates. */
  lattice: Lattice;
  pixels: boolean;
  coordinates: Coordinates;
  /** One unit of its coordinates: in metres if they are projected, and otherwise in degrees. */
  unit: number;
  /** Reading may add to them. */
  warnings: string[];
  extremes: Extremes;
  /** Metres, positive up: the samples that cover the window, and one more on each side. */
  read(request?: GridRequest): Promise<Grid>;
  close(): void;
}

/** A rectangle of sample indices. */
export interface Box {
  column: number;
  row: number;
  columns: number;
  rows: number;
}

/** Evenly spaced positions, from the lowest. */
export interface Axis {
  count: number;
  first: number;
  step: number;
  /** The file stores the highest position first. */
  descending?: boolean;
}

export type NumberArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** Numbers as a file lays them out. */
export interface StoredSamples {
  x: Axis;
  y: Axis;
  /** `read` returns y fastest instead of x. */
  transposed?: boolean;
  /** The box counts along the stored axes. */
  read(box: Box): NumberArray | Promise<NumberArray>;
}

/** A position in a file's own coordinates, with the longitude and latitude that the file gives it. */
export interface Control {
  x: number;
  y: number;
  lon: number;
  lat: number;
}

/** What a format's reader returns: the grid as the file lays it out, with what the file declares. */
export interface StoredGrid extends StoredSamples {
  format: string;
  pixels: boolean;
  coordinates: Coordinates;
  crs?: Crs;
  controls?: Control[];
  /** The band of a TIFF, from 0. */
  band?: number;
  /** Single precision would lose digits. */
  double: boolean;
  /** The samples that are decoded together; whole rows if absent. */
  chunk?: { columns: number; rows: number };
  missing: number[];
  /** A stored value that is taken as data, though it may be a gap. */
  doubtful?: number;
  /** A sample is missing where any of these is 0 or NaN. */
  masks?: StoredSamples[];
  validRange?: readonly [number, number];
  scale?: number;
  offset?: number;
  /** The name of the variable or column. */
  quantity?: string;
  units?: string;
  positive?: 'up' | 'down';
  warnings?: string[];
  close?(): void;
}

/** Samples on demand: ascending axes, x fastest, metres, positive up, NaN where missing. */
export interface Surface {
  lattice: Lattice;
  pixels: boolean;
  averaged?: Averaging;
  double: boolean;
  /** Reads are cheapest along the edges of these chunks, one of which starts at `row`. */
  chunk: { columns: number; rows: number; row: number };
  read(box: Box): Promise<Float64Array>;
}
