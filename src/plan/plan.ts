/**
 * A case with every file read and every unit, sign and longitude convention settled. It is plain
 * data, and its grids lie in shared memory, so all threads can have it.
 */
import type { Box, CellRange, Domain } from '../../amr/geometry.js';
import type { LevelRules } from '../../amr/regions.js';
import type { Parameters } from '../../amr/cell.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import type { Deformation, Series } from '../formats/grid.js';
import type { SeaMap } from '../surface/sea.js';
import type { Layer, Surface } from '../surface/surface.js';

export interface Dem extends Layer {
  name: string;
  /** Its own spacing in metres, before any averaging; Infinity for a constant. */
  spacing: number;
}

export type Roughness = { bands: { below: number; n: number }[] } | { field: Surface };

export interface IncomingWave extends Series {
  /** The series is the whole surface at the boundary, reflections included. */
  isTotal: boolean;
}

export interface WaterPlan {
  parameters: WaterParameters;
  /** The winner first. */
  relief: Dem[];
  sea: SeaMap;
  roughness?: Roughness;
  sources: Deformation[];
  /** By side, the incoming wave. */
  waves: (IncomingWave | undefined)[];
  /** `initial.surface` with its gaps, which says where it overrides the sea map. */
  givenSurface?: Layer;
  magnitude?: number;
}

export interface GaugePlan {
  name: string;
  x: number;
  y: number;
  observed?: Series;
}

export interface MaximaPlan {
  name: string;
  /** Its pixels. */
  cells: CellRange;
  /** If it is finer than the rest of the mesh: a wave in this box makes the mesh step down to it. */
  watched?: Box;
}

export type FrameFormat = 'netcdf' | 'vtk' | 'geoclaw';

export interface FramesPlan {
  every: number;
  formats: FrameFormat[];
  /** The pixels of the fixed grid. */
  cells: CellRange;
}

/** Seconds from each of some cells to the nearest gauge or maxima grid, at the fastest. */
export interface TravelTimes {
  cells: CellRange;
  seconds: Float32Array;
}

/** Seconds between checkpoints, simulated and on the wall clock; either may be Infinity. */
export interface CheckpointPlan {
  every: number;
  wallTime: number;
  isAskedFor: boolean;
}

export interface Plan {
  name: string;
  domain: Domain;
  end: number;
  cfl: number;
  subcycling: boolean;
  /** See `FoundSolver`. */
  solverUrl: string;
  moduleUrl?: string;
  solverIdentity: string | string[];
  parameters: Parameters;
  /** Initial data by the case's names for them. */
  initial: Record<string, Surface>;
  water?: WaterPlan;
  levels: LevelRules;
  /** The cells that a front may cross between regrids. */
  buffer: number;
  /** Held at the allowed level up to and at `until`: sources, initial data, incoming waves. */
  marked: { boxes: Box[]; from: number; until: number }[];
  travelTimes?: TravelTimes;
  gauges: GaugePlan[];
  maxima: MaximaPlan[];
  frames?: FramesPlan;
  checkpoint: CheckpointPlan;
  geoclawText: boolean;
  warnings: string[];
}
