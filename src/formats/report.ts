/**
 * What the report shows, as it is stored in `report.data` and handed to the browser. Stored folders
 * must stay readable: add only optional entries, or raise the format and migrate the old one.
 */
import type { Box } from '../../amr/index.js';

/** Pixels that fill a box, row by row from the south. Heights on it are from sea level. */
export interface Sheet {
  box: Box;
  columns: number;
  rows: number;
  /** Absent if the equations have no water. */
  terrain?: Terrain;
}

/** The ground before any source acts. */
export interface Terrain {
  bed: Float32Array;
  /** 1 under water, 0 on dry land. */
  sea: Uint8Array;
}

/** The first field's largest value, and its arrival in seconds. NaN is none. */
export interface OverviewSheet extends Sheet {
  largest: Float32Array;
  arrival: Float32Array;
}

export interface Animation extends Sheet {
  /** Patches below this level are coarser than the pixels, and have another shoreline. */
  level: number;
  /** The value that each code from 1 to 255 stands for. Code 0 is dry. */
  valueOfCode: Float32Array;
  pictures: {
    time: number;
    codes: Uint8Array;
    /** The patches' levels, then their columns, then their rows, counted in patches. */
    patches: Float32Array;
    /**
     * In their place on a mapped domain, for each pixel: the level of its patch, and whether another
     * patch lies to its west (1) and to its south (2).
     */
    mesh?: { levels: Uint8Array; borders: Uint8Array };
  }[];
  blocks: readonly [number, number];
}

export interface GridSheet extends Sheet {
  name: string;
  terrain: Terrain;
  /** The grid's own columns and rows, which may be more than the sheet's. */
  fullSize: [number, number];
  isInundationGrid: boolean;
  surface: Float32Array;
  depth: Float32Array;
  speed: Float32Array;
  arrival: Float32Array;
}

/** A maxima grid of equations without water: the largest value of its first peak. */
export interface PeakSheet extends Sheet {
  name: string;
  peak: string;
  largest: Float32Array;
}

/** The ground round a DEM that the coarser relief was bent to meet. */
export interface JoinSheet extends Sheet {
  name: string;
  /** Where the DEM itself lies. */
  dem: Box;
  terrain: Terrain;
}

export interface SourceSheet extends Sheet {
  uplift: Float32Array;
}

/** NaN is dry. */
export interface Trace {
  times: Float32Array;
  values: Float32Array;
  isThinned: boolean;
}

export interface GaugeRecord {
  name: string;
  x: number;
  y: number;
  computed: Trace;
  observed?: Trace;
}

export interface Contents {
  /** The run's, which ties this to its summary. */
  checksum: string;
  /** The planet's; absent on a plane. */
  radius?: number;
  /** The name of the first field. */
  field: string;
  /** `caveat` says where the maps of the whole domain cannot be trusted. */
  water?: { seaLevel: number; arrivalHeight: number; caveat?: string };
  overview: OverviewSheet;
  animation: Animation;
  source?: SourceSheet;
  joins?: JoinSheet[];
  grids: GridSheet[];
  peaks?: PeakSheet[];
  gauges: GaugeRecord[];
  /** How many the report has no room for. */
  omitted: { grids: number; gauges: number };
}
