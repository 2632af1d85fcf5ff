import type { Extent } from '../../../grids/grid.js';

export type Coordinates = 'geographic' | 'projected' | 'unknown';

/** What a vertical coordinate system says of the values. */
export interface Vertical {
  unit?: { name: string; metres: number };
  positive?: 'up' | 'down';
}

/** A datum that a file names without saying how it relates to WGS 84. */
export interface Datum {
  /** The EPSG code of longitude and latitude on it. */
  code?: number;
  names: string[];
}

/** A coordinate reference system, from whichever form a file or an option gives it in. */
export interface Crs {
  name: string;
  coordinates: Coordinates;
  /** The horizontal part as a PROJ string or WKT. Without one, longitudes and latitudes are WGS 84's. */
  definition?: string;
  /** Why it cannot be placed on the sphere, as a clause that follows the file's name. */
  problem?: string;
  datum?: Datum;
  /** One unit of position: in degrees if geographic, and otherwise in metres. 1 if absent. */
  unit?: number;
  /** The longitudes and latitudes where it is meant to be used. */
  area?: Extent;
  vertical?: Vertical;
  /** What GDAL needs to be told of it, where GDAL would not find it with the file. */
  gdal?: readonly string[];
}

/** A degree of latitude, near enough to compare distances. */
export const METRES_PER_DEGREE = 111_195;

/** A shift of fewer metres is within the uncertainty of WGS 84 itself. */
export const NEGLIGIBLE_SHIFT = 3;

export function areaOf(south: number, west: number, north: number, east: number): Extent {
  return { x: [west, east < west ? east + 360 : east], y: [south, north] };
}
